import { WayleaveError } from '../../errors.ts';
import type { Span } from '../../formula/errors.ts';
import { OPERATORS } from '../../formula/evaluate/operators.ts';
import { describeType, T } from '../../formula/types.ts';
import type { Type } from '../../formula/types.ts';
import { PLAIN } from '../../formula/units/dimension.ts';
import { parseIsoTimestamp, Timestamp } from '../../formula/values/timestamp.ts';
import { describeValue, typeOf } from '../../formula/values/type-of.ts';
import { isList, isRecord } from '../../formula/values/value.ts';
import type { Value } from '../../formula/values/value.ts';
import { compareIds } from '../../id-order.ts';
import { quote } from '../../wording.ts';
import { mistake } from '../statement-error.ts';
import type { Comparison, Literal } from '../syntax/tree.ts';
import { periodAt, valueBeside } from './literals.ts';
import type { Operand } from './operand.ts';
import type { Period } from './periods.ts';
import { plainType } from './scalars.ts';

/** The test of an operand's plain value against a literal. Throws now if the two can never go together. */
export function literalTest(
  operand: Operand,
  operator: Comparison,
  literal: Literal,
  now: number,
): (value: Value) => boolean {
  const isDateText =
    literal.kind === 'constant' &&
    typeof literal.value === 'string' &&
    literal.value !== '' &&
    operand.type.kind === 'timestamp';
  if (isDateText) {
    const text = literal.value as string;
    return literalTest(operand, operator, { ...literal, kind: 'date', text }, now);
  }
  if (literal.kind === 'date') {
    const period = periodAt(literal, now);
    refuseMismatch(operand.type, T.timestamp, literal);
    return (value) =>
      value === null ? operator === '!=' : IN_TIME[operator](timeOf(value), period);
  }
  const wanted = valueBeside(literal, operand);
  refuseMismatch(operand.type, typeOf(wanted), literal);
  if (typeof wanted === 'string' && literal.kind === 'number' && !/^!?=$/.test(operator)) {
    throw mistake(literal, `${operand.name} is text. To compare it as text, put this in quotes.`);
  }
  return (value) => holds(value, operator, wanted);
}

/** As the formulas' operators, but text has the order that ORDER BY gives it. */
export function holds(a: Value, operator: Comparison, b: Value): boolean {
  if (typeof a === 'string' && typeof b === 'string') {
    return OPERATORS[operator](compareIds(a, b), 0) === true;
  }
  const many = a !== null && b !== null && [a, b].find((side) => isList(side) || isRecord(side));
  if (many) throw new WayleaveError(`Expected a single value, not ${describeValue(many)}.`);
  return OPERATORS[operator](a, b) === true;
}

export function refuseMismatch(left: Type, right: Type, place: Span): void {
  const [a, b] = [plainType(left), plainType(right)];
  const kinds = [a.kind, b.kind];
  if (kinds.includes('any') || kinds.includes('null')) return;
  if (kinds.includes('timestamp') && kinds.includes('text')) return;
  let hint = kinds.includes('list') ? ' Use a formula, such as {{ any(…) }}.' : '';
  if (a.kind === 'number' && b.kind === 'number') {
    if (a.dimension === b.dimension || a.constant === 0 || b.constant === 0) return;
    if (b.dimension === PLAIN) hint = ` Give the number a unit, such as ${a.dimension.symbol}.`;
  } else if (a.kind === b.kind && !hint && a.kind !== 'record') return;
  throw mistake(place, `Cannot compare ${describeType(a)} with ${describeType(b)}.${hint}`);
}

const IN_TIME: Record<Comparison, (time: number, period: Period) => boolean> = {
  '=': (time, { start, end }) => time >= start && time < end,
  '!=': (time, { start, end }) => time < start || time >= end,
  '<': (time, { start }) => time < start,
  '<=': (time, { end }) => time < end,
  '>': (time, { end }) => time >= end,
  '>=': (time, { start }) => time >= start,
};

export function timeOf(value: Value): number {
  const time = typeof value === 'string' ? parseIsoTimestamp(value) : value;
  if (time instanceof Timestamp) return time.milliseconds;
  const shown = typeof value === 'string' ? quote(value) : describeValue(value);
  throw new WayleaveError(`Expected an ISO 8601 date, such as 2026-03-31, not ${shown}.`);
}
