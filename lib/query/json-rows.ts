import type { Cell } from '../output/layer.ts';
import type { QueryColumn } from './columns.ts';

/** Writes a row as a JSON object. It is built as text, so no column's name can reach a prototype. */
export function rowJson(columns: readonly QueryColumn[]) {
  const keys = columns.map(({ name }) => `${JSON.stringify(name)}:`);
  const errorAt = columns.findIndex(({ name }) => name === '_error');
  const valueOf = (cell: Cell, at: number) =>
    columns[at]!.type === 'json' && typeof cell === 'string' ? cell : JSON.stringify(cell);
  return (cells: readonly Cell[], error?: string): string => {
    const parts = cells.map((cell, at) => keys[at]! + valueOf(cell, at));
    if (error !== undefined) {
      parts[errorAt < 0 ? parts.length : errorAt] = `"_error":${JSON.stringify(error)}`;
    }
    return `{${parts.join(',')}}`;
  };
}
