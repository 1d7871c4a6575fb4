import { checkTextLength } from '../../limits.ts';
import { defineFunction, family, type Example } from '../../registry/declaration.ts';
import { T, withoutConstant } from '../../types.ts';
import { Lenient } from '../lenient.ts';
import { countCharacters, sliceCharacters } from './characters.ts';
import { defaultText, nullableText, requiredText } from './parameters.ts';

export const caseAndSpaceFunctions = family('Text: case, spaces and padding', [
  defineFunction({
    name: 'lower',
    aliases: ['lower_case'],
    summary: 'The text in lower case.',
    parameters: { text: requiredText('The text to change.') },
    returns: T.text,
    examples: [{ formula: 'lower(["ACSR", "Aac"])', result: '["acsr", "aac"]' }],
    run: ({ text }) => text.toLowerCase(),
  }),
  defineFunction({
    name: 'upper',
    aliases: ['upper_case'],
    summary: 'The text in upper case.',
    parameters: { text: requiredText('The text to change.') },
    returns: T.text,
    examples: [{ formula: 'upper("feeder 7b")', result: '"FEEDER 7B"' }],
    run: ({ text }) => text.toUpperCase(),
  }),
  textChange(
    'capital_case',
    'The text with its first character in upper case and the rest in lower case.',
    { formula: 'capital_case("sPOTTED GUM")', result: '"Spotted gum"' },
    (text) => sliceCharacters(text, 0, 1).toUpperCase() + sliceCharacters(text, 1).toLowerCase(),
  ),
  textChange(
    'trim',
    'The text without white space at either end.',
    { formula: 'trim("  P 12 ")', result: '"P 12"' },
    (text) => text.trim(),
  ),
  textChange(
    'trim_start',
    'The text without white space at its start.',
    { formula: 'trim_start("  P 12 ")', result: '"P 12 "' },
    (text) => text.trimStart(),
  ),
  textChange(
    'trim_end',
    'The text without white space at its end.',
    { formula: 'trim_end("  P 12 ")', result: '"  P 12"' },
    (text) => text.trimEnd(),
  ),
  textChange(
    'trim_to_null',
    'The trimmed text, or null when nothing is left.',
    { formula: 'trim_to_null([" oak ", "  "])', result: '["oak", null]' },
    (text) => text.trim() || null,
  ),
  defineFunction({
    name: 'trim_to_blank',
    summary: 'The trimmed text, or empty text for null.',
    parameters: { text: nullableText('The text to trim.') },
    returns: T.text,
    examples: [{ formula: 'trim_to_blank([" oak ", null])', result: '["oak", ""]' }],
    run: ({ text }) => text?.trim() ?? '',
  }),
  textChange(
    'normalize_ws',
    'The trimmed text, with one space for each run of white space.',
    { formula: 'normalize_ws(" cross \\t arm ")', result: '"cross arm"' },
    (text) => text.replace(/\s+/g, ' ').trim(),
  ),
  padding('pad_start', 'at its start', '"00042"', (missing) => missing),
  padding('pad_end', 'at its end', '"42000"', () => 0),
  padding('pad', 'at both ends, with an odd character going to the end', '"04200"', (missing) =>
    Math.floor(missing / 2),
  ),
]);

function textChange(
  name: string,
  summary: string,
  example: Example,
  change: (text: string) => string | null,
) {
  return defineFunction({
    name,
    summary,
    parameters: {
      text: { type: Lenient.single, about: 'Anything but text comes back unchanged.' },
    },
    returns: ({ text }) => withoutConstant(text),
    examples: [example],
    run: ({ text }) => (typeof text === 'string' ? change(text) : text),
  });
}

function padding(name: string, where: string, result: string, before: (missing: number) => number) {
  return defineFunction({
    name,
    summary: `The text, filled out to a length ${where}.`,
    parameters: {
      text: requiredText('Text that is long enough already is not cut.'),
      size: { type: Lenient.integer, default: 0, about: 'The length to reach.' },
      chars: defaultText(' ', 'The filling, repeated as far as it is needed.'),
    },
    returns: T.text,
    examples: [{ formula: `${name}(42, 5, "0")`, result }],
    run({ text, size, chars }) {
      const missing = size - countCharacters(text);
      if (missing <= 0 || chars === '') return text;
      checkTextLength(size);
      const fill = (count: number) =>
        sliceCharacters(chars.repeat(Math.ceil(count / countCharacters(chars))), 0, count);
      return fill(before(missing)) + text + fill(missing - before(missing));
    },
  });
}
