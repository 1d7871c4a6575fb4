// LAZ of point formats 0 to 3, which is compressed point by point. laz-perf decodes it.
import type { Las } from 'copc';
import type { LasHeader } from '../las/header.ts';
import { modernLayout, modernRecords } from '../las/modern-records.ts';
import { CorruptChunkError } from '../laz/chunk-layout.ts';
import { Tally } from './tally.ts';

const PADDING = 64;
const ENDING = 8;

/**
 * Gives records of format 6 or 7. laz-perf turns damage into points without a word, and testing a
 * chunk costs two more decodings. So that is done when its points leave the header's bounds, as
 * garbage soon does, and for the last chunk, whose count is only the header's word.
 */
export async function decodePointwise(
  chunk: Uint8Array,
  header: LasHeader,
  count: number,
  isLast: boolean,
): Promise<Uint8Array> {
  const records = await attempt(padded(chunk, 0), header, count);
  if (!records) throw new CorruptChunkError('laz-perf cannot decode it');
  const modern = modernRecords(records, header);
  const inBounds = new Tally().add(modern, modernLayout(header).recordLength).liesWithin(header);
  if ((isLast || !inBounds) && !(await endsExactly(chunk, header, records))) {
    throw new CorruptChunkError(`it does not end where its ${count} points do`);
  }
  return modern;
}

/** A sound chunk's points depend on its last bytes, and on nothing after them. */
async function endsExactly(chunk: Uint8Array, header: LasHeader, records: Uint8Array) {
  const givesTheSame = async (bytes: Uint8Array) => {
    const again = await attempt(bytes, header, records.length / header.recordLength);
    return again !== undefined && Buffer.compare(again, records) === 0;
  };
  const otherEnding = padded(chunk, 0);
  for (let at = Math.max(0, chunk.length - ENDING); at < chunk.length; at++) {
    otherEnding[at]! ^= 0x5a;
  }
  return (await givesTheSame(padded(chunk, 0xff))) && !(await givesTheSame(otherEnding));
}

function padded(chunk: Uint8Array, filler: number): Uint8Array {
  const bytes = new Uint8Array(chunk.length + PADDING).fill(filler, chunk.length);
  bytes.set(chunk);
  return bytes;
}

let lazPerf: ReturnType<typeof Las.PointData.createLazPerf> | undefined;

async function attempt(bytes: Uint8Array, header: LasHeader, pointCount: number) {
  const { PointData } = (await import('copc')).Las;
  const { format: pointDataRecordFormat, recordLength: pointDataRecordLength } = header;
  const layout = { pointCount, pointDataRecordFormat, pointDataRecordLength };
  const instance = await (lazPerf ??= withoutProcessHandlers(() => PointData.createLazPerf()));
  try {
    return await PointData.decompressChunk(bytes, layout, instance);
  } catch {
    // An instance that has crashed cannot be trusted again.
    lazPerf = undefined;
    return undefined;
  }
}

/** Each instance of laz-perf adds handlers that would take over how the whole process fails. */
function withoutProcessHandlers<Result>(create: () => Result): Result {
  const events: NodeJS.EventEmitter = process;
  const names = ['uncaughtException', 'unhandledRejection'];
  const before = names.flatMap((name) => events.listeners(name));
  const result = create();
  for (const name of names) {
    for (const listener of events.listeners(name)) {
      if (!before.includes(listener)) events.off(name, listener as () => void);
    }
  }
  return result;
}
