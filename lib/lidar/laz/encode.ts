import { type RecordLayout, viewOf } from '../las/point-format.ts';
import { chunkHeadLength, type Layer, layersOf } from './chunk-layout.ts';
import { encoderWasm } from './encoder.generated.ts';
import { Machine } from './machine.ts';

/** Compresses one or more LAS records of format 6, 7 or 8 as one LAZ 1.4 chunk. */
export function encodeChunk(records: Uint8Array, layout: RecordLayout): Uint8Array {
  const stride = layout.recordLength;
  const count = records.length / stride;
  if (count < 1 || !Number.isInteger(count)) {
    throw new RangeError(`${records.length} bytes are not one or more records of ${stride}`);
  }
  const layers = layersOf(layout);
  const machine = encoder().reset();
  const start = machine.copyIn(records);
  const room = layers.map((layer) => {
    // Readers expect the xy and z layers even when nothing in them changes.
    if (layer.field !== 'xy' && layer.field !== 'z' && !varies(records, stride, layer)) {
      return { start: 0, end: 0 };
    }
    // At worst a symbol takes two bytes, and a point's xy layer 22.
    const length = 3 * layer.size * count + 8;
    const from = machine.allot(length);
    return { start: from, end: from + length };
  });
  const extents = machine.codeLayers({ start, count, stride }, layers, room);

  let next = chunkHeadLength(layout);
  const chunk = new Uint8Array(extents.reduce((sum, { start, end }) => sum + end - start, next));
  const view = viewOf(chunk);
  chunk.set(records.subarray(0, stride));
  view.setUint32(stride, count, true);
  extents.forEach(({ start, end }, index) => {
    view.setUint32(stride + 4 + 4 * index, end - start, true);
    chunk.set(machine.bytes.subarray(start, end), next);
    next += end - start;
  });
  return chunk;
}

let instance: Machine | undefined;
export const encoder = (): Machine => (instance ??= new Machine(encoderWasm));

function varies(records: Uint8Array, stride: number, { offset, size }: Layer): boolean {
  for (let byte = offset; byte < offset + size; byte++) {
    const first = records[byte];
    for (let at = byte + stride; at < records.length; at += stride) {
      if (records[at] !== first) return true;
    }
  }
  return false;
}
