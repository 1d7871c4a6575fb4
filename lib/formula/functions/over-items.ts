import { FormulaError } from '../errors.ts';
import type { Context } from '../evaluate/context.ts';
import { andThen, mapInOrder, type Maybe } from '../maybe.ts';
import { P } from '../registry/parameter-types.ts';
import { itemOf, T, type Type } from '../types.ts';
import { isList, Lambda, type List, type Value } from '../values/value.ts';

/** For functions such as `sum` and `any`, which also have the form `sum(list, x => …)`. */
export const VALUES_OR_ITEMS = {
  type: P.anyOrFunction,
  variadic: true,
  about: 'Values, or lists of them. Or one list, and a function of an item and its index.',
} as const;

const USAGE = 'A function goes after one list, as in (items, x => x > 4m).';

/** Reduces the values, or what the function makes of each item. A null list gives null. */
export function overItems(
  values: List,
  context: Context,
  reduce: (values: List) => Maybe<Value>,
): Maybe<Value> {
  if (!values.some((value) => value instanceof Lambda)) return reduce(values);
  const [items = null, each] = values;
  if (values.length !== 2 || !(each instanceof Lambda)) throw new FormulaError(USAGE);
  if (items === null) return null;
  if (!isList(items)) throw new FormulaError(USAGE);
  return andThen(
    mapInOrder(items, (item, index) => each.call([item, index], context)),
    reduce,
  );
}

/** The types of what `overItems` reduces. */
export function typesOverItems(values: readonly Type[]): readonly Type[] {
  if (!values.some(({ kind }) => kind === 'function')) return values;
  const [items = T.null, each] = values;
  const mayBeList = itemOf(items) ?? (items.orList || ['any', 'null'].includes(items.kind));
  if (values.length !== 2 || !mayBeList) throw new FormulaError(USAGE);
  const item = items.orList ? T.any : (itemOf(items) ?? T.any);
  return [T.list((each?.kind === 'function' && each.result?.([item, T.number])) || T.any)];
}
