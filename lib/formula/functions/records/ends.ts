import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { itemOf, T, withoutConstant, type Type } from '../../types.ts';
import { weigh } from '../../values/size.ts';
import { toText } from '../../values/text.ts';
import { isList, isRecord, type Value } from '../../values/value.ts';
import { Lenient, listTypeOf } from '../lenient.ts';
import { countCharacters, sliceCharacters } from '../text/characters.ts';

const INPUT = {
  type: P.any,
  about:
    'A list or text. A number counts as its text, null and NaN give null, and anything else comes back unchanged.',
} as const;

const REMOVED = {
  type: Lenient.integer,
  default: 1,
  about: 'How many items or characters. 0 or less removes none.',
} as const;

export const endFunctions = family('Ends of lists and text', [
  defineFunction({
    name: 'length',
    summary: 'How many items a list or map has, or how many characters a text has.',
    parameters: {
      input: {
        type: P.any,
        optional: true,
        about: 'Null has 0, and any other value counts as its text.',
      },
    },
    returns: T.number,
    constantTime: true,
    examples: [{ formula: 'length("Pole 7")', result: '6' }],
    run({ input = null }, context) {
      if (isList(input)) return input.length;
      if (isRecord(input)) return input.size;
      const text = toText(input);
      context.spend(weigh(text));
      return countCharacters(text);
    },
  }),
  defineFunction({
    name: 'first',
    summary: 'The first items of a list or characters of a text.',
    parameters: {
      input: INPUT,
      length: {
        type: Lenient.integer,
        optional: true,
        about: 'How many. Without it, a list gives its first item itself.',
      },
    },
    returns: ({ input, length }) =>
      length.kind === 'null' ? (itemOf(input) ?? partType(input)) : partType(input),
    examples: [
      { formula: 'first([7, 8, 9], 2)', result: '[7, 8]' },
      { formula: 'first([7, 8, 9])', result: '7' },
    ],
    run: ({ input, length }) =>
      isList(input) && length === undefined
        ? (input[0] ?? null)
        : part(input, 0, Math.max(0, length ?? 1)),
  }),
  defineFunction({
    name: 'last',
    summary: 'The last items of a list or characters of a text.',
    parameters: {
      input: INPUT,
      length: {
        type: Lenient.integer,
        default: 1,
        about: 'How many. With 1, a list gives its last item itself.',
      },
    },
    returns({ input, length }) {
      const item = itemOf(input);
      if (item && (length.kind === 'null' || length.constant === 1)) return item;
      return item && typeof length.constant !== 'number' ? T.any : partType(input);
    },
    examples: [
      { formula: 'last("FDR-0417", 4)', result: '"0417"' },
      { formula: 'last([7, 8, 9])', result: '9' },
    ],
    run({ input, length }) {
      if (isList(input) && length === 1) return input.at(-1) ?? null;
      return length > 0 ? part(input, -length) : part(input, 0, 0);
    },
  }),
  defineFunction({
    name: 'remove_start',
    summary: 'A list without its first items, or a text without its first characters.',
    parameters: { input: INPUT, length: REMOVED },
    returns: ({ input }) => partType(input),
    examples: [{ formula: 'remove_start("FDR-0417", 4)', result: '"0417"' }],
    run: ({ input, length }) => part(input, Math.max(0, length)),
  }),
  defineFunction({
    name: 'remove_end',
    aliases: ['chop'],
    summary: 'A list without its last items, or a text without its last characters.',
    parameters: { input: INPUT, length: REMOVED },
    returns: ({ input }) => partType(input),
    examples: [{ formula: 'remove_end([7, 8, 9])', result: '[7, 8]' }],
    run: ({ input, length }) => part(input, 0, length > 0 ? -length : Infinity),
  }),
]);

function part(input: Value, start: number, end = Infinity): Value {
  if (isList(input)) return input.slice(start, end);
  if (Number.isNaN(input)) return null;
  if (typeof input !== 'string' && typeof input !== 'number') return input;
  return sliceCharacters(toText(input), start, end);
}

function partType(input: Type): Type {
  if (itemOf(input)) return listTypeOf(input);
  return input.kind === 'number' && P.number.accepts(input) ? T.text : withoutConstant(input);
}
