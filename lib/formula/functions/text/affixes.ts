import { defineFunction, family } from '../../registry/declaration.ts';
import { T } from '../../types.ts';
import { isBlank, Lenient } from '../lenient.ts';
import { hasPrefix, hasSuffix } from './characters.ts';
import { defaultText, optionalText, requiredText } from './parameters.ts';

const TEXT = requiredText('The text to change.');
const WRAPPED = requiredText('Blank text comes back unchanged.');

const ENDS = {
  prefix: { has: hasPrefix, drop: (text: string, affix: string) => text.slice(affix.length) },
  suffix: {
    has: hasSuffix,
    drop: (text: string, affix: string) => text.slice(0, text.length - affix.length),
  },
};

export const affixFunctions = family('Text: prefixes and suffixes', [
  defineFunction({
    name: 'ensure_prefix',
    summary: 'The text with the prefix, which is added unless it is there.',
    parameters: {
      text: TEXT,
      prefix: defaultText('', 'One that differs only in case is respelt like this.'),
    },
    returns: T.text,
    examples: [{ formula: 'ensure_prefix(["17", "p-18"], "P-")', result: '["P-17", "P-18"]' }],
    run: ({ text, prefix }) => prefix + without('prefix', text, prefix),
  }),
  defineFunction({
    name: 'ensure_suffix',
    summary: 'The text with the suffix, which is added unless it is there.',
    parameters: {
      text: TEXT,
      suffix: defaultText('', 'One that differs only in case is respelt like this.'),
    },
    returns: T.text,
    examples: [{ formula: 'ensure_suffix(["11", "22KV"], "kV")', result: '["11kV", "22kV"]' }],
    run: ({ text, suffix }) => without('suffix', text, suffix) + suffix,
  }),
  removal('prefix', { repeats: false, result: '"x-7-x-x"' }),
  removal('prefix', { repeats: true, result: '"7-x-x"' }),
  removal('suffix', { repeats: false, result: '"x-x-7-x"' }),
  removal('suffix', { repeats: true, result: '"x-x-7"' }),
  defineFunction({
    name: 'wrap',
    summary: 'The text with something before and after it.',
    parameters: {
      text: WRAPPED,
      start: defaultText('', 'What goes before.'),
      end: optionalText('What goes after; by default the same as `start`.'),
    },
    returns: T.text,
    examples: [{ formula: 'wrap("spare", "(", ")")', result: '"(spare)"' }],
    run: ({ text, start, end = start }) => (isBlank(text) ? text : start + text + end),
  }),
  defineFunction({
    name: 'wrap_bracket',
    summary: 'The text in square brackets.',
    parameters: { text: WRAPPED },
    returns: T.text,
    examples: [{ formula: 'wrap_bracket("spare")', result: '"[spare]"' }],
    run: ({ text }) => (isBlank(text) ? text : `[${text}]`),
  }),
  defineFunction({
    name: 'unwrap',
    summary: 'The text without its wrapping, if it has both ends of it. It ignores case.',
    parameters: {
      text: TEXT,
      start: defaultText('', 'What comes before.'),
      end: optionalText('What comes after; by default the same as `start`.'),
    },
    returns: T.text,
    examples: [{ formula: 'unwrap(["*spare*", "*spare"], "*")', result: '["spare", "*spare"]' }],
    run({ text, start, end = start }) {
      const rest = text.slice(start.length);
      return hasPrefix(text, start) && hasSuffix(rest, end) ? ENDS.suffix.drop(rest, end) : text;
    },
  }),
]);

function without(end: keyof typeof ENDS, text: string, affix: string): string {
  return ENDS[end].has(text, affix) ? ENDS[end].drop(text, affix) : text;
}

function removal(
  end: keyof typeof ENDS,
  { repeats, result }: { repeats: boolean; result: string },
) {
  const name = `remove_${end}${repeats ? '_recurse' : ''}`;
  const { has, drop } = ENDS[end];
  return defineFunction({
    name,
    summary: `The text without its ${end}, removed ${repeats ? 'for as long as one is there' : 'once'}. It ignores case.`,
    parameters: {
      text: TEXT,
      affixes: {
        type: Lenient.texts,
        optional: true,
        aliases: [end],
        about: `One ${end} or a list of them. The first that fits is removed.`,
      },
    },
    returns: T.text,
    examples: [{ formula: `${name}("x-x-7-x-x", ["x-", "-x"])`, result }],
    run({ text, affixes = [] }, context) {
      const steps = affixes.reduce((sum, { length }) => sum + length + 1, 0);
      let rest = text;
      do {
        context.spend(steps);
        const found = affixes.find((affix) => affix !== '' && has(rest, affix));
        if (found === undefined) break;
        rest = drop(rest, found);
      } while (repeats);
      return rest;
    },
  });
}
