import type { Context } from '../../evaluate/context.ts';
import { readField } from '../../evaluate/fields.ts';
import { counted } from '../../evaluate/scope.ts';
import { mapInOrder, andThen, type Maybe } from '../../maybe.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { itemOf, T, type Type } from '../../types.ts';
import { isNotANumber } from '../../units/quantity.ts';
import {
  entryOf,
  isList,
  isRecord,
  Lambda,
  recordOf,
  type List,
  type Value,
} from '../../values/value.ts';
import { isNotBlank, listTypeOf, toList } from '../lenient.ts';
import { contentKey, sortedBy, STEPS_OF_A_KEY } from './likeness.ts';

const LIST = { type: P.any, about: 'A list, or one item. Null has no items.' } as const;
const ONLY_LIST = { type: P.any, about: 'Anything but a list gives an empty list.' } as const;

const BY = {
  type: P.either(P.function, P.text),
  optional: true,
  broadcasts: false,
  about: 'The name of a field, or a function of the item. By default, the item itself.',
} as const;

export const arrangingFunctions = family('Sorting and grouping', [
  defineFunction({
    name: 'sort_array',
    summary: 'A list in rising order, apart from case. Nulls come last, and ties keep their order.',
    parameters: { list: ONLY_LIST, by: BY },
    returns: ({ list, by }) => arrangedType(list, by),
    examples: [
      { formula: 'sort_array(["Oak", "birch", "Ash"])', result: '["Ash", "birch", "Oak"]' },
    ],
    run: ({ list, by }, context) =>
      andThen(keyed(isList(list) ? list : [], by, context), (entries) =>
        sortedBy(entries, ({ key }) => key, context).map(({ item }) => item),
      ),
  }),
  defineFunction({
    name: 'group',
    summary:
      'A list of `{key, items}` in order of key. Keys that differ only in case share the first spelling.',
    parameters: { list: LIST, by: BY },
    returns: ({ list, by }) => T.list(T.record({ key: T.any, items: arrangedType(list, by) })),
    examples: [
      {
        formula: 'group(["oak", "Elm", "olive"], name => left(name, 1))',
        result: '[{key: "E", items: ["Elm"]}, {key: "o", items: ["oak", "olive"]}]',
      },
    ],
    run: ({ list, by }, context) =>
      andThen(keyed(toList(list), by, context), (entries) =>
        sortedBy(groupsOf(entries, context), ({ key }) => key, context).map(recordOf),
      ),
  }),
  defineFunction({
    name: 'dedupe',
    summary: 'A list with only the first of each set of items that are alike, apart from case.',
    parameters: { list: LIST, by: BY },
    returns: ({ list, by }) => arrangedType(list, by),
    examples: [{ formula: 'dedupe(["Oak", "ash", "oak"])', result: '["Oak", "ash"]' }],
    run: ({ list, by }, context) =>
      andThen(keyed(toList(list), by, context), (entries) => firstOfEach(entries, context)),
  }),
  defineFunction({
    name: 'cleanup_values',
    summary: 'A list without blanks, NaN or repeats. It ignores case.',
    parameters: { list: ONLY_LIST },
    returns: ({ list }) => listTypeOf(list),
    examples: [{ formula: 'cleanup_values(["oak", " ", null, "Oak", 0])', result: '["oak", 0]' }],
    run: ({ list }, context) =>
      withoutRepeats(
        isList(list) ? list.filter((item) => isNotBlank(item) && !isNotANumber(item)) : [],
        context,
      ),
  }),
]);

export function withoutRepeats(items: List, context: Context): List {
  return firstOfEach(
    items.map((item) => ({ key: item, item })),
    context,
  );
}

interface Entry {
  key: Value;
  item: Value;
}

function keyed(list: List, by: Lambda | string | undefined, context: Context): Maybe<Entry[]> {
  const keyOf = (item: Value, index: number) => {
    if (by instanceof Lambda) return by.call([item, index], context);
    if (by === undefined || item === null) return item;
    // Maps in one list need not all have the field, but one of them must.
    if (isRecord(item) && isKnown) return entryOf(item, by) ?? null;
    return readField(item, by, context);
  };
  const isKnown =
    typeof by === 'string' &&
    list.some((item) => isRecord(item) && entryOf(item, by) !== undefined);
  return andThen(mapInOrder(list, keyOf), (keys) =>
    counted(keys, context).map((key, index) => ({ key, item: list[index]! })),
  );
}

function groupsOf(entries: Entry[], context: Context): { key: Value; items: Value[] }[] {
  context.spend(entries.length * STEPS_OF_A_KEY);
  const groups = new Map<string, { key: Value; items: Value[] }>();
  for (const { key, item } of entries) {
    const content = contentKey(key);
    const group = groups.get(content);
    if (group) group.items.push(item);
    else groups.set(content, { key, items: [item] });
  }
  return [...groups.values()];
}

function firstOfEach(entries: Entry[], context: Context): List {
  return groupsOf(entries, context).map(({ items }) => items[0]!);
}

function arrangedType(list: Type, by: Type): Type {
  // Asking for the function's result is what has the checker look inside it.
  if (by.kind === 'function') by.result?.([itemOf(list) ?? list, T.number]);
  return listTypeOf(list);
}
