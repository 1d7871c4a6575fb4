// The dBASE libraries return deleted rows as live ones, and an empty flag as false.
import { WayleaveError } from '../../errors.ts';
import { createDecoder, detectEncoding, isKnownEncoding } from '../../text-encoding.ts';
import type { Cell } from './table.ts';

export interface Dbf {
  columns: string[];
  /** Null for a row that is marked as deleted. */
  rows: (Record<string, Cell> | null)[];
}

/** A Shapefile's attributes. `codePage` is the user's setting or the text of the .cpg file. */
export function readDbf(bytes: Buffer, codePage: string | undefined): Dbf {
  if (bytes.length < 32) throw new WayleaveError(DAMAGED);
  const count = bytes.readUInt32LE(4);
  const start = bytes.readUInt16LE(8);
  const size = bytes.readUInt16LE(10);
  const end = start + count * size;
  if (size === 0 || end > bytes.length) throw new WayleaveError(DAMAGED);
  const stated = encodingOf(codePage) ?? LANGUAGE_DRIVERS[bytes[29]!];
  const body = bytes.subarray(start, end).filter((byte) => byte !== 0);
  const decode = createDecoder(detectEncoding(body, stated));
  const textAt = (at: number, length: number) =>
    decode(bytes.subarray(at, at + length), true)
      .split('\0', 1)[0]!
      .trim();

  const columns: { name: string; type: string; offset: number; length: number }[] = [];
  for (let at = 32, offset = 1; at + 32 <= start && bytes[at] !== 0x0d; at += 32) {
    const length = bytes[at + 16]!;
    columns.push({ name: textAt(at, 11), type: textAt(at + 11, 1), offset, length });
    offset += length;
    if (offset > size) throw new WayleaveError(DAMAGED);
  }
  const rows = Array.from({ length: count }, (_, row) => {
    const at = start + row * size;
    if (bytes[at] === DELETED) return null;
    return Object.fromEntries(
      columns.map(({ name, type, offset, length }) => [
        name,
        cellOf(type, textAt(at + offset, length)),
      ]),
    );
  });
  return { columns: columns.map(({ name }) => name), rows };
}

const DAMAGED = 'The .dbf file is damaged or cut short.';
const DELETED = 0x2a;

const LANGUAGE_DRIVERS: Record<number, string> = {
  0x13: 'shift_jis',
  0x26: 'ibm866',
  0x4d: 'gbk',
  0x4e: 'euc-kr',
  0x4f: 'big5',
  0x65: 'ibm866',
  0xc8: 'windows-1250',
  0xc9: 'windows-1251',
  0xca: 'windows-1254',
  0xcb: 'windows-1253',
  0xcc: 'windows-1257',
};

const CODE_PAGES: Record<string, string> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  65001: 'utf-8',
};

function encodingOf(codePage: string | undefined): string | undefined {
  const name = codePage?.trim();
  if (!name) return undefined;
  const part = /^(?:iso.?)?8859.?(\d+)$/i.exec(name)?.[1];
  const number = /^(?:ansi|oem|cp)?\s*(\d+)$/i.exec(name)?.[1];
  const candidates = [name, `iso-8859-${part}`, CODE_PAGES[number ?? ''], `windows-${number}`];
  return candidates.find((candidate) => candidate && isKnownEncoding(candidate));
}

function cellOf(type: string, text: string): Cell {
  if (text === '') return null;
  if (type === 'L') return /^[ty]/i.test(text) ? true : /^[fn]/i.test(text) ? false : null;
  if (type === 'D') return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)/, '$1-$2-');
  if (type !== 'N' && type !== 'F') return text;
  if (text.startsWith('*')) return null;
  // A long whole number is an id that a double would round.
  return Number.isNaN(Number(text)) || /^\d{16,}$/.test(text) ? text : Number(text);
}
