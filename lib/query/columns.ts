import { PLAIN } from '../formula/units/dimension.ts';
import { displayOf, inUnit, Quantity, tidy } from '../formula/units/quantity.ts';
import { standardUnit } from '../formula/units/unit.ts';
import type { Value } from '../formula/values/value.ts';
import type { Cell, ColumnType } from '../output/layer.ts';
import { toCell } from '../pipeline/evaluate/cell-values.ts';
import { HINTS } from './hints.ts';
import type { TypeHint } from './hints.ts';
import type { Row } from './row.ts';
import type { Field } from './sources/source.ts';
import type { Operand } from './terms/operand.ts';
import { plainOf, plainType } from './terms/scalars.ts';

export interface QueryColumn {
  name: string;
  /** Absent where only the values can tell. */
  type?: ColumnType;
  /** Of its plain numbers, where that is known beforehand. */
  unit?: string;
  hint?: TypeHint;
}

export interface BoundColumn extends QueryColumn {
  cellOf(row: Row): Promise<Cell> | Cell;
}

/** It comes last, when the other columns have asked for their LiDAR. */
export const COVERAGE: BoundColumn = {
  name: '_coverage',
  type: 'number',
  cellOf: ({ coverage }) => coverage ?? null,
};

export function columnOf(name: string, operand: Operand, hint?: TypeHint): BoundColumn {
  const { field } = operand;
  const type = plainType(operand.type);
  const measured = type.kind === 'number' && type.dimension !== PLAIN;
  const unit = measured ? standardUnit(type.dimension, type.absolute).symbol : undefined;
  if (hint) {
    const { type: shownAs, cellOf } = HINTS[hint];
    const show = (value: Value) => (value === null ? null : cellOf(value));
    return {
      name,
      hint,
      type: shownAs,
      unit: shownAs === 'number' || shownAs === 'integer' ? unit : undefined,
      cellOf: async (row) => show(await plainOf(await operand.read(row))),
    };
  }
  const isCopied = field?.column && operand.name === field.name;
  return {
    name,
    type: isCopied ? field.column?.type : COLUMN_TYPES[type.kind],
    unit: field?.column?.unit ?? unit,
    cellOf: async (row) => cellOf(await operand.read(row), field),
  };
}

/** What is worked out is rounded as in a report. What is held is not, so an export loses nothing. */
export async function cellOf(value: Value, field?: Field): Promise<Cell> {
  if (field && value instanceof Quantity) {
    const unit = field.column?.unit;
    return unit === undefined ? displayOf(value).value : tidy(inUnit(value, unit));
  }
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  return field?.stored && typeof value === 'number' ? value : (await toCell(value, {})).cell;
}

const COLUMN_TYPES: Partial<Record<Operand['type']['kind'], ColumnType>> = {
  boolean: 'boolean',
  text: 'text',
  number: 'number',
  timestamp: 'datetime',
  list: 'json',
  record: 'json',
  vector: 'json',
};
