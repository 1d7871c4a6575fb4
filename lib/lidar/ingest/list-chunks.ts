import { WayleaveError } from '../../errors.ts';
import type { LasHeader } from '../las/header.ts';
import { type ByteSource, truncated } from '../las/las-file.ts';
import { viewOf } from '../las/point-format.ts';
import { CorruptChunkError } from '../laz/chunk-layout.ts';
import {
  chunkCountOf,
  type ChunkSize,
  decodeChunkTable,
  MOST_ENTRY_BYTES,
  TABLE_HEAD,
  TABLE_POINTER,
} from '../laz/chunk-table.ts';
import type { Compression } from '../laz/laszip-record.ts';

export interface Chunk {
  start: number;
  end: number;
  /** Undefined for the last of a layered file's equal chunks, which gives its own. */
  pointCount: number | undefined;
}

const MOST_CHUNKS = 2_000_000;

/** The chunks of a LAZ file that hold points, from its chunk table. */
export async function listChunks(
  source: ByteSource,
  header: LasHeader,
  { layered, chunkPoints }: Compression,
): Promise<Chunk[]> {
  const first = header.pointOffset + TABLE_POINTER;
  if (header.pointCount === 0 && source.size <= first + TABLE_HEAD) return [];
  const tableStart = await findTable(source, header.pointOffset);
  const sizes = await readTable(source, first, tableStart, chunkPoints === undefined);

  let end = first;
  const chunks = sizes.map(({ byteCount, pointCount }): Chunk => {
    return { start: end, end: (end += byteCount), pointCount: chunkPoints ?? pointCount };
  });
  if (end > tableStart) {
    throw corruptTable(source, `its chunks would end at byte ${end}, past its own start`);
  }
  const last = chunks.findLast(({ start, end }) => end > start);
  if (last && chunkPoints !== undefined) {
    const rest = header.pointCount - chunks.indexOf(last) * chunkPoints;
    last.pointCount = layered ? undefined : rest;
    if (!layered && (rest < 0 || rest > chunkPoints)) {
      const cause = `${chunks.length} chunks of ${chunkPoints} cannot be ${header.pointCount} points`;
      throw corruptTable(source, cause);
    }
  }
  return chunks.filter(({ start, end, pointCount }) => end > start && pointCount !== 0);
}

async function findTable(source: ByteSource, pointOffset: number): Promise<number> {
  const first = pointOffset + TABLE_POINTER;
  if (first > source.size) throw truncated(source, 'its first chunk should start', first);
  const pointerAt = async (at: number) =>
    Number(viewOf(await source.get(at, at + TABLE_POINTER)).getBigInt64(0, true));
  let start = await pointerAt(pointOffset);
  // A writer that cannot go back, as on a pipe, puts the pointer at the very end instead.
  const atEnd = start === -1;
  if (atEnd) start = await pointerAt(source.size - TABLE_POINTER);
  if (start < first || (atEnd && start > source.size)) {
    throw new WayleaveError(
      `${source.name}: the file is truncated or was never finished: it has no chunk table`,
    );
  }
  if (start + TABLE_HEAD > source.size) {
    throw truncated(source, 'its chunk table should start', start);
  }
  return start;
}

async function readTable(
  source: ByteSource,
  first: number,
  start: number,
  listsPoints: boolean,
): Promise<ChunkSize[]> {
  const count = chunkCountOf(await source.get(start, start + TABLE_HEAD));
  if (count > Math.min(MOST_CHUNKS, start - first + 1)) {
    throw corruptTable(source, `it lists ${count} chunks`);
  }
  const end = Math.min(source.size, start + TABLE_HEAD + MOST_ENTRY_BYTES * (count + 1));
  try {
    return decodeChunkTable(await source.get(start, end), listsPoints);
  } catch (error) {
    if (!(error instanceof CorruptChunkError)) throw error;
    throw corruptTable(source, error.message);
  }
}

const corruptTable = ({ name }: ByteSource, cause: string) =>
  new WayleaveError(`${name}: the chunk table is truncated or corrupt: ${cause}`);
