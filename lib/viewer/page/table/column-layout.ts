import type { ColumnInfo, TableRow } from '../../api.ts';
import { cellText, count } from '../wording.ts';

const ROWS_MEASURED = 300;
const MOST_PLACES = 6;

/** Each column's width in ems, the id's first, from its heading and a sample of its cells. */
export function widthsOf(rows: readonly TableRow[], columns: readonly ColumnInfo[]): number[] {
  const step = Math.ceil(rows.length / ROWS_MEASURED);
  const sample = rows.filter((_, at) => at % step === 0);
  const ems = (heading: number, lengthOf: (row: TableRow) => number) =>
    Math.min(20, 1.7 + 0.56 * Math.max(3, heading, ...sample.map(lengthOf)));
  return [
    ems(4, ({ id }) => id.length),
    ...columns.map(({ name, unit, draws, isNumeric }, at) =>
      ems(name.length + (unit ? unit.length + 1 : 0) + (draws ? 4 : 0) + 1, (row) => {
        const { selections, text, color } = row.details?.[at] ?? {};
        if (selections) {
          return selections.reduce(
            (sum, one) => sum + (one.label + count(one.count)).length + 6,
            0,
          );
        }
        const shown = cellText(text ?? row.cells[at] ?? 'unknown');
        return shown.length + (color ? 2 : isNumeric ? 1 : 0);
      }),
    ),
  ];
}

/** The decimal places that line a column's numbers up without rounding any. */
export function placesOf(rows: readonly TableRow[], column: number): number | undefined {
  let places = 0;
  for (const { cells } of rows) {
    const cell = cells[column];
    if (typeof cell !== 'number') continue;
    while (Math.round(cell * 10 ** places) / 10 ** places !== cell) {
      if (++places > MOST_PLACES) return undefined;
    }
  }
  return places;
}
