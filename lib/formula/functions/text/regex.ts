import type { Matcher } from 're2js';
import { checkTextLength } from '../../limits.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { T } from '../../types.ts';
import { joinText } from './characters.ts';
import {
  CASE_SENSITIVE,
  defaultText,
  nullableText,
  optionalText,
  requiredText,
} from './parameters.ts';
import { withMatcher } from './regex-engine.ts';

export const regexFunctions = family('Text: regular expressions', [
  defineFunction({
    name: 'regex_match',
    summary:
      'The groups of the first match, or the whole match if the pattern has no groups. No match gives an empty list.',
    parameters: {
      pattern: { ...requiredText('A regular expression.'), aliases: ['regex', 'regex_pattern'] },
      text: nullableText('The text to search. Null holds no match.'),
      is_case_sensitive: CASE_SENSITIVE,
    },
    returns: T.list(T.text),
    examples: [
      { formula: 'regex_match("([a-z]+)-([0-9]+)", "at TX-204")', result: '["TX", "204"]' },
    ],
    run({ pattern, text, is_case_sensitive: caseSensitive }, context) {
      if (text === null) return [];
      return withMatcher({ pattern, text, caseSensitive }, context, (matcher) => {
        if (!matcher.find()) return [];
        const length = matcher.groupCount();
        if (length === 0) return [matcher.group(0)];
        return Array.from({ length }, (_, index) => matcher.group(index + 1) ?? '');
      });
    },
  }),
  defineFunction({
    name: 'replace_regex',
    summary: 'The text with every match of a regular expression replaced.',
    parameters: {
      text: requiredText('The text to change.'),
      pattern: { ...optionalText('Null changes nothing.'), aliases: ['regex'] },
      substitution: defaultText(
        '',
        '`$1` or `$<name>` is a group, `$&` the match and `$$` a dollar sign.',
      ),
      is_case_sensitive: CASE_SENSITIVE,
    },
    returns: T.text,
    examples: [
      { formula: 'replace_regex("TX-204", "([a-z]+)-([0-9]+)", "$2/$1")', result: '"204/TX"' },
    ],
    run({ text, pattern, substitution, is_case_sensitive: caseSensitive }, context) {
      if (pattern === undefined) return text;
      return withMatcher({ pattern, text, caseSensitive }, context, (matcher) => {
        const parts = substitution.split(REFERENCE);
        let [result, from] = ['', 0];
        while (matcher.find()) {
          context.spend(parts.length);
          const filled = parts.map((part, index) =>
            index % 2 === 0 ? part : resolve(part, matcher),
          );
          result += text.slice(from, matcher.start()) + joinText(filled, '');
          checkTextLength(result.length);
          from = matcher.end();
        }
        return result + text.slice(from);
      });
    },
  }),
  defineFunction({
    name: 'split_regex',
    summary: 'The pieces of a text between the matches of a regular expression.',
    parameters: {
      text: nullableText('The text to split. Null gives an empty list.'),
      pattern: { ...optionalText('Null leaves the text whole.'), aliases: ['separator'] },
      is_case_sensitive: CASE_SENSITIVE,
    },
    returns: T.list(T.text),
    examples: [
      { formula: 'split_regex("oak; ash,elm", "[;,] *")', result: '["oak", "ash", "elm"]' },
    ],
    run({ text, pattern, is_case_sensitive: caseSensitive }, context) {
      if (text === null) return [];
      if (pattern === undefined) return [text];
      return withMatcher({ pattern, text, caseSensitive }, context, (matcher) => {
        const pieces: string[] = [];
        let from = 0;
        while (matcher.find() && matcher.start() < text.length) {
          // An empty match splits between characters, but makes no empty piece.
          if (matcher.end() === from) continue;
          pieces.push(text.slice(from, matcher.start()));
          from = matcher.end();
        }
        return [...pieces, text.slice(from)];
      });
    },
  }),
]);

const REFERENCE = /\$(\$|&|[1-9]\d?|<\w{1,100}>)/;

/** A reference to a group that the pattern lacks stays as it was typed. */
function resolve(reference: string, matcher: Matcher): string {
  if (reference === '$') return '$';
  if (reference === '&') return matcher.group(0) ?? '';
  if (reference.startsWith('<')) {
    const name = reference.slice(1, -1);
    return Object.hasOwn(matcher.namedGroups, name) ? (matcher.group(name) ?? '') : `$${reference}`;
  }
  const digits = Number(reference) <= matcher.groupCount() ? reference : reference.slice(0, 1);
  if (Number(digits) > matcher.groupCount()) return `$${reference}`;
  return (matcher.group(Number(digits)) ?? '') + reference.slice(digits.length);
}
