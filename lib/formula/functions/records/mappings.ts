import type { Context } from '../../evaluate/context.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { eitherOf, itemOf, T, type Type } from '../../types.ts';
import { isNotANumber } from '../../units/quantity.ts';
import { KeyedMap } from '../../values/keyed-map.ts';
import { weigh } from '../../values/size.ts';
import { isList, isRecord, type Value } from '../../values/value.ts';
import { isBlank, Lenient, numberIn, toList } from '../lenient.ts';
import { finderIn, order } from './likeness.ts';

export const MAPPINGS = {
  type: P.any,
  about: 'A list of each key followed by its value, or a map.',
} as const;

const FALLBACK = {
  type: P.any,
  optional: true,
  aliases: ['defaultValue'],
  about: 'The result when nothing matches or the input is blank. By default, null.',
} as const;

const INPUT = { type: Lenient.single, nulls: 'accept', about: 'The value to look up.' } as const;

export const mappingFunctions = family('Mapping values', [
  defineFunction({
    name: 'map_value',
    summary: 'The value of the first key that matches, apart from case.',
    parameters: { input: INPUT, mappings: MAPPINGS, default: FALLBACK },
    returns: (args) => mappedType(args.mappings, args.default),
    examples: [{ formula: 'map_value("w", ["S", "Steel", "W", "Wood"])', result: '"Wood"' }],
    run: (args, context) => mapperOf(pairsOf(args.mappings), args.default, context)(args.input),
  }),
  defineFunction({
    name: 'map_value_reverse',
    summary: 'The key of the first value that matches, apart from case.',
    parameters: { input: INPUT, mappings: MAPPINGS, default: FALLBACK },
    returns: (args) => mappedType(args.mappings, args.default),
    examples: [
      { formula: 'map_value_reverse("wood", ["S", "Steel", "W", "Wood"])', result: '"W"' },
    ],
    run(args, context) {
      const reversed = pairsOf(args.mappings).map(([key, value]): Pair => [value, key]);
      return mapperOf(reversed, args.default, context)(args.input);
    },
  }),
  defineFunction({
    name: 'map_bucket',
    summary: 'The label of the first range that holds a number, quantity or text.',
    parameters: {
      input: INPUT,
      buckets: {
        type: P.list,
        optional: true,
        about:
          'Each is `[least, most, label]`, with both bounds included and null for no bound. Shorter ones are ignored.',
      },
      default: FALLBACK,
    },
    returns: T.any,
    examples: [
      { formula: 'map_bucket(2.4m, [[null, 1m, "P1"], [1m, 3m, "P2"]], "clear")', result: '"P2"' },
    ],
    run({ input, buckets = [], default: fallback = null }, context) {
      if (isBlank(input) || isNotANumber(input)) return fallback;
      context.spend(buckets.length * weigh(input));
      const found = buckets
        .filter(isList)
        .find(
          (bucket) =>
            bucket.length >= 3 && isInOrder(bucket[0]!, input) && isInOrder(input, bucket[1]!),
        );
      return found ? found[2]! : fallback;
    },
  }),
  defineFunction({
    name: 'mapset_keys',
    summary: 'The keys of a list of keys and values, without nulls.',
    parameters: { mappings: MAPPINGS },
    returns: ({ mappings }) => T.list(mappedType(mappings, T.null)),
    examples: [{ formula: 'mapset_keys(["S", "Steel", "W", "Wood"])', result: '["S", "W"]' }],
    run: ({ mappings }) =>
      pairsOf(mappings)
        .map(([key]) => key)
        .filter((key) => key !== null),
  }),
  defineFunction({
    name: 'mapset_values',
    summary: 'The values of a list of keys and values, without nulls.',
    parameters: { mappings: MAPPINGS },
    returns: ({ mappings }) => T.list(mappedType(mappings, T.null)),
    examples: [
      { formula: 'mapset_values(["S", "Steel", "W", "Wood"])', result: '["Steel", "Wood"]' },
    ],
    run: ({ mappings }) =>
      pairsOf(mappings)
        .map(([, value]) => value)
        .filter((value) => value !== null),
  }),
]);

type Pair = readonly [key: Value, value: Value];

/** A last key without a value has null. */
export function pairsOf(mappings: Value): Pair[] {
  if (isRecord(mappings)) return mappings instanceof KeyedMap ? mappings.pairs() : [...mappings];
  const items = toList(mappings);
  return Array.from({ length: Math.ceil(items.length / 2) }, (_, index) => [
    items[2 * index]!,
    items[2 * index + 1] ?? null,
  ]);
}

export function mapperOf(pairs: Pair[], fallback: Value | undefined, context: Context) {
  const placeOf = finderIn(
    pairs.map(([key]) => key),
    context,
  );
  return (input: Value): Value => {
    const place = isBlank(input) ? undefined : placeOf(input);
    return place === undefined ? (fallback ?? null) : pairs[place]![1];
  };
}

function mappedType(mappings: Type, fallback: Type): Type {
  return eitherOf([itemOf(mappings) ?? T.any, fallback]);
}

/** A range of text holds no number, and the reverse. Mixed dimensions are still an error. */
function isInOrder(low: Value, high: Value): boolean {
  if (low === null || high === null) return true;
  const texts = [low, high].filter((bound) => typeof bound === 'string');
  if (
    texts.length === 1 &&
    (typeof low === 'number' || typeof high === 'number') &&
    numberIn(texts[0]!) === null
  ) {
    return false;
  }
  return order(low, high) <= 0;
}
