import { WayleaveError } from '../../errors.ts';
import type { LasHeader } from '../las/header.ts';
import { type ByteSource, type LasFile, truncated } from '../las/las-file.ts';
import { modernRecords } from '../las/modern-records.ts';
import { CorruptChunkError, leadingBytesFor, readChunkHead } from '../laz/chunk-layout.ts';
import { ALL_FIELDS, decodeRecords } from '../laz/decode.ts';
import { compressionOf } from '../laz/laszip-record.ts';
import { type Chunk, listChunks } from './list-chunks.ts';
import { decodePointwise } from './pointwise-laz.ts';

const READ_BYTES = 8 * 2 ** 20;
const MOST_CHUNK_BYTES = 256 * 2 ** 20;

/** Every point of a LAS or LAZ file in order, as batches of records of formats 6 to 8. */
export function readRecords(source: ByteSource, file: LasFile): AsyncIterable<Uint8Array> {
  return file.header.compressed ? readCompressed(source, file) : readPlain(source, file.header);
}

async function* readPlain(source: ByteSource, header: LasHeader): AsyncGenerator<Uint8Array> {
  const { pointOffset, pointCount, recordLength, evlrOffset, waveformOffset } = header;
  const promised = pointOffset + pointCount * recordLength;
  if (promised > source.size) {
    throw truncated(source, `its ${pointCount} points should end`, promised);
  }
  const following = [evlrOffset, waveformOffset].filter((offset) => offset >= pointOffset);
  const room = Math.min(source.size, ...following);
  if (header.evlrCount > 0 && evlrOffset >= pointOffset && promised > evlrOffset) {
    throw new WayleaveError(
      `${source.name}: the header is corrupt: its ${pointCount} points would run into its extended VLRs`,
    );
  }
  // A writer that stopped before it went back to the header leaves whole records uncounted.
  const uncounted = room > promised && (pointCount === 0 || (room - promised) % recordLength === 0);
  const end = uncounted ? room - ((room - promised) % recordLength) : promised;
  if (uncounted && end > promised && end < room) {
    throw truncated(source, 'its last point should end', end + recordLength);
  }

  const step = Math.ceil(READ_BYTES / recordLength) * recordLength;
  const ranges = [];
  for (let start = pointOffset; start < end; start += step) {
    ranges.push({ start, end: Math.min(end, start + step) });
  }
  for await (const { bytes } of readInTurn(source, ranges)) yield modernRecords(bytes, header);
}

async function* readCompressed(source: ByteSource, file: LasFile): AsyncGenerator<Uint8Array> {
  const { header } = file;
  const compression = compressionOf(file, source.name);
  const chunks = await listChunks(source, header, compression);
  let read = 0;
  for await (const { range, bytes } of readInTurn(source, runsOf(chunks))) {
    for (const chunk of range.chunks) {
      const body = bytes.subarray(chunk.start - range.start, chunk.end - range.start);
      try {
        const count = chunk.pointCount ?? readChunkHead(body, header).pointCount;
        if (count * header.recordLength > MOST_CHUNK_BYTES) {
          throw new CorruptChunkError(`its ${count} points are more than the 256 MB allowed`);
        }
        read += count;
        if (compression.layered) yield decodeLayered(body, header, count);
        else yield await decodePointwise(body, header, count, chunk === chunks.at(-1));
      } catch (error) {
        if (!(error instanceof CorruptChunkError)) throw error;
        throw new WayleaveError(
          `${source.name}: the chunk at byte ${chunk.start} is corrupt: ${error.message}`,
        );
      }
    }
  }
  if (read < header.pointCount) {
    throw new WayleaveError(
      `${source.name}: points are missing: its header counts ${header.pointCount}, but it holds ${read}`,
    );
  }
}

function decodeLayered(chunk: Uint8Array, header: LasHeader, count: number): Uint8Array {
  const length = leadingBytesFor(chunk, header, ALL_FIELDS);
  if (length !== chunk.length) {
    throw new CorruptChunkError(`its layers add up to ${length} bytes, but it has ${chunk.length}`);
  }
  return decodeRecords(chunk, header, count);
}

/** Neighbouring chunks, to be fetched together. */
function runsOf(chunks: readonly Chunk[]) {
  const runs: { start: number; end: number; chunks: Chunk[] }[] = [];
  for (const chunk of chunks) {
    const run = runs.at(-1);
    if (run && chunk.end - run.start <= READ_BYTES) {
      run.end = chunk.end;
      run.chunks.push(chunk);
    } else {
      runs.push({ start: chunk.start, end: chunk.end, chunks: [chunk] });
    }
  }
  return runs;
}

/** Asks for each range while the one before is being used. */
async function* readInTurn<Range extends { start: number; end: number }>(
  source: ByteSource,
  ranges: readonly Range[],
): AsyncGenerator<{ range: Range; bytes: Uint8Array }> {
  const ask = (range?: Range) => range && source.get(range.start, range.end);
  let asked = ask(ranges[0]);
  for (const [index, range] of ranges.entries()) {
    const bytes = (await asked)!;
    asked = ask(ranges[index + 1]);
    // Its failure is thrown when its turn comes, and matters to no one if that never does.
    asked?.catch(() => undefined);
    yield { range, bytes };
  }
}
