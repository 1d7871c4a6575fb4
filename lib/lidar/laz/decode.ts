import type { RecordLayout } from '../las/point-format.ts';
import {
  chunkHeadLength,
  CorruptChunkError,
  type Field,
  FIELD_SIZES,
  isWanted,
  type Layer,
  layersOf,
  readChunkHead,
} from './chunk-layout.ts';
import { decoderWasm } from './decoder.generated.ts';
import { Machine } from './machine.ts';

export const ALL_FIELDS = [...Object.keys(FIELD_SIZES), 'extraBytes'] as Field[];

/** Decodes a whole chunk to LAS point records. */
export function decodeRecords(
  chunk: Uint8Array,
  layout: RecordLayout,
  pointCount: number,
): Uint8Array {
  return decodeInPlace(chunk, layout, pointCount, ALL_FIELDS).records.slice();
}

/**
 * Decodes only the layers of the fields asked for, so `chunk` may stop after the last of them. The
 * records lie in the decoder's memory until its next use, and their other fields hold anything.
 */
export function decodeInPlace(
  chunk: Uint8Array,
  layout: RecordLayout,
  pointCount: number,
  fields: readonly Field[],
): { start: number; records: Uint8Array } {
  const { records: start, constant } = decodeLayers(chunk, layout, pointCount, fields);
  const records = decoder().bytes.subarray(start, start + pointCount * layout.recordLength);
  const wanted = constant.filter((layer) => isWanted(layer, fields));
  repeatFirst(records, layout, pointCount, wanted);
  return { start, records };
}

let instance: Machine | undefined;
export const decoder = (): Machine => (instance ??= new Machine(decoderWasm));

/** Leaves records in the decoder's memory. Of `constant` layers, only the first record is set. */
function decodeLayers(
  chunk: Uint8Array,
  layout: RecordLayout,
  count: number,
  fields: readonly Field[],
): { records: number; constant: Layer[] } {
  const layers = layersOf(layout);
  const machine = decoder().reset();
  if (count === 0) return { records: machine.allot(0), constant: [] };
  const { pointCount, sizes } = readChunkHead(chunk, layout);
  if (pointCount !== count) {
    throw new CorruptChunkError(`it says that it holds ${pointCount} points, not ${count}`);
  }
  // No point costs less than 1/250 of a bit, so a wild count is refused before it is tried.
  if (count > 1 + 2000 * sizes[0]!) {
    throw new CorruptChunkError(`its xy layer is too short for ${count} points`);
  }

  // The layers lie above the records. A damaged one may be read on downwards past its start, but
  // by less than a record's length for each point, so the decoder stays within its memory.
  const stride = layout.recordLength;
  const records = machine.allot(count * stride);
  machine.bytes.set(chunk.subarray(0, stride), records);
  let next = chunkHeadLength(layout);
  const extents = layers.map((layer, index) => {
    const [from, to] = [next, (next += sizes[index]!)];
    if (from === to || !isWanted(layer, fields)) return { start: 0, end: 0 };
    if (to > chunk.length) {
      const shortfall = `ends at byte ${to}, but the chunk has only ${chunk.length}`;
      throw new CorruptChunkError(`its ${layer.field} layer ${shortfall}`);
    }
    const start = machine.copyIn(chunk.subarray(from, to));
    return { start, end: start + to - from };
  });

  if (count > 1) {
    const results = machine.codeLayers({ start: records, count, stride }, layers, extents);
    const damaged = layers[results.findIndex(({ corrupt }) => corrupt)];
    if (damaged) {
      const cause = `it does not end where its ${count} points do`;
      throw new CorruptChunkError(`its ${damaged.field} layer is damaged: ${cause}`);
    }
  }
  // The flags hold the scanner channel, which the xy layer sets whether they have a layer or not.
  const constant = layers.filter(({ field }, index) => sizes[index] === 0 && field !== 'flags');
  return { records, constant };
}

function repeatFirst(
  records: Uint8Array,
  { recordLength }: RecordLayout,
  count: number,
  layers: readonly Layer[],
): void {
  const end = count * recordLength;
  for (const { offset, size } of layers) {
    for (let byte = offset; byte < offset + size; byte++) {
      const value = records[byte]!;
      for (let at = byte + recordLength; at < end; at += recordLength) records[at] = value;
    }
  }
}
