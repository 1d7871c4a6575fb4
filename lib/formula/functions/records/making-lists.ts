import { FormulaError } from '../../errors.ts';
import type { Context } from '../../evaluate/context.ts';
import { checkListLength } from '../../limits.ts';
import { mapInOrder, type Maybe } from '../../maybe.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { eitherOf, itemOf, leafOf, T, withoutConstant, type Type } from '../../types.ts';
import { isNotANumber } from '../../units/quantity.ts';
import { add, multiply } from '../../values/arithmetic.ts';
import { toText } from '../../values/text.ts';
import { isList, Lambda, type List, type Value } from '../../values/value.ts';
import { Lenient, listTypeOf, toList } from '../lenient.ts';

const LONGEST_SEQUENCE = 1000;
const LONGEST_NEW_ARRAY = 10_000;

const FILL = {
  type: P.anyOrFunction,
  optional: true,
  about: 'A value, or a function of the old item, its index and the list.',
} as const;

export const listMakingFunctions = family('Making lists', [
  defineFunction({
    name: 'sequence',
    aliases: ['array_seq'],
    summary: 'A list of evenly spaced numbers or quantities.',
    parameters: {
      length: { type: Lenient.integer, default: 0, about: `How many, up to ${LONGEST_SEQUENCE}.` },
      start: { type: P.numeric, default: 0, about: 'The first.' },
      step: {
        type: P.numeric,
        default: 1,
        about: 'What each adds to the one before. It may be negative.',
      },
    },
    returns: ({ start, step }) =>
      T.list(
        withoutConstant(
          [start, step].find((type) => type.kind !== 'null' && type.constant !== 0) ?? T.number,
        ),
      ),
    examples: [
      { formula: 'sequence(3)', result: '[0, 1, 2]' },
      { formula: 'sequence(3, 10m, -4m)', result: '[10m, 6m, 2m]' },
    ],
    run: ({ length, start, step }) =>
      nulls(length, LONGEST_SEQUENCE).map((_, index) => add(start, multiply(step, index))),
  }),
  defineFunction({
    name: 'new_array',
    summary: 'A list of a given length, filled with a value or by a function.',
    parameters: {
      length: {
        type: P.any,
        optional: true,
        about: `Up to ${LONGEST_NEW_ARRAY}. Anything but a positive number gives an empty list.`,
      },
      fill: FILL,
    },
    returns: ({ fill }) => T.list(filledType(T.null, fill)),
    examples: [{ formula: 'new_array(3, (item, index) => index * 5m)', result: '[0m, 5m, 10m]' }],
    run: ({ length = null, fill = null }, context) =>
      filled(
        nulls(typeof length === 'number' ? Math.trunc(length) || 0 : 0, LONGEST_NEW_ARRAY),
        fill,
        context,
      ),
  }),
  defineFunction({
    name: 'fill_array',
    summary: 'A list with each item replaced. Without a filling it is unchanged.',
    parameters: {
      list: { type: P.any, about: 'A list, or one item. Null has no items.' },
      fill: FILL,
    },
    returns: ({ list, fill }) =>
      fill.kind === 'null' ? listTypeOf(list) : T.list(filledType(itemOf(list) ?? list, fill)),
    examples: [{ formula: 'fill_array([5, 6], (item, index) => item * index)', result: '[0, 6]' }],
    run: ({ list, fill = null }, context) =>
      fill === null ? toList(list) : filled(toList(list), fill, context),
  }),
  defineFunction({
    name: 'concat_array',
    summary: 'One list of some values and the items of some lists.',
    parameters: {
      values: {
        type: P.any,
        variadic: true,
        nulls: 'accept',
        about: 'Lists are opened one level deep.',
      },
    },
    returns: ({ values }) => joinedType(values),
    examples: [{ formula: 'concat_array([1, 2], 3, [[4]])', result: '[1, 2, 3, [4]]' }],
    run: ({ values }) => joined(values),
  }),
  defineFunction({
    name: 'flatten',
    summary: 'The items of nested lists, as one list. Nulls among them stay.',
    parameters: {
      list: { type: P.any, about: 'A list, or one item. Null has no items.' },
      depth: {
        type: Lenient.integer,
        optional: true,
        about: 'How many levels to open; by default all.',
      },
    },
    returns: ({ list, depth }) =>
      T.list(depth.kind === 'null' ? withoutConstant(leafOf(list)) : T.any),
    examples: [{ formula: 'flatten([1, [2, [3]]], 1)', result: '[1, 2, [3]]' }],
    run: ({ list, depth = Infinity }) => (toList(list) as unknown[]).flat(depth) as List,
  }),
  defineFunction({
    name: 'add',
    summary: 'Appends to a list or a text, and adds to anything else.',
    parameters: {
      value: { type: P.any, about: 'Null gives null.' },
      addition: {
        type: P.any,
        optional: true,
        about: 'Null or NaN adds nothing. A list adds its items to a list.',
      },
    },
    returns({ value, addition }) {
      if (itemOf(value)) return joinedType([value, addition]);
      if (value.kind === 'text') return T.text;
      return eitherOf([value, addition]);
    },
    examples: [
      { formula: 'add(["A", "B"], "C")', result: '["A", "B", "C"]' },
      { formula: 'add(2m, null)', result: '2m' },
    ],
    run({ value, addition = null }) {
      if (value === null || addition === null || isNotANumber(addition)) return value;
      if (isList(value)) return joined([value, addition]);
      const isText = typeof value === 'string' || typeof addition === 'string';
      return isText ? toText(value) + toText(addition) : add(value, addition);
    },
  }),
]);

function nulls(length: number, most: number): null[] {
  if (length > most) throw new FormulaError(`It makes at most ${most} items, not ${length}.`);
  return new Array<null>(Math.max(0, length)).fill(null);
}

function filled(list: List, fill: Value, context: Context): Maybe<List> {
  if (!(fill instanceof Lambda)) return list.map(() => fill);
  return mapInOrder(list, (item, index) => fill.call([item, index, list], context));
}

function filledType(item: Type, fill: Type): Type {
  if (fill.kind !== 'function') return withoutConstant(fill);
  return withoutConstant(fill.result?.([item, T.number, T.list(item)]) ?? T.any);
}

function joined(values: List): List {
  checkListLength(
    values.reduce<number>((sum, value) => sum + (isList(value) ? value.length : 1), 0),
  );
  return values.flat();
}

function joinedType(values: Type[]): Type {
  return T.list(eitherOf(values.map((type) => itemOf(type) ?? type)));
}
