import { FormulaError } from '../errors.ts';
import type { Context } from '../evaluate/context.ts';
import { andThen, type Maybe } from '../maybe.ts';
import { Quantity } from '../units/quantity.ts';
import { HostValue } from './host.ts';
import { isList, isRecord, Lambda, type Value } from './value.ts';

export const NOT_A_TEST = 'A function is neither true nor false. Call it, or use any() or all().';

/** False for false, null, zero, NaN, and an empty text, list or map. */
export function isTruthy(value: Value): boolean {
  if (typeof value !== 'object' || value === null) return Boolean(value);
  if (value instanceof Lambda) throw new FormulaError(NOT_A_TEST);
  if (isList(value)) return value.length > 0;
  if (isRecord(value)) return value.size > 0;
  // 0 °C and a height of 0 are readings like any other.
  return value instanceof Quantity ? value.absolute || Boolean(value.value) : true;
}

/** As `isTruthy`, and also false for a host value that holds nothing, such as an empty selection. */
export function truthOf(value: Value, context: Context): Maybe<boolean> {
  if (!(value instanceof HostValue)) return isTruthy(value);
  if (value.count) return andThen(value.count(context), (count) => count > 0);
  return value.expand ? andThen(value.expand(context), isTruthy) : true;
}
