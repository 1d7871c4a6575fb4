import { WayleaveError } from '../../errors.ts';
import { suggestion } from '../../formula/errors.ts';
import { quantityOf } from '../../formula/evaluate/compile.ts';
import { parseQuantity, quantity } from '../../formula/units/quantity.ts';
import type { Value } from '../../formula/values/value.ts';
import { quote } from '../../wording.ts';
import { mistake } from '../statement-error.ts';
import type { Literal, Term } from '../syntax/tree.ts';
import type { Operand, Terms } from './operand.ts';
import { DATE_WORDS, periodOf } from './periods.ts';
import type { Period } from './periods.ts';
import { plainType } from './scalars.ts';

/** A bare word such as `today` is a date, unless a field has that name. */
export function withDateWords(given: Term | Literal, terms: Terms): Term | Literal {
  if (given.kind !== 'path' || given.names.length > 1) return given;
  const { text } = given.names[0]!;
  const isDate = DATE_WORDS.includes(text.toLowerCase()) && !terms.knows(text);
  return isDate ? { kind: 'date', text, start: given.start, end: given.end } : given;
}

export function periodAt(date: Literal & { kind: 'date' }, now: number): Period {
  const period = periodOf(date.text, now);
  if (period) return period;
  const hint = suggestion(date.text.replace(/\d+$/, ''), DATE_WORDS);
  throw mistake(date, `${quote(date.text)} is not a date.${hint}`);
}

/** A literal as the field beside it would hold it: `7` is text beside an id. */
export function valueBeside(
  literal: Exclude<Literal, { kind: 'date' }>,
  { type, field }: Pick<Operand, 'type' | 'field'>,
): Value {
  const { kind } = plainType(type);
  if (literal.kind === 'number' && kind === 'text') return literal.text;
  const value = literal.kind === 'number' ? numberOf(literal) : literal.value;
  if (value === '') return null;
  const read = kind === 'number' && typeof value === 'string' ? asNumber(value) : value;
  // A report's files show plain numbers, so those are what its readers have in mind.
  const unit = field?.column?.unit;
  return typeof read === 'number' && unit !== undefined ? quantity(read, unit) : read;
}

export function numberOf(literal: Literal & { kind: 'number' }): Value {
  const { node, negative } = literal;
  const amount =
    node.kind === 'quantity' ? node.amount : Number(node.kind === 'literal' && node.value);
  if (!Number.isFinite(amount)) throw mistake(literal, 'The number is too large.');
  const signed = negative ? 0 - amount : amount;
  return node.kind === 'quantity' ? quantityOf({ ...node, amount: signed }) : signed;
}

function asNumber(text: string): Value {
  try {
    return parseQuantity(text);
  } catch (error) {
    if (error instanceof WayleaveError) return text;
    throw error;
  }
}
