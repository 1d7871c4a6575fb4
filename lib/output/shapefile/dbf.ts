// A Shapefile's attributes: a dBASE III table, whose fields are text of a fixed width.
import type { Cell, Column, ColumnType } from '../layer.ts';

export const MAX_FIELDS = 255;

/** At most ten ASCII characters each, and unique whatever the case. Names that fit are kept. */
export function fieldNames(columns: readonly Column[]): string[] {
  const taken = new Set<string>();
  const take = (name: string) => taken.size < taken.add(name.toLowerCase()).size;
  const kept = columns.map(({ name }) => /^\w{1,10}$/.test(name) && take(name));
  return columns.map(({ name }, at) => {
    if (kept[at]) return name;
    const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\W+/g, '_') || 'field';
    for (let count = 0; ; count++) {
      const ending = count === 0 ? '' : `_${count}`;
      const short = plain.slice(0, 10 - ending.length) + ending;
      if (take(short)) return short;
    }
  });
}

/** Text fields start narrow, and widen to fit. */
export const leastWidthOf = ({ type }: Column): number => FIELDS[type].width;

/** The text of a field, before it is padded. */
export function fieldText(value: Cell, type: ColumnType): string {
  if (value === null) return '';
  if (typeof value === 'boolean') return value ? 'T' : 'F';
  if (typeof value === 'string') return type === 'date' ? value.replaceAll('-', '') : fitted(value);
  return String(value).length > FIELDS.number.width ? value.toExponential() : String(value);
}

export function dbfSize(widths: readonly number[], count: number): number {
  return headerSize(widths) + count * recordSize(widths) + END_OF_FILE.length;
}

export function* dbfFile(
  columns: readonly Column[],
  widths: readonly number[],
  count: number,
  records: Iterable<string[]>,
): Generator<Uint8Array> {
  const header = Buffer.alloc(headerSize(widths));
  // The version, and a fixed date (1 January 2000) so that the same rows give the same bytes.
  header.set([3, 100, 1, 1]);
  header.writeUInt32LE(count, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(recordSize(widths), 10);
  const fields = columns.map(({ type }) => FIELDS[type]);
  for (const [at, name] of fieldNames(columns).entries()) {
    const start = 32 * (at + 1);
    header.write(name, start);
    header.write(fields[at]!.letter, start + 11);
    header.set([widths[at]!, fields[at]!.decimals ?? 0], start + 16);
  }
  header[header.length - 1] = 0x0d;
  yield header;

  const size = recordSize(widths);
  for (const texts of records) {
    const record = Buffer.alloc(size, ' ');
    let start = 1;
    for (const [at, text] of texts.entries()) {
      record.write(fields[at]!.letter === 'N' ? text.padStart(widths[at]!) : text, start);
      start += widths[at]!;
    }
    yield record;
  }
  yield END_OF_FILE;
}

const TEXT = { letter: 'C', width: 1 };
const FIELDS: Record<ColumnType, { letter: string; width: number; decimals?: number }> = {
  text: TEXT,
  json: TEXT,
  datetime: TEXT,
  integer: { letter: 'N', width: 18 },
  number: { letter: 'N', width: 24, decimals: 15 },
  boolean: { letter: 'L', width: 1 },
  date: { letter: 'D', width: 8 },
};

const MAX_TEXT_BYTES = 254;
const CUT_MARK = '...';
const END_OF_FILE = Uint8Array.of(0x1a);

const headerSize = (widths: readonly number[]) => 32 * (widths.length + 1) + 1;

const recordSize = (widths: readonly number[]) => widths.reduce((sum, width) => sum + width, 1);

/** Text that is too long is cut between characters, and shows it. */
function fitted(text: string): string {
  if (Buffer.byteLength(text) <= MAX_TEXT_BYTES) return text;
  const room = new Uint8Array(MAX_TEXT_BYTES - CUT_MARK.length);
  return text.slice(0, new TextEncoder().encodeInto(text, room).read) + CUT_MARK;
}
