import { FormulaError } from '../errors.ts';
import { checkTextLength } from '../limits.ts';
import type { Operator } from '../syntax/ast.ts';
import { add, divide, multiply, power, remainder, subtract } from '../values/arithmetic.ts';
import { compare, equalOrMismatch } from '../values/compare.ts';
import { toText } from '../values/text.ts';
import { Lambda, type Value } from '../values/value.ts';

/** What each operator does with two single values. */
export const OPERATORS: Readonly<Record<Operator, (a: Value, b: Value) => Value>> = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '%': remainder,
  '^': power,
  '&': join,
  '=': equals,
  '!=': (a, b) => !equals(a, b),
  '<': (a, b) => a !== null && b !== null && compare(a, b) < 0,
  '<=': (a, b) => a !== null && b !== null && compare(a, b) <= 0,
  '>': (a, b) => a !== null && b !== null && compare(a, b) > 0,
  '>=': (a, b) => a !== null && b !== null && compare(a, b) >= 0,
};

function equals(a: Value, b: Value): boolean {
  refuseFunctions(a, b);
  return equalOrMismatch(a, b);
}

function refuseFunctions(a: Value, b: Value): void {
  if (a instanceof Lambda || b instanceof Lambda) {
    throw new FormulaError('A function cannot be compared or joined. Call it first.');
  }
}

function join(a: Value, b: Value): string {
  refuseFunctions(a, b);
  const text = toText(a) + toText(b);
  checkTextLength(text.length);
  return text;
}
