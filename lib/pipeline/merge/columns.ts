import type { Cell, Column, ColumnType, Row } from '../../output/layer.ts';
import type { ReportColumn } from '../../project/reports.ts';
import type { Result, ResultRow } from '../results.ts';
import type { EditionColumn } from './edition.ts';

/** Settles each column's type: the checker's where the values bear it out, or else the values'. */
export class ColumnTypes {
  readonly #columns: (ReportColumn & { types: Set<ColumnType> })[];

  constructor(columns: readonly ReportColumn[]) {
    this.#columns = columns.map((column) => ({
      ...column,
      types: new Set(column.type ? [column.type] : []),
    }));
  }

  include(found: Result['found']): void {
    for (const [at, { types, unit, holds }] of found.entries()) {
      const column = this.#columns[at]!;
      for (const type of types) column.types.add(type);
      column.unit ??= unit;
      column.holds ??= holds;
    }
  }

  settle(): EditionColumn[] {
    return this.#columns.map(({ name, types, unit, holds }) => {
      const left = [...types].filter((type) => type !== 'integer' || !types.has('number'));
      return { name, type: left.length === 1 ? left[0]! : 'text', unit, holds };
    });
  }
}

export const fileColumns = (columns: readonly EditionColumn[]): Column[] => [
  { name: 'id', type: 'text' },
  ...columns.map(({ name, type }) => ({ name, type })),
  { name: '_coverage', type: 'number' },
  { name: '_error', type: 'text' },
];

/** A stored row with a value for each of `fileColumns`. */
export function fileRow(row: ResultRow, columns: readonly EditionColumn[]): Row {
  const asDeclared = (cell: Cell, at: number) =>
    cell !== null && columns[at]!.type === 'text' ? String(cell) : cell;
  const values = [row.id, ...row.cells.map(asDeclared), row.coverage ?? null, row.error ?? null];
  return { values, geometry: row.geometry };
}
