import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import { limitError } from '../../limits.ts';
import { lazily, type Maybe } from '../../maybe.ts';

/** Writes a number by a numeral.js pattern, or in the 'us' or 'eu' style with all its decimals. */
export function formatNumber(value: number, pattern: string): Maybe<string> {
  if (!Number.isFinite(value)) throw new FormulaError(`${value} cannot be written by a pattern.`);
  const style = pattern.trim().toLowerCase() || 'us';
  if (style === 'us' || style === 'eu') {
    const text = (value || 0).toLocaleString('en-US', { maximumSignificantDigits: 21 });
    return style === 'us' ? text : text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  }
  if (pattern.length > LONGEST_PATTERN) {
    throw limitError('The number pattern is too long', LONGEST_PATTERN, 'characters');
  }
  if (!PATTERN.test(pattern) || !pattern.includes('0')) {
    throw new FormulaError(
      `${quote(pattern)} is not a number pattern, such as "0,0.00", "us" or "eu".`,
    );
  }
  return withNumeral((numeral) => {
    // numeral writes 999,999 by "0.0 a" as "1.0 k"; without the space it rightly moves on to "m".
    const text = numeral(value).format(pattern.replace(' a', 'a'), roundHalfAwayFromZero);
    if (/NaN|Infinity/.test(text) || (text.includes('e+') && !/e[+-]/.test(pattern))) {
      throw new FormulaError(`${value} is too large for ${quote(pattern)}. Try "0.00e+0".`);
    }
    return pattern.includes(' a') ? text.replace(/(?<=\d)[kmbt]/, ' $&') : text;
  });
}

const LONGEST_PATTERN = 60;

/** numeral would drop any other character without a word, or count it as a decimal place. */
const PATTERN = /^(?:[0,.[\]()+\-$%: o]|a[kmbt]?|i?b|e[+-]|BPS)+$/;

const withNumeral = lazily(async () => (await import('numeral')).default);

/** numeral passes text such as "1.5e-7e+2", with a second exponent that `Math.round` cannot read. */
function roundHalfAwayFromZero(shifted: number | string): number {
  const [digits, ...exponents] = String(shifted).split('e');
  const value = Number(`${digits}e${exponents.reduce((sum, each) => sum + Number(each), 0)}`);
  return Math.sign(value) * Math.round(Math.abs(value));
}
