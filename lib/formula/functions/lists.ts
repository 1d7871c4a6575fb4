import { FormulaError } from '../errors.ts';
import { NO_RESULTS } from '../evaluate/broadcast.ts';
import type { Context } from '../evaluate/context.ts';
import { readIndex } from '../evaluate/fields.ts';
import { counted } from '../evaluate/scope.ts';
import { firstInOrder, mapInOrder, andThen, type Maybe } from '../maybe.ts';
import { defineFunction, family } from '../registry/declaration.ts';
import { P, type ParameterType } from '../registry/parameter-types.ts';
import { eitherOf, itemOf, listType, T, type Type } from '../types.ts';
import { isNotANumber } from '../units/quantity.ts';
import { compare } from '../values/compare.ts';
import { distinct } from '../values/distinct.ts';
import { HostValue } from '../values/host.ts';
import { weigh } from '../values/size.ts';
import { lengthOfText } from '../values/text.ts';
import { truthOf } from '../values/truth.ts';
import { isList, isRecord, Lambda, type List, type Value } from '../values/value.ts';

const countable: ParameterType<(context: Context) => Maybe<number>> = {
  name: 'a list, text, map or selection',
  scalar: false,
  accepts: (type) =>
    type.kind === 'host'
      ? 'count' in type.class.prototype || 'expand' in type.class.prototype
      : ['list', 'text', 'record'].includes(type.kind),
  coerce(value) {
    if (typeof value === 'string') return (context) => lengthOfText(counted(value, context));
    if (isList(value)) return () => value.length;
    if (isRecord(value)) return () => value.size;
    if (!(value instanceof HostValue)) return undefined;
    if (value.count) return (context) => value.count!(context);
    return value.expand && ((context) => andThen(value.expand!(context), (items) => items.length));
  },
};

const list = { type: P.list, about: 'The items.' } as const;
const perItem = (what: string) =>
  ({
    type: P.either(P.list, P.function),
    about: `A list with ${what} for each item, or a function of an item and its index.`,
  }) as const;

export const listFunctions = family('Lists', [
  defineFunction({
    name: 'list',
    summary: 'A list of its arguments, as [a, b] is.',
    parameters: { items: { type: P.anyOrFunction, variadic: true, about: 'Any values.' } },
    returns: ({ items }) => listType(items),
    examples: [{ formula: 'list(1m, 2m)', result: '[1m, 2m]' }],
    run: ({ items }) => items,
  }),
  defineFunction({
    name: 'len',
    summary: 'The number of items, characters, entries or points. It is 0 for null.',
    parameters: {
      value: { type: countable, nulls: 'accept', unexpanded: true, about: 'What to count.' },
    },
    returns: T.number,
    constantTime: true,
    examples: [{ formula: 'len(["a", "b"])', result: '2' }],
    run: ({ value }, context) => (value ? value(context) : 0),
  }),
  defineFunction({
    name: 'index',
    summary: 'The item at a place, as list[index] is. Null past the end.',
    parameters: {
      list,
      index: { type: P.integer, about: 'From 0. A negative one counts from the end.' },
    },
    returns: itemType,
    constantTime: true,
    examples: [{ formula: 'index(["a", "b", "c"], -1)', result: '"c"' }],
    run: (args, context) => readIndex(args.list, args.index, context),
  }),
  defineFunction({
    name: 'find',
    summary: 'The first item whose test holds, or null.',
    parameters: { list, test: perItem('a test') },
    returns: (args) => itemType(args, args.test),
    examples: [{ formula: 'let(xs: [2m, 5m, 9m], find(xs, xs > 3m))', result: '5m' }],
    run({ list, test }, context) {
      const holds = testOf(list, test, context);
      const found = firstInOrder(list, (item, i) =>
        andThen(holds(item, i), (yes) => (yes ? item : undefined)),
      );
      return andThen(found, (item) => item ?? null);
    },
  }),
  defineFunction({
    name: 'filter',
    summary: 'The items whose test holds.',
    parameters: { list, test: perItem('a test') },
    returns: (args) => T.list(itemType(args, args.test)),
    examples: [{ formula: 'filter([2m, 5m, 9m], x => x > 3m)', result: '[5m, 9m]' }],
    run: ({ list, test }, context) =>
      andThen(mapInOrder(list, testOf(list, test, context)), (keep) =>
        list.filter((_, i) => keep[i]),
      ),
  }),
  extreme('min_by', 'least', 1),
  extreme('max_by', 'greatest', -1),
  defineFunction({
    name: 'sort_by',
    summary:
      'The items in the order of their keys. Equal keys keep their order, and null keys go last.',
    parameters: {
      list,
      key: perItem('a key'),
      descending: { type: P.boolean, default: false, about: 'Puts the greatest first.' },
    },
    returns: (args) => T.list(itemType(args, args.key)),
    examples: [{ formula: 'sort_by(["b", "a", "c"], [2ft, 1ft, 1m])', result: '["a", "b", "c"]' }],
    run: ({ list, key, descending }, context) =>
      andThen(mapInOrder(list, keyOf(list, key, context)), (keys) => {
        context.spend(weigh(keys) + list.length * Math.log2(list.length + 1));
        const order = byKey(keys, descending ? -1 : 1);
        return [...list.keys()].sort(order).map((index) => list[index] ?? null);
      }),
  }),
  defineFunction({
    name: 'unique',
    summary: 'The items without repeats, each where it first appears.',
    parameters: { list },
    returns: (args) => T.list(itemType(args)),
    examples: [{ formula: 'unique([1ft, 12in, 1m])', result: '[1ft, 1m]' }],
    run: (args, context) => distinct(args.list, context),
  }),
]);

