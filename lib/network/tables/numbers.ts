type Mark = '.' | ',';

export interface NumberStyle {
  decimal: Mark;
  /** Whether the other mark is known to group thousands. If not, `1,234` has two readings. */
  certain: boolean;
}

export interface WrittenNumber {
  /** One value, or both readings of an ambiguous one. */
  values: number[];
  /** What follows the number, such as a unit. */
  suffix: string;
  /** The decimal mark, where the text alone shows which it is. */
  mark?: Mark;
}

/** Reads a number in any of the ways that spreadsheets write one. */
export function readNumber(text: string, style: NumberStyle): WrittenNumber | undefined {
  const parts = NUMBER.exec(narrow(text));
  if (!parts) return undefined;
  const [, sign, body = '', exponent = '', suffix = ''] = parts;
  const valueOf = (digits: string) =>
    Number(`${sign && sign !== '+' ? '-' : ''}${digits}${exponent}`);
  if (/^\d+$/.test(body)) return { values: [valueOf(body)], suffix };
  if (!exponent && /^[1-9]\d{0,2}[.,]\d{3}$/.test(body)) {
    const decimal = valueOf(body.replace(',', '.'));
    if (body.includes(style.decimal)) return { values: [decimal], suffix };
    const grouped = valueOf(body.replace(/[.,]/, ''));
    return { values: style.certain ? [grouped] : [decimal, grouped], suffix };
  }
  for (const [mark, form] of FORMS) {
    const { whole, fraction } = form.exec(body)?.groups ?? {};
    if (whole === undefined || !(whole || fraction)) continue;
    const values = [valueOf(`${whole.replace(/\D/g, '')}.${fraction ?? ''}`)];
    return /[.,]/.test(body) ? { values, suffix, mark } : { values, suffix };
  }
  return undefined;
}

/** The style that a sample of cells shows, or the `usual` one where they show none. */
export function numberStyleOf(cells: Iterable<unknown>, usual: Mark, stated?: Mark): NumberStyle {
  if (stated) return { decimal: stated, certain: true };
  const seen = { '.': 0, ',': 0 };
  for (const cell of cells) {
    if (typeof cell !== 'string') continue;
    const number = readNumber(cell, { decimal: usual, certain: false });
    if (number?.mark && /^[\p{L}°/]{0,4}$/u.test(number.suffix)) seen[number.mark]++;
  }
  if (seen['.'] === seen[',']) return { decimal: usual, certain: false };
  const decimal = seen['.'] > seen[','] ? '.' : ',';
  return { decimal, certain: Math.min(seen['.'], seen[',']) === 0 };
}

export function describeAmbiguity({ values }: WrittenNumber): string {
  return `may be ${values.join(' or ')}. Set this file's decimal to "." or ",".`;
}

/** What databases and people write in a column of numbers for "none". */
export function meansEmpty(text: string): boolean {
  return /^(<?null>?|\\N|n\/?a|nan|none|[-–—])$/i.test(text);
}

/** East Asian keyboards type digits and brackets at full width. */
export const narrow = (text: string): string =>
  text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));

const NUMBER =
  /^([-+−–])?([\d.,](?:[\d.,]|[ \u00a0\u202f\u2009'’](?=\d{3})){0,40})([eE][-+]?\d{1,3})?\s{0,4}([^\d\s.,].{0,30})?$/;

/** Digits are grouped in threes by one separator, or in the Indian way. */
const FORMS: [Mark, RegExp][] = [
  [
    '.',
    /^(?<whole>\d*|[1-9]\d{0,2}(?:(?:,\d{3})+|(?:[\s'’]\d{3})+|(?:,\d\d)+,\d{3}))(?:\.(?<fraction>\d*))?$/,
  ],
  [',', /^(?<whole>\d*|[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:[\s'’]\d{3})+))(?:,(?<fraction>\d+))?$/],
];
