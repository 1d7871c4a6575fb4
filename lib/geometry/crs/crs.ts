import type { Vec2, Vec3 } from '../space.ts';

/**
 * A coordinate reference system as plain JSON, so that a worker gets it from the snapshot and
 * loads neither the projection library nor the EPSG table.
 */
export interface Crs {
  readonly name: string;
  /** The EPSG code of the whole system, compound or not, where it has one. */
  readonly code?: number;
  readonly horizontalCode?: number;
  readonly verticalCode?: number;
  /** The whole system, for output files and tiles. A proj string has none. */
  readonly wkt?: string;
  readonly kind: 'projected' | 'geographic';
  /** Metres in one unit across. A geographic system is in degrees, and has 1. */
  readonly metresPerUnit: number;
  /** Metres in one unit of height. Where none is stated, heights are in the unit across. */
  readonly metresPerVerticalUnit: number;
  readonly statesVerticalUnit: boolean;
  readonly verticalDatum?: string;
  readonly datum: Datum;
  /** The horizontal part as a proj string without a datum shift, where its method is supported. */
  readonly projection?: string;
  /** Where the system is meant to be used, in degrees. */
  readonly area?: { west: number; south: number; east: number; north: number };
}

export interface Datum {
  readonly name: string;
  /** The EPSG code of the geographic system on this datum. */
  readonly code?: number;
  /** Three or seven Helmert parameters, where they are known. */
  readonly toWgs84?: readonly number[];
  /** Of that shift, in metres. */
  readonly accuracy?: number;
  /** The grid that an exact shift to WGS 84 would need. */
  readonly grid?: string;
}

export const WGS84: Crs = {
  name: 'WGS 84',
  code: 4326,
  horizontalCode: 4326,
  wkt:
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' +
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]',
  kind: 'geographic',
  metresPerUnit: 1,
  metresPerVerticalUnit: 1,
  statesVerticalUnit: false,
  datum: { name: 'WGS 84', code: 4326, toWgs84: [0, 0, 0], accuracy: 0 },
  projection: '+proj=longlat +ellps=WGS84',
};

/** "EPSG:7415 (Amersfoort / RD New + NAP height)", for messages. */
export function describeCrs(crs: Crs): string {
  const code = codeOf(crs);
  return code ? `${code} (${crs.name})` : crs.name;
}

/** "EPSG:7415" or "EPSG:2263+6360", where the system has codes. */
export function codeOf({ code, horizontalCode, verticalCode }: Crs): string | undefined {
  if (code) return `EPSG:${code}`;
  return horizontalCode
    ? `EPSG:${horizontalCode}${verticalCode ? `+${verticalCode}` : ''}`
    : undefined;
}

/** From the system's own numbers to metres on its axes. */
export function toMetres(crs: Crs, point: Vec3): Vec3;
export function toMetres(crs: Crs, point: Vec2): Vec2;
export function toMetres(crs: Crs, point: Vec2 & { z?: number }): Vec2 | Vec3 {
  const plan = { x: point.x * crs.metresPerUnit, y: point.y * crs.metresPerUnit };
  return point.z === undefined ? plan : { ...plan, z: point.z * crs.metresPerVerticalUnit };
}

export function fromMetres(crs: Crs, point: Vec3): Vec3;
export function fromMetres(crs: Crs, point: Vec2): Vec2;
export function fromMetres(crs: Crs, point: Vec2 & { z?: number }): Vec2 | Vec3 {
  const plan = { x: point.x / crs.metresPerUnit, y: point.y / crs.metresPerUnit };
  return point.z === undefined ? plan : { ...plan, z: point.z / crs.metresPerVerticalUnit };
}
