import type { ColumnInfo, TableRow } from '../../api.ts';
import { cellText, count } from '../wording.ts';

const ROWS_MEASURED = 300;
const MOST_PLACES = 6;
// In ems. A mark is a swatch, or the arrow of a sort.
const [PADDING, MARK, WIDEST] = [1.7, 1.3, 20];

/** Each column's width in ems, the id's first, from its heading and a sample of its cells. */
export function widthsOf(rows: readonly TableRow[], columns: readonly ColumnInfo[]): number[] {
  const step = Math.ceil(rows.length / ROWS_MEASURED);
  const sample = rows.filter((_, at) => at % step === 0);
  const pen = new OffscreenCanvas(1, 1).getContext('2d')!;
  pen.font = '600 100px Inter, system-ui, sans-serif';
  // Digits are measured as the widest, since a column of numbers gives each the same width.
  const emsOf = (text: string) =>
    pen.measureText(text.slice(0, 60).replace(/[\d.-]/g, '0')).width / 100;
  const widthOf = (heading: number, ofCell: (row: TableRow) => number) =>
    PADDING + Math.min(WIDEST, Math.max(heading + MARK, ...sample.map(ofCell)));
  return [
    widthOf(emsOf('id'), ({ id }) => emsOf(id)),
    ...columns.map(({ name, unit = '', draws }, at) =>
      widthOf(emsOf(name + unit) + (draws ? 2 : 0.3), (row) => {
        const { selections, text, color } = row.details?.[at] ?? {};
        if (!selections)
          return emsOf(cellText(text ?? row.cells[at] ?? 'unknown')) + (color ? MARK : 0);
        return selections.reduce(
          (sum, one) => sum + emsOf(one.label + count(one.count)) + 2 * MARK,
          0,
        );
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
