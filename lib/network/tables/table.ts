import { InvalidProjectError } from '../../errors.ts';
import type { FeatureGeometry } from '../../geometry/features.ts';
import { quote } from '../../wording.ts';
import type { NumberStyle } from './numbers.ts';

/** Text is trimmed, and an empty cell is null. Dates are ISO 8601 text. */
export type Cell = string | number | boolean | null;

export interface TableRow {
  /** The line of a text file, the row of a sheet or the number of a feature, from 1. */
  row: number;
  /** One for each column. */
  cells: Cell[];
  /** In the file's own coordinates. */
  geometry?: FeatureGeometry | null;
  /** Why the cells cannot be trusted. The row must be reported, not used. */
  fault?: string;
  /** The cells beyond the header's width, which are a fault. */
  excess?: Cell[];
}

/** A file of any format, as rows under a header. */
export interface SourceTable {
  columns: string[];
  headerRow?: number;
  /** How to read the numbers that are written as text. */
  numbers: NumberStyle;
  /** Whether rows come with a geometry. */
  spatial: boolean;
  /** The coordinate system that the file states. */
  crs?: string;
  warnings: string[];
  /** Starts again at each call. Empty rows are left out. */
  rows(): AsyncIterable<TableRow> | Iterable<TableRow>;
}

/** Where a table is, and whatever about it cannot be told from the file. */
export interface TableSource {
  file: string;
  sheet?: string | number;
  layer?: string;
  encoding?: string;
  delimiter?: string;
  decimal?: '.' | ',';
  header_row?: number;
}

/** What the caller expects of a table. It helps to find the sheet, the layer and the header. */
export interface TableHints {
  name?: string;
  isKnownColumn?: (header: string) => boolean;
}

export const TABLE_LIMITS = {
  /** CSV and TSV, which are streamed. */
  streamedBytes: 4 * 2 ** 30,
  /** Every other format, which is read whole. */
  wholeBytes: 256 * 2 ** 20,
  rowBytes: 2 ** 20,
  columns: 2000,
  nesting: 64,
};

export function badFile(file: string, message: string, line?: number): InvalidProjectError {
  return new InvalidProjectError([{ file, line, message }]);
}

/**
 * Also trims the invisible characters that come with text pasted from the web, and joins accents to
 * their letters, which a Mac may save apart.
 */
export function textCell(text: string): string | null {
  const trimmed = (/[\u0300-\uffff]/.test(text) ? text.normalize('NFC') : text).trim();
  if (!INVISIBLE.test(trimmed)) return trimmed || null;
  const isBlank = (at: number) => INVISIBLE.test(trimmed[at]!) || /\s/.test(trimmed[at]!);
  let [start, end] = [0, trimmed.length];
  while (start < end && isBlank(start)) start++;
  while (end > start && isBlank(end - 1)) end--;
  return trimmed.slice(start, end) || null;
}

/** Picks the one sheet or layer that is meant: the one asked for, or named after the table. */
export function pickByName<Item extends { name: string }>(
  items: readonly Item[],
  asked: string | undefined,
): Item | undefined {
  const wanted = asked?.trim().toLowerCase();
  return (
    items.find(({ name }) => name === asked) ??
    items.find(({ name }) => name.trim().toLowerCase() === wanted)
  );
}

export const listNames = (items: readonly { name: string }[]): string =>
  items
    .slice(0, 30)
    .map(({ name }) => quote(name))
    .join(', ');

// eslint-disable-next-line no-control-regex -- DOS ends a text file with Ctrl-Z.
const INVISIBLE = /[\u200b\u200e\u200f\u2060\x1a]/;
