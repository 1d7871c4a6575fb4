import { compareIds } from '../../../id-order.ts';
import type { ColumnInfo, TableRow } from '../../api.ts';
import { CATEGORY_COLOURS, hexOf, rampAt } from '../palette.ts';
import { readerOf } from '../table/arrange-rows.ts';

export interface ColourScale {
  colourOf(row: TableRow): string;
  range?: [least: number, most: number];
  categories?: [name: string, colour: string][];
}

export const NO_VALUE = '#9aa5b1';
const OTHERS = '#4a5663';
/** Rows of one colour are drawn together, so there are only so many. */
const SHADES = 32;

/** The column that says most about a row's state, for a map that has not been given one. */
export function likelyColumn(rows: readonly TableRow[], columns: readonly ColumnInfo[]): string {
  const sample = rows.slice(0, 200);
  const likely =
    columns.find((_, at) => sample.some((row) => row.details?.[at]?.color)) ??
    columns.find(({ draws }) => draws === 'Measurement') ??
    columns.find(({ isNumeric, unit }) => isNumeric && unit) ??
    columns.find(({ isNumeric }) => isNumeric);
  return likely?.name ?? '_coverage';
}

export function colourScale(
  rows: readonly TableRow[],
  columns: readonly ColumnInfo[],
  name: string,
): ColourScale {
  const at = columns.findIndex((column) => column.name === name);
  const read = at < 0 ? (row: TableRow) => row.coverage ?? null : readerOf(columns, name)!;
  if (at < 0 || columns[at]!.isNumeric) {
    let [least, most] = at < 0 ? [0, 1] : [Infinity, -Infinity];
    for (const row of rows) {
      const value = read(row);
      if (typeof value === 'number')
        [least, most] = [Math.min(least, value), Math.max(most, value)];
    }
    const shades = Array.from({ length: SHADES + 1 }, (_, shade) => rampAt(shade / SHADES));
    const colourOf = (row: TableRow) => {
      const value = read(row);
      if (typeof value !== 'number') return NO_VALUE;
      return shades[Math.round((SHADES * (value - least)) / (most - least || 1))]!;
    };
    return { colourOf, range: least <= most ? [least, most] : undefined };
  }

  const found = new Map<string, { rows: number; own: string | undefined }>();
  for (const row of rows) {
    const value = read(row);
    if (value === null) continue;
    const category = found.get(String(value)) ?? { rows: 0, own: row.details?.[at]?.color };
    found.set(String(value), category);
    category.rows++;
  }
  const commonest = [...found].sort((a, b) => b[1].rows - a[1].rows);
  const colours = new Map(
    commonest
      .slice(0, CATEGORY_COLOURS.length)
      .sort(([a], [b]) => compareIds(a, b))
      .map(([text, { own }], place) => [
        text,
        hexOf(own?.slice(0, 6) ?? CATEGORY_COLOURS[place]!)!,
      ]),
  );
  return {
    colourOf: (row) => (read(row) === null ? NO_VALUE : (colours.get(String(read(row))) ?? OTHERS)),
    categories: [
      ...colours,
      ...(found.size > colours.size ? [['others', OTHERS] as [string, string]] : []),
    ],
  };
}
