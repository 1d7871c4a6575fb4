// Cells of a table often hold a number as text, or nothing at all. These rules absorb that.
import { P, type ParameterType } from '../registry/parameter-types.ts';
import { itemOf, T, withoutConstant, type Type } from '../types.ts';
import { amountOf, isNumeric } from '../units/quantity.ts';
import { isList, type List, type Value } from '../values/value.ts';
import { readPlainNumber } from './text/number-reading.ts';
import { StyledText, styledTextType } from './text/styled-text.ts';

const text: ParameterType<string> = {
  ...P.text,
  accepts: (type) => type === styledTextType || P.text.accepts(type),
  coerce: (value, choices) =>
    value instanceof StyledText ? value.toText() : P.text.coerce(value, choices),
};

const number: ParameterType<number> = {
  ...P.number,
  accepts: (type) =>
    type.kind === 'text'
      ? type.constant === undefined || numberIn(type.constant) !== null
      : P.number.accepts(type),
  coerce: (value) => numberIn(value) ?? undefined,
};

const integer: ParameterType<number> = {
  ...number,
  name: P.integer.name,
  coerce(value) {
    const read = numberIn(value);
    return read !== null && Number.isInteger(read) ? read : undefined;
  },
};

const single: ParameterType<NonNullable<Value>> = {
  name: 'a single value',
  scalar: true,
  accepts: () => true,
  coerce: (value) => value,
};

/** Parameter types that take more than their namesakes in `P`. */
export const Lenient = {
  /** Coloured text and links arrive as their text too. */
  text,
  texts: P.many(text),
  /** Text that spells a number will do. */
  number,
  integer,
  /** Any value, but a list broadcasts. */
  single,
};

/** Null, text that is only white space, or an empty list. */
export function isBlank(value: Value | undefined): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return value === null || value === undefined || (isList(value) && value.length === 0);
}

export const isNotBlank = (value: Value | undefined): boolean => !isBlank(value);

/** Zero in any unit, or text that spells zero. */
export function isZero(value: Value): boolean {
  return (isNumeric(value) ? amountOf(value) : numberIn(value)) === 0;
}

/** A plain number, or the one that a text spells. Null for anything else, NaN included. */
export function numberIn(value: Value): number | null {
  if (typeof value === 'string') return readPlainNumber(value);
  return typeof value === 'number' && !Number.isNaN(value) ? value : null;
}

/** A list as it is, null as no items, and anything else as one. */
export function toList(value: Value | undefined): List {
  if (value === null || value === undefined) return [];
  return isList(value) ? value : [value];
}

/** The type of `toList`'s result. */
export const listTypeOf = (type: Type): Type => T.list(withoutConstant(itemOf(type) ?? type));