/** Also has the checker look into a function that is given the items. */
function itemType({ list }: { list: Type }, by?: Type): Type {
  const item = eitherOf([itemOf(list) ?? T.any]);
  if (by?.kind === 'function') by.result?.([item, T.number]);
  return item;
}

function keyOf(
  items: List,
  by: List | Lambda,
  context: Context,
): (item: Value, index: number) => Maybe<Value> {
  if (by instanceof Lambda) return (item, index) => by.call([item, index], context);
  if (by.length === items.length) return (_, index) => by[index] ?? null;
  throw new FormulaError(`The lists differ in length: ${items.length} and ${by.length}.`);
}

function testOf(items: List, by: List | Lambda, context: Context) {
  const answer = keyOf(items, by, context);
  return (item: Value, index: number) =>
    andThen(answer(item, index), (value) => {
      // Were these taken for "not empty", every item would pass.
      if (value === NO_RESULTS || (isList(value) && typeof value[0] === 'boolean')) {
        throw new FormulaError('The test of one item is a list. Put any() or all() around it.');
      }
      return truthOf(value, context);
    });
}

const isMissing = (key: Value | undefined) => key === null || isNotANumber(key);

function byKey(keys: List, direction: number) {
  return (i: number, j: number) => {
    const [a = null, b = null] = [keys[i], keys[j]];
    if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b));
    return direction * compare(a, b);
  };
}

function extreme(name: string, which: string, direction: number) {
  return defineFunction({
    name,
    summary: `The first item with the ${which} key, or null. Null keys are passed over.`,
    parameters: { list, key: perItem('a key') },
    returns: (args) => itemType(args, args.key),
    examples: [
      { formula: `${name}(["a", "b"], [2ft, 1m])`, result: direction > 0 ? '"a"' : '"b"' },
    ],
    run: ({ list, key }, context) =>
      andThen(mapInOrder(list, keyOf(list, key, context)), (keys) => {
        const order = byKey(counted(keys, context), direction);
        const best = keys.reduce<number>(
          (best, _, index) => (order(index, best) < 0 ? index : best),
          0,
        );
        return isMissing(keys[best]) ? null : (list[best] ?? null);
      }),
  });
}
