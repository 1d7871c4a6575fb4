// Positions and lengths count Unicode code points, so that no function cuts a character in half.
import { checkTextLength } from '../../limits.ts';

export function countCharacters(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let at = 0; at < text.length; at += widthAt(text, at)) count++;
  return count;
}

/** As `String.slice`: a negative position counts from the end. */
export function sliceCharacters(text: string, start: number, end = Infinity): string {
  if (!SURROGATE.test(text)) return text.slice(start, end);
  const count = countCharacters(text);
  const offset = (position: number) => offsetOf(text, position < 0 ? count + position : position);
  return text.slice(offset(start), offset(end));
}

/** The UTF-16 offset of the character at `position`, kept within the text. */
export function offsetOf(text: string, position: number): number {
  let at = 0;
  for (let passed = 0; passed < position && at < text.length; passed++) at += widthAt(text, at);
  return at;
}

/**
 * Lower case that keeps every offset, so that a place found in the result holds in the original.
 * `toLowerCase` alone lengthens the dotted capital I and spells sigma by its place in the word.
 */
export function foldCase(text: string): string {
  return text.replaceAll('İ', 'i').toLowerCase().replaceAll('ς', 'σ');
}

/** Refuses a result that is too long before making it. */
export function joinText(pieces: readonly string[], separator: string): string {
  checkTextLength(
    pieces.reduce((sum, { length }) => sum + length + separator.length, -separator.length),
  );
  return pieces.join(separator);
}

export function hasPrefix(text: string, prefix: string): boolean {
  return foldCase(text.slice(0, prefix.length)) === foldCase(prefix);
}

export function hasSuffix(text: string, suffix: string): boolean {
  return foldCase(text.slice(Math.max(0, text.length - suffix.length))) === foldCase(suffix);
}

const SURROGATE = /[\ud800-\udfff]/;

function widthAt(text: string, at: number): number {
  return text.codePointAt(at)! > 0xffff ? 2 : 1;
}
