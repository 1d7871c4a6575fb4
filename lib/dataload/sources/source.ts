import type { NumberStyle } from '../../network/tables/numbers.ts';
import type { TableRow } from '../../network/tables/table.ts';

/** What the rows of a step's input look like. Plain data. */
export interface Layout {
  /** What messages call it. */
  label: string;
  columns: string[];
  /** Present where cells have their types already, as a query's do: the unit of each column. */
  units?: (string | null)[];
  numbers: NumberStyle;
  spatial?: boolean;
  crs?: string;
  headerRow?: number;
  /** Whether any row has a coverage, and any a fault. Known once every row has been read. */
  hasCoverage?: boolean;
  hasFaults?: boolean;
}

export interface SourceRow extends TableRow {
  /** Of the record that it came from. */
  id?: string;
  coverage?: number | null;
}

export interface Source {
  layout: Layout;
  rows: AsyncIterable<SourceRow>;
  /** It can be opened again beyond any row. */
  resumable?: boolean;
}

export const PLAIN_NUMBERS: NumberStyle = { decimal: '.', certain: true };

/** Its columns as a file would head them: `height (m)`. */
export const headersOf = ({ columns, units }: Layout): string[] =>
  columns.map((name, at) => withUnit(name, units?.[at]));

export const withUnit = (name: string, unit: string | null | undefined): string =>
  unit ? `${name} (${unit})` : name;
