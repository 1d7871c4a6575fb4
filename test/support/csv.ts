import { parse } from 'csv-parse/sync';

export const readCsv = (text) => parse(text, { columns: true, bom: true });

export function toCsv(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const quoted = (cell) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const line = (cells) => `${cells.map((cell) => quoted(String(cell ?? ''))).join(',')}\n`;
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))].map(line).join('');
}
