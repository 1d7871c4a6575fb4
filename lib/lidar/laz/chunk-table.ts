// After a LAZ file's last chunk comes a compressed list of their sizes.
import { viewOf } from '../las/point-format.ts';
import { CorruptChunkError } from './chunk-layout.ts';
import { decoder } from './decode.ts';
import { encoder } from './encode.ts';

export interface ChunkSize {
  /** Zero in a file whose chunks all hold one number of points, where it is not listed. */
  pointCount: number;
  byteCount: number;
}

/** Before the first chunk: where the table starts. */
export const TABLE_POINTER = 8;
/** A version, then the number of chunks. */
export const TABLE_HEAD = 8;
/** The most that one chunk's two numbers can take. */
export const MOST_ENTRY_BYTES = 16;

/** The table of a file whose chunks differ in their numbers of points. */
export function encodeChunkTable(chunks: readonly ChunkSize[]): Uint8Array {
  const head = new Uint8Array(Uint32Array.of(0, chunks.length).buffer);
  if (chunks.length === 0) return head;
  const machine = encoder().reset();
  const numbers = Uint32Array.from(chunks.flatMap((chunk) => [chunk.pointCount, chunk.byteCount]));
  const pairs = machine.copyIn(new Uint8Array(numbers.buffer));
  const room = MOST_ENTRY_BYTES * chunks.length + 8;
  const start = machine.allot(room);
  const [written] = machine.withExtents([{ start, end: start + room }], (extent) => {
    machine.exports.codeChunkTable(pairs, chunks.length, extent, true);
  });
  return Buffer.concat([head, machine.bytes.subarray(written!.start, written!.end)]);
}

export const chunkCountOf = (table: Uint8Array): number => viewOf(table).getUint32(4, true);

/** `table` may run on past the table's end. */
export function decodeChunkTable(table: Uint8Array, listsPoints: boolean): ChunkSize[] {
  const count = chunkCountOf(table);
  if (count === 0) return [];
  const machine = decoder().reset();
  const pairs = machine.allot(8 * count);
  const start = machine.copyIn(table.subarray(TABLE_HEAD));
  const [read] = machine.withExtents([{ start, end: start + table.length - TABLE_HEAD }], (at) => {
    machine.exports.codeChunkTable(pairs, count, at, listsPoints);
  });
  if (read!.corrupt) throw new CorruptChunkError(`it ends before its ${count} entries do`);
  const numbers = new Uint32Array(machine.bytes.buffer, pairs, 2 * count);
  return Array.from({ length: count }, (_, index) => ({
    pointCount: listsPoints ? numbers[2 * index]! : 0,
    byteCount: numbers[2 * index + 1]!,
  }));
}
