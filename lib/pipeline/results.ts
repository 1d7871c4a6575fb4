import type { FeatureGeometry } from '../geometry/features.ts';
import type { Box3 } from '../geometry/space.ts';
import { compareIds } from '../id-order.ts';
import type { Cell, ColumnType } from '../output/layer.ts';
import type { Basis } from './work.ts';

/** One report's rows in one cell, as stored. */
export interface Result {
  rows: ResultRow[];
  /** For each column, what was found in it. */
  found: { types: ColumnType[]; unit?: string; holds?: string }[];
  /** The blobs of points that go with it, in the order of their numbers. */
  points: { column: number; count: number }[];
  leftOutWithoutFullLidar: string[];
  warnings: string[];
  basis?: Basis;
}

export interface ResultRow {
  id: string;
  cells: Cell[];
  /** Absent when the row did not ask for LiDAR. Null when it did, and the share is unknown. */
  coverage?: number | null;
  error?: string;
  geometry: FeatureGeometry | null;
  /** What a cell stands for, by its column's number, where that is more than it shows. */
  details?: Record<number, Detail>;
  /** The values from `network.defaults` that it rests on. */
  defaults?: string[];
  /** The object that it was expanded from, and its place in that object's list. */
  origin?: { id: string; index: number };
}

export interface Detail {
  /** The type of value: "Selection", "Volume", "Measurement"... */
  holds: string;
  selections?: SelectionSummary[];
  /** Of coloured text or a link. The colour is hexadecimal, without the #. */
  text?: string;
  color?: string;
  url?: string;
}

export interface SelectionSummary {
  label: string;
  count: number;
  /** In metres. Null when it is empty. */
  bounds: Box3 | null;
  /** The numbers of the result's blobs of points that hold its points. */
  parts: number[];
}

/** The order of rows. Of two with one id, the first is kept. */
export function compareRows(a: ResultRow, b: ResultRow): number {
  return (
    compareIds(a.id, b.id) ||
    compareIds(a.origin?.id ?? '', b.origin?.id ?? '') ||
    (a.origin?.index ?? 0) - (b.origin?.index ?? 0)
  );
}
