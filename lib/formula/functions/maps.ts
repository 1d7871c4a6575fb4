import { FormulaError } from '../errors.ts';
import { counted } from '../evaluate/scope.ts';
import { defineFunction, family } from '../registry/declaration.ts';
import { P } from '../registry/parameter-types.ts';
import { eitherOf, T, type Type } from '../types.ts';
import { KeyedMap, keyText, valueUnder } from '../values/keyed-map.ts';

const map = { type: P.record, about: 'From map() or {…}.' } as const;

export const mapFunctions = family('Maps', [
  defineFunction({
    name: 'map',
    summary: 'A map of keys to values. A key may be text, a number, a quantity or an object.',
    parameters: {
      entries: { type: P.any, variadic: true, about: 'A key, its value, the next key, and so on.' },
    },
    returns({ entries }) {
      const pairs = inPairs(entries);
      if (pairs.some(([key]) => key.constant === undefined)) return T.record();
      return {
        kind: 'record',
        fields: new Map(pairs.map(([key, type]) => [keyText(key.constant!), type])),
      };
    },
    examples: [{ formula: 'map("oak", 0.5m, "poplar", 2m)', result: '{oak: 0.5m, poplar: 2m}' }],
    run: ({ entries }) => KeyedMap.of(inPairs(entries)),
  }),
  defineFunction({
    name: 'map_lookup',
    summary: 'The value under exactly that key, or else the default, or else null.',
    parameters: {
      map,
      key: {
        type: P.any,
        broadcasts: true,
        about: 'The key. Equal quantities match in any unit, and an object matches its id.',
      },
      default: { type: P.any, optional: true, about: 'The result when the map has no such key.' },
    },
    returns: (args) => eitherOf([valueType(args.map), args.default]),
    constantTime: true,
    examples: [{ formula: 'map_lookup(map(11kV, 1m, 22kV, 2m), 22000V)', result: '2m' }],
    run({ map, key, default: fallback = null }, context) {
      const found = key === null ? undefined : valueUnder(map, counted(key, context));
      return found === undefined ? fallback : found;
    },
  }),
  defineFunction({
    name: 'map_keys',
    summary: 'The keys of a map, in order.',
    parameters: { map },
    returns: T.list(T.any),
    examples: [{ formula: 'map_keys(map(11kV, "a", 22kV, "b"))', result: '[11kV, 22kV]' }],
    run: ({ map }) => (map instanceof KeyedMap ? map.pairs().map(([key]) => key) : [...map.keys()]),
  }),
  defineFunction({
    name: 'map_values',
    summary: 'The values of a map, in order.',
    parameters: { map },
    returns: (args) => T.list(valueType(args.map)),
    examples: [{ formula: 'map_values({a: 1, b: 2})', result: '[1, 2]' }],
    run: ({ map }) => [...map.values()],
  }),
]);

function inPairs<Item>(entries: readonly Item[]): [Item, Item][] {
  if (entries.length % 2 === 1) {
    throw new FormulaError('Each key needs a value. To transform a list, use broadcast().');
  }
  return entries.flatMap((key, i) => (i % 2 === 0 ? [[key, entries[i + 1]!] as [Item, Item]] : []));
}

const valueType = (type: Type): Type =>
  type.kind === 'record' && type.fields ? eitherOf([...type.fields.values()]) : T.any;
