import { didYouMean } from '../../../suggest.ts';
import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import { lazily, andThen, type Maybe } from '../../maybe.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T } from '../../types.ts';
import { toText } from '../../values/text.ts';
import { entryOf, type RecordValue } from '../../values/value.ts';
import { Lenient } from '../lenient.ts';
import { StyledText, styledTextType } from './styled-text.ts';

const COLOUR = {
  type: P.either(P.text, P.record),
  about:
    'A CSS colour name; 3, 6 or 8 hexadecimal digits, with or without #; or `{r, g, b}`, each from 0 to 255.',
} as const;

export const colourFunctions = family('Colours and links', [
  defineFunction({
    name: 'colored_text',
    summary: 'Text with a colour for display. In files it is plain text.',
    parameters: {
      color: { ...COLOUR, nulls: 'accept' },
      text: { type: Lenient.single, about: 'Any value, or a link.' },
    },
    returns: styledTextType,
    examples: [{ formula: 'colored_text("crimson", "Too close").color', result: '"dc143c"' }],
    run({ color, text }) {
      const content = text instanceof StyledText ? text : { text: toText(text) };
      // A missing colour must not blank the words, which may be a warning.
      if (color === null) return new StyledText(content);
      return andThen(hexOf(color), (hex) => new StyledText({ ...content, color: hex }));
    },
  }),
  defineFunction({
    name: 'color_to_hex',
    summary: 'A colour as six hexadecimal digits without #, or eight if it has an opacity.',
    parameters: { color: COLOUR },
    returns: T.text,
    examples: [
      { formula: 'color_to_hex("teal")', result: '"008080"' },
      { formula: 'color_to_hex({r: 255, g: 160, b: 0})', result: '"ffa000"' },
    ],
    run: ({ color }) => hexOf(color),
  }),
]);

const withNames = lazily(async () => new Map(Object.entries((await import('color-name')).default)));

function hexOf(colour: string | RecordValue): Maybe<string> {
  if (typeof colour !== 'string') return digitsOf(channelsOf(colour));
  const name = colour.trim().toLowerCase();
  const [, digits] = /^#?([\da-f]{3}|[\da-f]{6}|[\da-f]{8})$/.exec(name) ?? [];
  if (digits) return digits.length === 3 ? digits.replace(/./g, '$&$&') : digits;
  return withNames((names) => {
    const channels = names.get(name);
    if (channels) return digitsOf(channels);
    const hint = didYouMean(name, names.keys()) || ' Give a CSS colour name or hexadecimal digits.';
    throw new FormulaError(`Unknown colour ${quote(colour)}.${hint}`);
  });
}

function channelsOf(colour: RecordValue): number[] {
  return ['red', 'green', 'blue'].map((name) => {
    const level = entryOf(colour, name.charAt(0)) ?? entryOf(colour, name);
    if (typeof level === 'number' && level >= 0 && level <= 255) return Math.round(level);
    throw new FormulaError(`The colour needs ${name.charAt(0)}, a number from 0 to 255.`);
  });
}

function digitsOf(channels: readonly number[]): string {
  return channels.map((level) => level.toString(16).padStart(2, '0')).join('');
}
