import { defineFunction, family, type Dialect } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T, type Type } from '../../types.ts';
import { toText } from '../../values/text.ts';
import { isList } from '../../values/value.ts';
import { isNotBlank, Lenient, toList } from '../lenient.ts';
import { finderIn } from '../records/likeness.ts';
import { countCharacters, foldCase, hasPrefix, hasSuffix, offsetOf } from './characters.ts';
import { CASE_SENSITIVE, nullableText } from './parameters.ts';
import { findText, holdsText, splitText } from './searching.ts';

const SEARCHED = nullableText('The text to search. Null holds nothing.');

export const matchingFunctions = family('Text: searching', [
  defineFunction({
    name: 'contains',
    summary:
      'Whether the text holds the whole pattern. In the records dialect the text comes first.',
    parameters: {
      pattern: nullableText('The characters to look for, as they are.'),
      text: SEARCHED,
      is_case_sensitive: CASE_SENSITIVE,
    },
    dialects: { records: ['text', 'pattern', 'is_case_sensitive'] },
    returns: T.boolean,
    examples: [
      { formula: 'contains("gum", "Spotted Gum")', result: 'true' },
      { formula: 'contains(text: "Spotted Gum", pattern: "oak")', result: 'false' },
    ],
    warning: ({ pattern, text }, { dialect, named }) =>
      !named && looksSwapped(pattern, text) ? swappedWarning(dialect) : undefined,
    run({ pattern, text, is_case_sensitive }, context) {
      if (pattern === null || text === null) return false;
      return is_case_sensitive
        ? holdsText(text, pattern, context)
        : holdsText(foldCase(text), foldCase(pattern), context);
    },
  }),
  defineFunction({
    name: 'match',
    summary: 'Whether the text holds every word of the pattern, in any order.',
    parameters: {
      pattern: nullableText(
        'Words with white space between them. Each may be part of a longer word.',
      ),
      text: SEARCHED,
      is_case_sensitive: CASE_SENSITIVE,
    },
    returns: T.boolean,
    examples: [{ formula: 'match("pole steel", "Steel strain pole")', result: 'true' }],
    run({ pattern, text, is_case_sensitive }, context) {
      if (pattern === null || text === null) return false;
      const searched = is_case_sensitive ? text : foldCase(text);
      return (is_case_sensitive ? pattern : foldCase(pattern))
        .split(/\s+/)
        .every((word) => holdsText(searched, word, context));
    },
  }),
  defineFunction({
    name: 'contains_any',
    summary:
      'Whether a text holds any of some texts, or a list any of some items. It ignores case.',
    parameters: {
      input: { type: P.any, about: 'Text to search, or a list whose items are compared whole.' },
      matches: { type: P.any, about: 'One thing to look for, or a list of them.' },
    },
    returns: T.boolean,
    examples: [
      { formula: 'contains_any("Leaning pole", ["rot", "lean"])', result: 'true' },
      { formula: 'contains_any(["leaning", "split"], "lean")', result: 'false' },
    ],
    run({ input, matches: wanted }, context) {
      if (input === null) return false;
      const present = toList(wanted).filter((each) => each !== null);
      if (isList(input)) {
        const placeOf = finderIn(input, context);
        return present.some((each) => placeOf(each) !== undefined);
      }
      const searched = foldCase(toText(input));
      return present.some((each) => holdsText(searched, foldCase(toText(each)), context));
    },
  }),
  defineFunction({
    name: 'contains_whitespaces',
    summary: 'Whether the text holds a space, tab, line break or other white space.',
    parameters: { text: SEARCHED },
    returns: T.boolean,
    examples: [{ formula: 'contains_whitespaces(["P 1", "P1"])', result: '[true, false]' }],
    run: ({ text }) => /\s/.test(text ?? ''),
  }),
  defineFunction({
    name: 'starts_with',
    aliases: ['starts_with_any'],
    summary: 'Whether the text starts with any of the prefixes. It ignores case.',
    parameters: {
      text: SEARCHED,
      prefixes: { type: Lenient.texts, variadic: true, about: 'A blank one never matches.' },
    },
    returns: T.boolean,
    examples: [{ formula: 'starts_with("TX-204", "sw-", "tx-")', result: 'true' }],
    run: ({ text, prefixes }) =>
      prefixes.flat().some((prefix) => isNotBlank(prefix) && hasPrefix(text ?? '', prefix)),
  }),
  defineFunction({
    name: 'ends_with',
    summary: 'Whether one of the suffixes closes the text. It ignores case.',
    parameters: {
      text: SEARCHED,
      suffixes: { type: Lenient.texts, variadic: true, about: 'A blank one never matches.' },
    },
    returns: T.boolean,
    examples: [{ formula: 'ends_with("tile.LAZ", [".las", ".laz"])', result: 'true' }],
    run: ({ text, suffixes }) =>
      suffixes.flat().some((suffix) => isNotBlank(suffix) && hasSuffix(text ?? '', suffix)),
  }),
  defineFunction({
    name: 'index_of',
    summary: 'Where a text first occurs in another, from 0, or -1 if nowhere. It ignores case.',
    parameters: {
      text: SEARCHED,
      search: nullableText('The text to find.'),
      start: { type: Lenient.integer, default: 0, about: 'The position to search from.' },
    },
    returns: T.number,
    examples: [{ formula: 'index_of("A-B-C", "-", 2)', result: '3' }],
    run({ text, search, start }, context) {
      if (text === null || search === null) return -1;
      const at = findText(foldCase(text), foldCase(search), context, offsetOf(text, start));
      return at < 0 ? -1 : countCharacters(text.slice(0, at));
    },
  }),
  defineFunction({
    name: 'count_matches',
    summary: 'How often a text occurs in another, without overlaps. Case matters here.',
    parameters: { text: SEARCHED, search: nullableText('Empty text occurs 0 times.') },
    returns: T.number,
    examples: [{ formula: 'count_matches("LV, HV, lv, LV", "LV")', result: '2' }],
    run: ({ text, search }, context) =>
      text && search ? splitText(text, search, context).length - 1 : 0,
  }),
]);

/** A pattern is usually spelt out and a text usually is not; and a pattern is the shorter. */
function looksSwapped({ constant: pattern }: Type, { constant: text }: Type): boolean {
  if (typeof text !== 'string') return false;
  if (pattern === undefined) return true;
  return (
    typeof pattern === 'string' &&
    pattern.length > text.length &&
    foldCase(pattern).includes(foldCase(text))
  );
}

function swappedWarning(dialect: Dialect): string {
  const order = dialect === 'records' ? 'text, pattern' : 'pattern, text';
  return (
    `The arguments look swapped: in the ${dialect} dialect it is contains(${order}). ` +
    'Name them, as in contains(pattern: "a", text: name), to mean the same in both dialects.'
  );
}
