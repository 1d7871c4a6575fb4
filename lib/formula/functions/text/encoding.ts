import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import { lazily } from '../../maybe.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { T } from '../../types.ts';
import { defaultText, requiredText } from './parameters.ts';

const withEntities = lazily(async () => (await import('he')).default);
const withCrypto = lazily(() => import('node:crypto'));

export const encodingFunctions = family('Text: encodings', [
  defineFunction({
    name: 'html_encode',
    summary: 'The text with HTML entities for markup characters and those outside ASCII.',
    parameters: { text: requiredText('Plain text.') },
    returns: T.text,
    examples: [{ formula: 'html_encode("gap < 2 & 40°")', result: '"gap &lt; 2 &amp; 40&deg;"' }],
    run: ({ text }) => withEntities((he) => he.encode(text, { useNamedReferences: true })),
  }),
  defineFunction({
    name: 'html_decode',
    summary: 'The text with each HTML entity turned back into its character.',
    parameters: { text: requiredText('Text with named or numbered entities.') },
    returns: T.text,
    examples: [{ formula: 'html_decode("40&deg; &#38; rising")', result: '"40° & rising"' }],
    run: ({ text }) => withEntities((he) => he.decode(text)),
  }),
  defineFunction({
    name: 'url_encode',
    summary: 'A whole URL, percent-encoded. Its own punctuation, such as ? & = and /, stays.',
    parameters: { text: requiredText('A URL. To put a value into one, use `make_url`.') },
    returns: T.text,
    examples: [{ formula: 'url_encode("/find?q=old pole")', result: '"/find?q=old%20pole"' }],
    run: ({ text }) => encodeURI(wellFormed(text)),
  }),
  defineFunction({
    name: 'url_decode',
    summary: 'The text with its percent-encoding undone.',
    parameters: { text: requiredText('A URL or a part of one.') },
    returns: T.text,
    examples: [{ formula: 'url_decode("oak%20%26%20ash")', result: '"oak & ash"' }],
    run({ text }) {
      try {
        return decodeURIComponent(text);
      } catch {
        throw new FormulaError(`${quote(text)} has a % that does not encode a UTF-8 character.`);
      }
    },
  }),
  defineFunction({
    name: 'hash_md5',
    summary: 'The MD5 digest of a text in UTF-8, in hexadecimal. It suits keys, not secrets.',
    parameters: { text: defaultText('', 'Null counts as empty text.') },
    returns: T.text,
    examples: [{ formula: 'hash_md5("abc")', result: '"900150983cd24fb0d6963f7d28e17f72"' }],
    run: ({ text }) => withCrypto(({ createHash }) => createHash('md5').update(text).digest('hex')),
  }),
]);

/** Percent-encoding throws on half of a surrogate pair, so that becomes U+FFFD as it does in files. */
export const wellFormed = (text: string): string => text.replace(/\p{Cs}/gu, '\ufffd');
