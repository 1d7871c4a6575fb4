import type { Cell } from '../output/layer.ts';

const WIDEST = 40;

/** Lays out rows in columns, with numbers to the right. It is sized by the rows it is given. */
export function tableLayout(
  headings: readonly string[],
  sample: readonly (readonly Cell[])[],
  cutAt = WIDEST,
) {
  const columns = headings.map((heading, at) => {
    const cells = sample.map((row) => row[at] ?? null);
    return {
      width: Math.max(...[heading, ...cells].map((cell) => shown(cell, WIDEST).length)),
      isNumeric: cells.some((cell) => typeof cell === 'number'),
    };
  });
  const line = (row: readonly Cell[]) =>
    columns
      .map(({ width, isNumeric }, at) =>
        shown(row[at] ?? null, cutAt)[isNumeric ? 'padStart' : 'padEnd'](width),
      )
      .join('  ')
      .trimEnd();
  return { head: [line(headings), line(columns.map(({ width }) => '-'.repeat(width)))], line };
}

export function textTable(headings: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const { head, line } = tableLayout(headings, rows);
  return [...head, ...rows.map(line)].join('\n');
}

function shown(cell: Cell, cutAt: number): string {
  const text = String(cell ?? '').replace(/\s+/g, ' ');
  return text.length > cutAt ? `${text.slice(0, cutAt - 1)}…` : text;
}
