/** The number that the whole text spells, such as `-3.1` or `1e3`, or else null. */
export function readPlainNumber(text: string): number | null {
  const trimmed = text.trim();
  const number = PLAIN_NUMBER.test(trimmed) ? Number(trimmed) : NaN;
  return Number.isFinite(number) ? number : null;
}

export type DecimalMark = '.' | ',';

/** The first number in text such as `USD -1,495.50`, whatever surrounds it, or else null. */
export function readWrittenNumber(text: string, decimalMark?: DecimalMark): number | null {
  const start = text.search(/\d|(?<![\p{L}.,])[.,]\d/u);
  if (start < 0) return null;
  const rest = text.slice(start);
  const end = rest.search(END_OF_DIGITS);
  const digits = end < 0 ? rest : rest.slice(0, end);

  const parts = digits.split(decimalMark ?? guessDecimalMark(digits));
  if (parts.length > 2) return null;
  const exponent = /^e[+-]?\d+/i.exec(rest.slice(digits.length))?.[0] ?? '';
  const number = readPlainNumber(parts.map((part) => part.replace(/\D/g, '')).join('.') + exponent);
  if (!number) return number;

  const [before, after] = [text.slice(0, start), rest.slice(digits.length).trim()];
  const inBrackets = before.trimStart().startsWith('(') && after.endsWith(')');
  return inBrackets || /[-−]/.test(before) || after === '-' ? -number : number;
}

const PLAIN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A point or comma must lead to a digit, and a space or apostrophe to a group of three. */
const END_OF_DIGITS = /(?!\d|[.,]\d|[ '\u00a0\u202f]\d{3}(?!\d))/;

function guessDecimalMark(digits: string): DecimalMark {
  const [point, comma] = [digits.lastIndexOf('.'), digits.lastIndexOf(',')];
  if (point >= 0 && comma >= 0) return point > comma ? '.' : ',';
  // A point that repeats can only be grouping.
  return digits.indexOf('.') === point ? '.' : ',';
}
