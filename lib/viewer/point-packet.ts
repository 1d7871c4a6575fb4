// Points on their way to the page: an origin in whole metres (three float64), each point's x, y
// and z from there in millimetres (int32), and each point's kind (a byte).

export interface PointPacket {
  origin: Float64Array;
  millimetres: Int32Array;
  kinds: Uint8Array;
}

interface Columns {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
}

const ORIGIN_BYTES = 24;
const POINT_BYTES = 13;

/** A point rounds to the same millimetre in every packet, which is how the page matches them. */
export function packPoints(parts: readonly (Columns & { kind: number })[]): Uint8Array {
  const count = parts.reduce((sum, { x }) => sum + x.length, 0);
  const bytes = new Uint8Array(ORIGIN_BYTES + POINT_BYTES * count);
  const { origin, millimetres, kinds } = unpackPoints(bytes.buffer);
  const first = parts.find(({ x }) => x.length > 0);
  if (first) origin.set([first.x, first.y, first.z].map((column) => Math.round(column[0]!)));
  let start = 0;
  for (const { x, y, z, kind } of parts) {
    for (const [axis, column] of [x, y, z].entries()) {
      const offset = origin[axis]! * 1000;
      for (let at = 0; at < column.length; at++) {
        millimetres[3 * (start + at) + axis] = Math.round(column[at]! * 1000) - offset;
      }
    }
    kinds.fill(kind, start, (start += x.length));
  }
  return bytes;
}

export function unpackPoints(buffer: ArrayBuffer): PointPacket {
  const count = (buffer.byteLength - ORIGIN_BYTES) / POINT_BYTES;
  return {
    origin: new Float64Array(buffer, 0, 3),
    millimetres: new Int32Array(buffer, ORIGIN_BYTES, 3 * count),
    kinds: new Uint8Array(buffer, ORIGIN_BYTES + 12 * count, count),
  };
}
