import { checkTextLength } from '../limits.ts';
import type { Operator } from '../syntax/ast.ts';
import { add, divide, multiply, power, remainder, subtract } from '../values/arithmetic.ts';
import { compare, equalOrMismatch } from '../values/compare.ts';
import { toText } from '../values/text.ts';
import type { Value } from '../values/value.ts';

/** What each operator does with two single values. */
export const OPERATORS: Readonly<Record<Operator, (a: Value, b: Value) => Value>> = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '%': remainder,
  '^': power,
  '&': join,
  '=': equalOrMismatch,
  '!=': (a, b) => !equalOrMismatch(a, b),
  '<': (a, b) => a !== null && b !== null && compare(a, b) < 0,
  '<=': (a, b) => a !== null && b !== null && compare(a, b) <= 0,
  '>': (a, b) => a !== null && b !== null && compare(a, b) > 0,
  '>=': (a, b) => a !== null && b !== null && compare(a, b) >= 0,
};

function join(a: Value, b: Value): string {
  const text = toText(a) + toText(b);
  checkTextLength(text.length);
  return text;
}
