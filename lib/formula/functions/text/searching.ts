// Every search of one text for another goes through here, since one can take their lengths' product.
import type { Context } from '../../evaluate/context.ts';
import { foldCase } from './characters.ts';

export function holdsText(text: string, wanted: string, context: Context): boolean {
  return findText(text, wanted, context) >= 0;
}

/** The UTF-16 offset of the first occurrence, or -1. */
export function findText(text: string, wanted: string, context: Context, from = 0): number {
  spendOnSearch(text, wanted, context);
  return text.indexOf(wanted, from);
}

/** The pieces of `text` between the occurrences of `separator`, which must not be empty. */
export function splitText(text: string, separator: string, context: Context): string[] {
  spendOnSearch(text, separator, context);
  const pieces = text.split(separator);
  context.spend(pieces.length);
  return pieces;
}

export function splitIgnoringCase(text: string, separator: string, context: Context): string[] {
  let at = 0;
  return splitText(foldCase(text), foldCase(separator), context).map(({ length }) => {
    const piece = text.slice(at, at + length);
    at += length + separator.length;
    return piece;
  });
}

/** Counts the worst case beforehand, because a search cannot be stopped once it has begun. */
export function spendOnSearch(text: string, wanted: string, context: Context): void {
  const places = Math.max(0, text.length - wanted.length + 1);
  context.spend((places * (wanted.length + COMPARISONS_TO_START)) / COMPARISONS_IN_A_STEP);
}

const COMPARISONS_IN_A_STEP = 64;
const COMPARISONS_TO_START = 4;
