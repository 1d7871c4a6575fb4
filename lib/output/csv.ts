import { checkedRows } from './checked-rows.ts';
import type { Cell, Writer } from './layer.ts';
import { textChunks } from './text-chunks.ts';

export const writeCsv: Writer = (layer, rows) => {
  // JSON that is one number is written as a number, so that its minus sign is not guarded.
  const plain = (value: Cell, at: number) =>
    layer.columns[at]!.type === 'json' && /^-\d/.test(String(value)) ? Number(value) : value;
  return textChunks(
    csvLine(layer.columns.map(({ name }) => name)),
    checkedRows(layer, rows),
    ({ values }) => csvLine(values.map(plain)),
  );
};

export function csvLine(cells: readonly Cell[]): string {
  // Readers skip a blank line, which would lose a row of one empty cell.
  return `${cells.map(csvCell).join(',') || '""'}\n`;
}

/** Text that a spreadsheet would run as a formula gains a leading apostrophe. */
export function csvCell(cell: Cell): string {
  if (cell === null || (typeof cell === 'number' && !Number.isFinite(cell))) return '';
  if (typeof cell !== 'string') return String(cell);
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The text that `csvCell` was given, from the cell that a CSV reader found. */
export function unguardCsvText(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

// Text that looks guarded already is guarded again, so that the guard can always be undone.
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@])/;
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$|^$/;
