import type { Context } from '../../evaluate/context.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T } from '../../types.ts';
import { weigh } from '../../values/size.ts';
import { toText } from '../../values/text.ts';
import type { List } from '../../values/value.ts';
import { Lenient } from '../lenient.ts';
import { joinText } from './characters.ts';
import { CASE_SENSITIVE, defaultText, requiredText } from './parameters.ts';
import { splitIgnoringCase, splitText } from './searching.ts';

const TEXT = requiredText('The text to change.');
const MATCH = defaultText('', 'The characters to replace. Null or empty text changes nothing.');
const SUBSTITUTION = defaultText('', 'What takes their place, as it is; by default nothing.');

const TIMES = {
  type: Lenient.integer,
  default: -1,
  about:
    'The most passes over the text. By default, or if negative, it goes on until nothing changes.',
} as const;

const pairsParameter = (odd: string) =>
  ({
    type: P.list,
    optional: true,
    about: `Each text to find, followed by its replacement. ${odd}`,
  }) as const;

export const replacingFunctions = family('Text: replacing', [
  defineFunction({
    name: 'replace',
    summary: 'The text with every occurrence of one text replaced by another.',
    parameters: {
      text: TEXT,
      match: { ...MATCH, aliases: ['search'] },
      substitution: SUBSTITUTION,
      is_case_sensitive: CASE_SENSITIVE,
    },
    returns: T.text,
    examples: [
      {
        formula: 'replace("Wood pole, wood arm", "wood", "steel")',
        result: '"steel pole, steel arm"',
      },
      { formula: 'replace("Mm", "m", "", is_case_sensitive: true)', result: '"M"' },
    ],
    run: ({ text, match, substitution, is_case_sensitive }, context) =>
      replaceAll(text, [match, substitution], context, is_case_sensitive),
  }),
  defineFunction({
    name: 'replace_recurse',
    summary: 'Replaces again and again, so that new occurrences are replaced too. It ignores case.',
    parameters: { text: TEXT, match: MATCH, substitution: SUBSTITUTION, times: TIMES },
    returns: T.text,
    examples: [{ formula: 'replace_recurse("a-----b", "--", "-")', result: '"a-b"' }],
    run: ({ text, match, substitution, times }, context) =>
      replaceInPasses(text, [[match, substitution]], times, context),
  }),
  defineFunction({
    name: 'replace_any',
    summary: 'Makes several replacements, one after another. It ignores case.',
    parameters: { text: TEXT, pairs: pairsParameter('A list of odd length changes nothing.') },
    returns: T.text,
    examples: [
      {
        formula: 'replace_any("OH xing", ["oh", "Overhead", "xing", "crossing"])',
        result: '"Overhead crossing"',
      },
    ],
    run: ({ text, pairs = [] }, context) =>
      pairs.length % 2 === 0 ? replaceInPasses(text, replacementsOf(pairs), 1, context) : text,
  }),
  defineFunction({
    name: 'replace_any_recurse',
    summary: 'Makes several replacements, again and again. It ignores case.',
    parameters: { text: TEXT, pairs: pairsParameter('An odd last item is ignored.'), times: TIMES },
    returns: T.text,
    examples: [{ formula: 'replace_any_recurse("a_-_b", ["_", "-", "--", "-"])', result: '"a-b"' }],
    run: ({ text, pairs = [], times }, context) =>
      replaceInPasses(text, replacementsOf(pairs), times, context),
  }),
  defineFunction({
    name: 'replace_whitespace',
    summary: 'The text with each white-space character replaced.',
    parameters: { text: TEXT, substitution: SUBSTITUTION },
    returns: T.text,
    examples: [
      { formula: 'replace_whitespace("north ring main", "_")', result: '"north_ring_main"' },
    ],
    run: ({ text, substitution }) => joinText(text.split(/\s/), substitution),
  }),
  defineFunction({
    name: 'extract_digits',
    summary: 'The digits 0 to 9 of a text, as text.',
    parameters: { text: requiredText('The text to take them from.') },
    returns: T.text,
    examples: [{ formula: 'extract_digits("P-04/17b")', result: '"0417"' }],
    run: ({ text }) => text.replace(/\D+/g, ''),
  }),
]);

type Replacement = readonly [match: string, substitution: string];

/** What a pass costs however short the text, so that an endless cycle soon meets the limit. */
const STEPS_PER_PASS = 100;

function replaceAll(
  text: string,
  [match, substitution]: Replacement,
  context: Context,
  caseSensitive = false,
) {
  if (match === '') return text;
  const split = caseSensitive ? splitText : splitIgnoringCase;
  return joinText(split(text, match, context), substitution);
}

function replaceInPasses(
  text: string,
  replacements: Replacement[],
  times: number,
  context: Context,
) {
  let current = text;
  for (let pass = 0; pass !== times; pass++) {
    const before = current;
    for (const replacement of replacements) {
      context.spend(STEPS_PER_PASS + current.length + weigh(replacement));
      current = replaceAll(current, replacement, context);
    }
    if (current === before) break;
  }
  return current;
}

function replacementsOf(pairs: List): Replacement[] {
  return Array.from({ length: Math.floor(pairs.length / 2) }, (_, index) => [
    toText(pairs[2 * index]!),
    toText(pairs[2 * index + 1]!),
  ]);
}
