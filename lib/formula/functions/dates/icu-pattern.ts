import { FormulaError } from '../../errors.ts';

/** The luxon pattern that reads the same text as an ICU one. */
export function luxonPatternOf(icuPattern: string): string {
  return icuPattern.replace(/'[^']*'|([A-Za-z])\1*/g, (run: string, letter?: string) => {
    if (letter === undefined) return run;
    // ICU wants the T of an ISO time in quotes, but it is commonly written bare.
    if (run === 'T') return "'T'";
    const widths = TOKENS[letter];
    if (!widths) {
      throw new FormulaError(
        `"${run}" is not a code that a time can be read by; put literal letters in single quotes.`,
      );
    }
    return widths[Math.min(run.length, widths.length) - 1]!;
  });
}

/** For each ICU letter, luxon's token by the number of repeats; the last serves for more. */
const TOKENS: Record<string, readonly string[]> = {
  G: ['G', 'G', 'G', 'GG', 'GGGGG'],
  y: ['y', 'yy', 'y', 'yyyy', 'yyyyy'],
  u: ['y', 'y', 'y', 'yyyy', 'yyyyy'],
  Y: ['kkkk', 'kk', 'kkkk'],
  Q: ['q', 'qq'],
  M: ['M', 'MM', 'MMM', 'MMMM'],
  L: ['M', 'MM', 'MMM', 'MMMM'],
  w: ['W', 'WW'],
  d: ['d', 'dd'],
  D: ['o', 'o', 'ooo'],
  E: ['EEE', 'EEE', 'EEE', 'EEEE'],
  e: ['E', 'E', 'EEE', 'EEEE'],
  a: ['a'],
  h: ['h', 'hh'],
  H: ['H', 'HH'],
  m: ['m', 'mm'],
  s: ['s', 'ss'],
  S: ['u'],
  Z: ['ZZ'],
  X: ['ZZ'],
  x: ['ZZ'],
  O: ['ZZ'],
  z: ['ZZ'],
  V: ['z'],
};
