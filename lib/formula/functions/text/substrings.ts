import { FormulaError } from '../../errors.ts';
import type { Context } from '../../evaluate/context.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { T } from '../../types.ts';
import { isBlank, Lenient } from '../lenient.ts';
import { countCharacters, foldCase, sliceCharacters } from './characters.ts';
import { defaultText, nullableText, optionalText, requiredText } from './parameters.ts';
import { spendOnSearch } from './searching.ts';

const SOURCE = requiredText('The text to take from.');

const LONGEST = {
  type: Lenient.integer,
  default: 0,
  about: 'The most characters to keep. Null, 0 or less keeps them all.',
} as const;

const MARKERS = {
  open: defaultText('', 'The marker before. Case is ignored, and a blank one is never found.'),
  close: optionalText('The marker after; by default the same as `open`.'),
} as const;

export const substringFunctions = family('Text: taking parts', [
  defineFunction({
    name: 'substring',
    summary: 'The characters from one position up to, but not including, another.',
    parameters: {
      input_text: { ...SOURCE, aliases: ['text', 'value'] },
      start_index: {
        type: Lenient.integer,
        default: 0,
        aliases: ['start'],
        about: 'The first character is 0. A negative position counts from the end.',
      },
      end_index: {
        type: Lenient.integer,
        optional: true,
        aliases: ['end'],
        about: 'By default, the end of the text.',
      },
      length: {
        type: Lenient.integer,
        optional: true,
        named: true,
        about: 'How many characters to take, instead of `end_index`.',
      },
    },
    returns: T.text,
    examples: [
      { formula: 'substring("FDR-0417-B", 4, -2)', result: '"0417"' },
      { formula: 'substring("FDR-0417-B", -6, length: 2)', result: '"04"' },
    ],
    run({ input_text, start_index, end_index, length }) {
      if (length === undefined) return sliceCharacters(input_text, start_index, end_index);
      if (end_index !== undefined) throw new FormulaError('Give end_index or length, not both.');
      return sliceCharacters(sliceCharacters(input_text, start_index), 0, Math.max(0, length));
    },
  }),
  defineFunction({
    name: 'left',
    summary: 'The first characters of a text. Blank text gives empty text.',
    parameters: {
      text: SOURCE,
      length: { type: Lenient.integer, about: 'How many. Less than 0 takes none.' },
    },
    returns: T.text,
    examples: [{ formula: 'left("FDR-0417", 3)', result: '"FDR"' }],
    run: ({ text, length }) => (isBlank(text) ? '' : sliceCharacters(text, 0, Math.max(0, length))),
  }),
  defineFunction({
    name: 'abbr',
    summary: 'The text, cut to a length and ending in "..." if it was longer.',
    parameters: {
      text: SOURCE,
      length: {
        type: Lenient.integer,
        optional: true,
        about: 'The most characters, dots included. Under 4 there is no room for dots.',
      },
    },
    returns: T.text,
    examples: [{ formula: 'abbr("Transmission", 8)', result: '"Trans..."' }],
    run({ text, length = Infinity }) {
      if (countCharacters(text) <= length) return text;
      if (length < 4) return sliceCharacters(text, 0, Math.max(0, length));
      return `${sliceCharacters(text, 0, length - 3)}...`;
    },
  }),
  defineFunction({
    name: 'truncate_end',
    summary: 'The text, cut to a length by dropping its end.',
    parameters: { text: SOURCE, length: LONGEST },
    returns: T.text,
    examples: [{ formula: 'truncate_end("Substation", 3)', result: '"Sub"' }],
    run: ({ text, length }) => (length > 0 ? sliceCharacters(text, 0, length) : text),
  }),
  defineFunction({
    name: 'truncate_start',
    summary: 'The text, cut to a length by dropping its start.',
    parameters: { text: SOURCE, length: LONGEST },
    returns: T.text,
    examples: [{ formula: 'truncate_start("Substation", 7)', result: '"station"' }],
    run: ({ text, length }) => (length > 0 ? sliceCharacters(text, -length) : text),
  }),
  besideSeparator({ side: 'before', which: 'first', result: '"N"', ifBlank: 'nothing' }),
  besideSeparator({ side: 'before', which: 'last', result: '"N/12"', ifBlank: 'everything' }),
  besideSeparator({ side: 'after', which: 'first', result: '"12/b"', ifBlank: 'nothing' }),
  besideSeparator({ side: 'after', which: 'last', result: '"b"', ifBlank: 'nothing' }),
  defineFunction({
    name: 'substring_between',
    summary: 'The text between the first pair of markers, or empty text if there is no such pair.',
    parameters: { text: SOURCE, ...MARKERS },
    returns: T.text,
    examples: [
      { formula: 'substring_between("Pole (timber) (old)", "(", ")")', result: '"timber"' },
    ],
    run({ text, open, close = open }, context) {
      const [first = ''] = between(text, open, close, context);
      return first;
    },
  }),
  defineFunction({
    name: 'substrings_between',
    summary: 'The text between each pair of markers, as a list.',
    parameters: { text: nullableText('Null gives an empty list.'), ...MARKERS },
    returns: T.list(T.text),
    examples: [
      {
        formula: 'substrings_between("Pole (timber) (old)", "(", ")")',
        result: '["timber", "old"]',
      },
    ],
    run: ({ text, open, close = open }, context) => [...between(text ?? '', open, close, context)],
  }),
]);

interface Beside {
  side: 'before' | 'after';
  which: 'first' | 'last';
  /** Of the example. */
  result: string;
  ifBlank: 'nothing' | 'everything';
}

function besideSeparator({ side, which, result, ifBlank }: Beside) {
  const name = `substring_${side}${which === 'last' ? '_last' : ''}`;
  const ifAbsent = side === 'before' ? 'the whole text' : 'empty text';
  return defineFunction({
    name,
    summary: `The text ${side} the ${which} separator, or ${ifAbsent} if there is none.`,
    parameters: {
      text: SOURCE,
      separator: defaultText('', `Case is ignored. A blank one, even a space, gives ${ifBlank}.`),
    },
    returns: T.text,
    examples: [{ formula: `${name}("N/12/b", "/")`, result }],
    run({ text, separator }, context) {
      if (isBlank(separator)) return ifBlank === 'everything' ? text : '';
      spendOnSearch(text, separator, context);
      const [searched, wanted] = [foldCase(text), foldCase(separator)];
      const at = which === 'first' ? searched.indexOf(wanted) : searched.lastIndexOf(wanted);
      if (side === 'before') return at < 0 ? text : text.slice(0, at);
      return at < 0 ? '' : text.slice(at + separator.length);
    },
  });
}

function* between(text: string, open: string, close: string, context: Context): Generator<string> {
  if (isBlank(open) || isBlank(close)) return;
  for (const marker of [open, close]) spendOnSearch(text, marker, context);
  const [searched, opening, closing] = [foldCase(text), foldCase(open), foldCase(close)];
  let start = searched.indexOf(opening);
  while (start >= 0) {
    const end = searched.indexOf(closing, start + open.length);
    if (end < 0) return;
    yield text.slice(start + open.length, end);
    start = searched.indexOf(opening, end + close.length);
  }
}
