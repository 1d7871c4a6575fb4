import { isUtf8 } from 'node:buffer';
import { WayleaveError } from './errors.ts';

/**
 * The text of a file as people save it, without its byte-order mark. A mark decides the encoding;
 * then `encoding`, if given; then the bytes themselves, by `detectEncoding`.
 */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  return createDecoder(detectEncoding(bytes, encoding))(bytes, true);
}

/** UTF-8, UTF-16 or UTF-32 where the bytes show it, and otherwise Windows-1252. */
export function detectEncoding(bytes: Uint8Array, stated?: string): string {
  return unicodeForm(bytes, stated) ?? stated ?? (isUtf8(bytes) ? 'utf-8' : FALLBACK_ENCODING);
}

export const FALLBACK_ENCODING = 'windows-1252';

/** What a byte-order mark says or, when no encoding is stated, the pattern of zero bytes. */
export function unicodeForm(bytes: Uint8Array, stated?: string): string | undefined {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked || stated) return marked?.[0];
  const zeros = [0, 0];
  const length = Math.min(bytes.length, 1024);
  for (let at = 0; at < length; at++) if (bytes[at] === 0) zeros[at % 2]!++;
  const [even, odd] = zeros as [number, number];
  if (odd > length / 8 && even < odd / 8) return 'utf-16le';
  return even > length / 8 && odd < even / 8 ? 'utf-16be' : undefined;
}

/** Decodes a file piece by piece. A character may be split between pieces. */
export function createDecoder(encoding: string): (piece: Uint8Array, last: boolean) => string {
  if (/^utf-32/i.test(encoding)) {
    throw new WayleaveError('The file is in UTF-32, which is not supported. Save it as UTF-8.');
  }
  const decoder = openDecoder(encoding);
  // Some releases of Node read Windows-1252 as Latin-1, which lacks the euro and curly quotes.
  const repair = decoder.encoding === FALLBACK_ENCODING;
  return (piece, last) => {
    const text = decoder.decode(piece, { stream: !last });
    return repair
      ? text.replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 128]!)
      : text;
  };
}

export function isKnownEncoding(encoding: string): boolean {
  try {
    openDecoder(encoding);
    return true;
  } catch {
    return false;
  }
}

const MARKS: [string, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function openDecoder(encoding: string) {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new WayleaveError(
      `"${encoding}" is not a known encoding. Use a name such as utf-8, windows-1250 or shift_jis.`,
    );
  }
}
