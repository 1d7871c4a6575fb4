// What the server and the page say to each other. Lengths and coordinates are project metres.
import type { Box2, Box3, Vec3 } from '../geometry/space.ts';

export interface ProjectInfo {
  name: string;
  /** What to type to run this project. */
  runCommand: string;
  reports: ReportInfo[];
}

export interface ReportInfo {
  name: string;
  run: number;
  started: string;
  columns: ColumnInfo[];
  rows: number;
  /** Objects without full LiDAR that got no row. */
  leftOut: { count: number; first: string[] };
  warnings: string[];
  crs: { name: string; metresPerUnit: number };
}

export interface ColumnInfo {
  name: string;
  isNumeric: boolean;
  unit?: string;
  /** The type of the values in it that can be drawn, such as "Volume". */
  draws?: string;
}

export type CellValue = string | number | boolean | null;

export interface TableRow {
  id: string;
  cells: CellValue[];
  /** Absent when the row did not ask for LiDAR, and null when the share is unknown. */
  coverage?: number | null;
  error?: string;
  defaults?: string[];
  details?: Record<number, CellDetail>;
  plan?: Plan;
}

export interface CellDetail {
  selections?: { label: string; count: number; bounds: Box3 | null }[];
  text?: string;
  color?: string;
  url?: string;
}

/** A row's place on the map. Each path is x, y, x, y… */
export interface Plan {
  paths: number[][];
  isArea?: true;
}

export interface RowInfo {
  /** The type of the object that formulas are evaluated on. */
  type: string;
  /** The places that a view of the row should hold. */
  extent: Vec3[];
  /** The span that it is, or was made from. */
  span?: { id: string; from: Vec3; to: Vec3 };
  places: Place[];
  fields: Word[];
}

/** In the CRS's own units, and in WGS 84 where that is known. */
export interface Place {
  name: string;
  x: number;
  y: number;
  z?: number;
  latitude?: number;
  longitude?: number;
}

/** Something that a formula can name. */
export interface Word {
  name: string;
  signature?: string;
  about: string;
}

export interface Vocabulary {
  functions: Word[];
  /** Fields of every type, for after a dot. */
  members: Word[];
}

export interface NetworkPart {
  poles: { id: string; foot: Vec3; top: Vec3 }[];
  /** Each path is x, y, z, x, y, z… */
  spans: { id: string; cables: number[][]; arms: number[][] }[];
  problems: string[];
}

export interface TileInfo {
  id: string;
  name: string;
  box?: Box2;
  isReadable: boolean;
  problem?: string;
}

export interface NodeInfo {
  name: string;
  points: number;
  box: Box3;
  /** The side of its cube. */
  side: number;
  children: NodeInfo[];
}

export interface Drawing {
  meshes: { positions: number[]; triangles: number[]; isSolid: boolean; color?: string }[];
  lines: number[][];
  markers: Vec3[];
  measurements: Measurement[];
  /** `points` is a point packet, in base64. */
  selections: { label: string; count: number; points: string }[];
  bounds: Box3 | null;
}

export interface Measurement {
  start: Vec3;
  end: Vec3;
  distance: number;
}

export interface Evaluated {
  text?: string;
  drawing?: Drawing;
  warnings: string[];
  error?: { message: string; start?: number; end?: number };
}

/** In a span's own axes: x along it from its first pole, y to the right, z up. */
export interface Profile {
  span: string;
  length: number;
  poles: { id: string; foot: Vec3; top: Vec3 }[];
  cases: WeatherCase[];
  /** How far from the cables vegetation was looked for. */
  reach: number;
  /** Set when the search kept to the box round one row's selected points. */
  isLocal: boolean;
  /** The points within `halfWidth` of the centre line, as x, z, x, z… by point type. */
  side: { halfWidth: number; points: Record<string, number[]> };
  /** The points within `halfDepth` of a station, as y, z, y, z… by point type. */
  section: { station: number; halfDepth: number; points: Record<string, number[]> };
  /** Stretches with no LiDAR. */
  gaps: [from: number, to: number][];
  problems: string[];
}

export interface WeatherCase {
  name: string;
  isReference: boolean;
  /** `world` is the path in project coordinates, and `path` in the span's axes. */
  cables: { world: number[]; path: number[] }[];
  closest?: { world: Measurement; start: Vec3; end: Vec3; place: Place };
}

export interface VisibilityRule {
  label: string;
  color?: string;
  hidden: boolean;
  order?: number;
}

export interface Visibility {
  entries: VisibilityRule[];
  version: string;
}
