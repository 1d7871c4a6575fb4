import { WayleaveError } from '../../errors.ts';
import type { Session } from '../../formula/evaluate/session.ts';
import type { Maybe } from '../../formula/maybe.ts';
import { inUnit, Quantity } from '../../formula/units/quantity.ts';
import { findUnit } from '../../formula/units/unit.ts';
import { toText } from '../../formula/values/text.ts';
import type { Value } from '../../formula/values/value.ts';
import { SI_UNITS } from '../../network/built-in-fields.ts';
import type { FieldInfo } from '../../network/fields.ts';
import { ExtraColumn } from '../../network/reading/extra-column.ts';
import { measureReader } from '../../network/reading/measures.ts';
import type { Systems } from '../../network/reading/measures.ts';
import { textOf } from '../../network/reading/record-file.ts';
import type { StoredValue } from '../../network/records.ts';
import type { NumberStyle } from '../../network/tables/numbers.ts';
import type { Cell } from '../../network/tables/table.ts';
import { toFormulaValue, toStoredValue } from '../../network/values.ts';
import { quote } from '../../wording.ts';
import type { Layout } from '../sources/source.ts';
import { dateReader } from './dates.ts';
import type { Target } from './targets.ts';

/** A built-in number is in SI units, but a coordinate stays in the file's own, to be placed. */
export type FieldValue = StoredValue | undefined;

export interface TargetReader {
  /** A cell as formulas see it. */
  read: (cell: Cell) => Maybe<Value>;
  /** What came of the cell and its formulas, as the field keeps it. */
  finish: (value: Value) => FieldValue;
}

export interface Surroundings {
  layout: Layout;
  systems: Systems;
  session: Session;
  types: readonly FieldInfo[];
}

export function numberStyleFor({ mapping }: Target, layout: Layout): NumberStyle {
  if (mapping.number_format === undefined) return layout.numbers;
  return { decimal: mapping.number_format === 'eu' ? ',' : '.', certain: true };
}

export function targetReader(target: Target, around: Surroundings): TargetReader {
  const { mapping, builtIn, column } = target;
  const style = numberStyleFor(target, around.layout);
  const own = fieldReader(target, style, around);
  if (mapping.date_format) return { ...own, read: dateReader(around.session, mapping) };
  if (mapping.transform === undefined && !mapping.lookup) {
    // The cell is read once, at the end, where a default is read too.
    const isEmpty = (cell: Cell) => mapping.default !== undefined && own.read(cell) === null;
    return { ...own, read: (cell) => (isEmpty(cell) ? null : cell) };
  }
  const asText = (cell: Cell) => (cell === null ? null : String(cell));
  if (mapping.type === 'text' || (mapping.lookup && !mapping.type)) return { ...own, read: asText };
  const stated = mapping.type && new ExtraColumn(column, style, mapping.type);
  if (stated)
    return { ...own, read: (cell) => toFormulaValue(sound(cell, stated.readAlone(cell))) };
  // A transform may be there to tidy what cannot be read, but must not get a doubtful number.
  const read = (cell: Cell) => {
    try {
      return own.read(cell);
    } catch (error) {
      if (!(error instanceof UnreadableCell) || (builtIn && !builtIn.measure)) throw error;
      return asText(cell);
    }
  };
  return { ...own, read };
}

class UnreadableCell extends WayleaveError {}

type Reading = FieldValue | { fault: string };

function sound(cell: Cell, reading: Reading): FieldValue {
  if (typeof reading !== 'object' || !('fault' in reading)) return reading;
  const Kind = reading.fault.startsWith('is not') ? UnreadableCell : WayleaveError;
  throw new Kind(`${quote(cell)} ${reading.fault}`);
}

const isCell = (value: Value): value is Cell => value === null || typeof value !== 'object';

function fieldReader(target: Target, style: NumberStyle, around: Surroundings) {
  const { builtIn, column } = target;
  if (!builtIn) return extraReader(target, style, around);
  const { measure } = builtIn;
  if (!measure) {
    const finish = (value: Value) =>
      isCell(value) ? sound(value, textOf(value)) : toStoredValue(value);
    return { read: (cell: Cell) => toFormulaValue(finish(cell)), finish };
  }
  const reader = measureReader({ ...column, field: builtIn }, undefined, style, around.systems);
  const numberOf = (cell: Cell) => sound(cell, reader(cell === '' ? null : cell)) as number;
  const unit = SI_UNITS[measure];
  const { file } = around.systems;
  const isCoordinate = measure === 'coordinate';
  const isReadTwice = isCoordinate && target.mapping.transform !== undefined;
  return {
    read(cell: Cell): Value {
      const value: number | undefined = numberOf(cell);
      return toFormulaValue(value === undefined || isCoordinate ? value : { value, unit });
    },
    finish(value: Value): FieldValue {
      if (isCell(value)) return isReadTwice && typeof value === 'number' ? value : numberOf(value);
      if (!isCoordinate || !(value instanceof Quantity)) return toStoredValue(value);
      return file.kind === 'geographic'
        ? inUnit(value, 'deg')
        : inUnit(value, 'm') / file.metresPerUnit;
    },
  };
}

function extraReader({ name, column, mapping }: Target, style: NumberStyle, around: Surroundings) {
  const known = around.types.find((field) => field.name.toLowerCase() === name.toLowerCase());
  const isShaped = (mapping.transform ?? mapping.lookup ?? mapping.date_format) !== undefined;
  const type = (!isShaped && mapping.type) || (known?.type === 'mixed' ? undefined : known?.type);
  const cells = new ExtraColumn(column, style, type);
  const dimension = type === 'quantity' && known?.unit && findUnit(known.unit)?.dimension;
  const checked = (stored: FieldValue): FieldValue => {
    if (typeof stored !== 'object') return stored;
    const fits = dimension
      ? findUnit(stored.unit)?.dimension === dimension
      : type !== 'boolean' && (type !== 'number' || column.unit !== undefined);
    if (fits) return stored;
    const held = dimension ? dimension.name : `a ${type}`;
    throw new WayleaveError(`${name} holds ${held}, not ${stored.value} ${stored.unit}.`);
  };
  const readCell = (cell: Cell) => checked(sound(cell, cells.readAlone(cell === '' ? null : cell)));
  return {
    read: (cell: Cell) => toFormulaValue(readCell(cell)),
    finish(value: Value): FieldValue {
      const isMade = isShaped || mapping.formula !== undefined;
      if (isCell(value) && (type !== undefined || !isMade)) return readCell(value);
      const stored = toStoredValue(value);
      return type === 'text' && stored !== undefined ? toText(value) : checked(stored);
    },
  };
}
