import { FormulaError } from '../errors.ts';
import { mapInOrder, type Maybe } from '../maybe.ts';
import { isList, type List, type Value } from '../values/value.ts';
import type { Context } from './context.ts';

/** What broadcasting over an empty list gives. `if` tells it from a list that just has no items. */
export const NO_RESULTS: List = Object.freeze([]);

/**
 * Makes one call for each item where some arguments are lists, at any depth; the other arguments
 * are repeated. Every operator and function broadcasts through here.
 */
export function broadcast(
  args: List,
  call: (args: List) => Maybe<Value>,
  context: Context,
  takesPart?: readonly boolean[],
): Maybe<Value> {
  let first: List | undefined;
  for (let index = 0; index < args.length; index++) {
    const arg = args[index];
    if (!isList(arg) || takesPart?.[index] === false) continue;
    first ??= arg;
    if (arg.length !== first.length) {
      throw new FormulaError(`The lists differ in length: ${first.length} and ${arg.length}.`);
    }
  }
  if (!first) return call(args);
  if (first.length === 0) return NO_RESULTS;
  context.spend(first.length * args.length);
  return mapInOrder(first, (_, item) => {
    const items = args.map((arg, index) =>
      isList(arg) && takesPart?.[index] !== false ? (arg[item] as Value) : arg,
    );
    return broadcast(items, call, context, takesPart);
  });
}
