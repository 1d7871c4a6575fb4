import type { Crs } from '../geometry/crs/crs.ts';
import type { FeatureGeometry } from '../geometry/features.ts';

/** What a file holds, declared before its first row, so that no reader has to guess. */
export interface Layer {
  name: string;
  crs: Crs;
  columns: readonly Column[];
}

export interface Column {
  name: string;
  type: ColumnType;
}

export type ColumnType = 'text' | 'integer' | 'number' | 'boolean' | 'date' | 'datetime' | 'json';

/** A date is `2026-12-21`, a datetime is ISO 8601 with an offset, and json is JSON text. */
export type Cell = string | number | boolean | null;

export interface Row {
  /** One for each column, in order. */
  values: readonly Cell[];
  /** In metres, on the axes of the layer's CRS. */
  geometry: FeatureGeometry | null;
}

export type Rows = Iterable<Row> | AsyncIterable<Row>;

/** Reads the rows once. The same layer and rows always give the same bytes. */
export type Writer = (layer: Layer, rows: Rows) => AsyncIterable<Uint8Array>;
