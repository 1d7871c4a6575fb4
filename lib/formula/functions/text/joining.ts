import { didYouMean } from '../../../suggest.ts';
import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import { checkTextLength } from '../../limits.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T } from '../../types.ts';
import { toText } from '../../values/text.ts';
import { isTruthy } from '../../values/truth.ts';
import { entryOf, flatten, type List, type RecordValue, type Value } from '../../values/value.ts';
import { isNotBlank, Lenient, toList } from '../lenient.ts';
import { joinText } from './characters.ts';
import { defaultText, nullableText, requiredText } from './parameters.ts';
import { splitIgnoringCase, splitText } from './searching.ts';

const VALUES = { type: P.any, about: 'A list, or one value. Null gives empty text.' } as const;
const SEPARATOR = defaultText(',', 'What goes between the items.');
const TO_SPLIT = nullableText('The text to split. Null gives an empty list.');
const SPLIT_OPTIONS = ['trim', 'remove_blanks'];

export const joiningFunctions = family('Text: joining and splitting', [
  defineFunction({
    name: 'concat',
    summary: 'The values as one text, as `&` joins them.',
    parameters: {
      values: {
        type: Lenient.single,
        variadic: true,
        broadcasts: true,
        about: 'Null adds nothing.',
      },
    },
    returns: T.text,
    examples: [{ formula: 'concat("Span ", 12, "b")', result: '"Span 12b"' }],
    run: ({ values }) => joinValues(values, ''),
  }),
  defineFunction({
    name: 'text_join',
    summary: 'Values and lists of values as one text, with a delimiter between them.',
    parameters: {
      delimiter: defaultText('', 'What goes between the values.'),
      values: {
        type: P.any,
        variadic: true,
        nulls: 'accept',
        about: 'If the first is true or false, it is taken as `ignore_empty`.',
      },
      ignore_empty: {
        type: P.boolean,
        optional: true,
        named: true,
        aliases: ['ignoreEmpty'],
        about: 'Whether to leave out null and empty text. By default they stay.',
      },
    },
    returns: T.text,
    examples: [
      { formula: 'text_join("/", "N", [12, "b"])', result: '"N/12/b"' },
      { formula: 'text_join("/", true, "N", null, "b")', result: '"N/b"' },
    ],
    run({ delimiter, values, ignore_empty }) {
      const hasFlag = ignore_empty === undefined && typeof values[0] === 'boolean';
      const items = flatten(hasFlag ? values.slice(1) : values);
      const skips = hasFlag ? values[0] : ignore_empty;
      return joinValues(skips ? items.filter((item) => toText(item) !== '') : items, delimiter);
    },
  }),
  defineFunction({
    name: 'join',
    summary: 'The items of a list as one text.',
    parameters: {
      values: VALUES,
      separator: SEPARATOR,
      start: defaultText('', 'What goes before the first item.'),
      end: defaultText('', 'What goes after the last.'),
    },
    returns: T.text,
    examples: [{ formula: 'join(["A", "B", "C"], "-", "<", ">")', result: '"<A-B-C>"' }],
    run: ({ values, separator, start, end }) => enclose(values, separator, start, end),
  }),
  defineFunction({
    name: 'join_psv',
    summary: 'The items of a list as one text, with | between them.',
    parameters: { values: VALUES },
    returns: T.text,
    examples: [{ formula: 'join_psv(["A", "B", "C"])', result: '"A|B|C"' }],
    run: ({ values }) => enclose(values, '|', '', ''),
  }),
  enclosingJoin('join_bracket', 'square brackets', '[', ']'),
  enclosingJoin('join_curly', 'curly brackets', '{', '}'),
  defineFunction({
    name: 'repeat',
    summary: 'The text several times over.',
    parameters: {
      text: requiredText('The text to repeat.'),
      times: { type: Lenient.integer, about: '0 or less gives empty text.' },
      separator: defaultText('', 'What goes between the copies.'),
    },
    returns: T.text,
    examples: [{ formula: 'repeat("ab", 3, " ")', result: '"ab ab ab"' }],
    run({ text, times, separator }) {
      if (times <= 0) return '';
      checkTextLength(text.length * times + separator.length * (times - 1));
      return (text + separator).repeat(times - 1) + text;
    },
  }),
  defineFunction({
    name: 'text_split',
    summary: 'The pieces of a text between its delimiters.',
    parameters: {
      text: TO_SPLIT,
      delimiter: requiredText('Case matters. Empty text splits it into characters.'),
      ignore_empty: { type: P.boolean, default: true, about: 'Whether to leave out empty pieces.' },
    },
    returns: T.list(T.text),
    examples: [
      { formula: 'text_split("N//12", "/")', result: '["N", "12"]' },
      { formula: 'text_split("N//12", "/", false)', result: '["N", "", "12"]' },
    ],
    run({ text, delimiter, ignore_empty }, context) {
      if (text === null) return [];
      const pieces = delimiter === '' ? [...text] : splitText(text, delimiter, context);
      return ignore_empty ? pieces.filter((piece) => piece !== '') : pieces;
    },
  }),
  defineFunction({
    name: 'split',
    summary: 'The pieces of a text between its separators, empty ones included.',
    parameters: {
      text: TO_SPLIT,
      separator: defaultText('', 'Case is ignored. Null or empty text leaves the text whole.'),
      options: {
        type: P.record,
        optional: true,
        about: '`{trim: true}` trims each piece, and `{remove_blanks: true}` drops blank ones.',
      },
    },
    returns: T.list(T.text),
    examples: [
      {
        formula: 'split("oak AND ash and elm", "and", {trim: true})',
        result: '["oak", "ash", "elm"]',
      },
    ],
    run({ text, separator, options }, context) {
      const [trims, removesBlanks] = readSplitOptions(options);
      if (text === null) return [];
      const pieces = separator === '' ? [text] : splitIgnoringCase(text, separator, context);
      const kept = removesBlanks ? pieces.filter(isNotBlank) : pieces;
      return trims ? kept.map((piece) => piece.trim()) : kept;
    },
  }),
]);

function joinValues(values: List, separator: string): string {
  return joinText(values.map(toText), separator);
}

function enclose(values: Value, separator: string, start: string, end: string): string {
  return values === null ? '' : start + joinValues(toList(values), separator) + end;
}

function enclosingJoin(name: string, brackets: string, start: string, end: string) {
  return defineFunction({
    name,
    summary: `The items of a list as one text, in ${brackets}.`,
    parameters: { values: VALUES, separator: SEPARATOR },
    returns: T.text,
    examples: [{ formula: `${name}(["A", "B"], "; ")`, result: `"${start}A; B${end}"` }],
    run: ({ values, separator }) => enclose(values, separator, start, end),
  });
}

function readSplitOptions(options: RecordValue = new Map()): boolean[] {
  const unknown = [...options.keys()].find((key) => !SPLIT_OPTIONS.includes(key.toLowerCase()));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, SPLIT_OPTIONS) || ` Choose from: ${SPLIT_OPTIONS.join(', ')}.`;
    throw new FormulaError(`Unknown option ${quote(unknown)}.${hint}`);
  }
  return SPLIT_OPTIONS.map((name) => isTruthy(entryOf(options, name) ?? false));
}
