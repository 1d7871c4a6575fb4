import type { StoredPoints } from '../tiles/stored-points.ts';

/** Points in project metres, one array for each attribute. */
export interface PointColumns {
  readonly length: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly classification: Uint8Array;
  /** Only when asked for. In seconds, as the file has it. */
  readonly gpsTime?: Float64Array;
}

export function columnsAt(
  points: StoredPoints,
  indices: Int32Array,
  code: number,
  times?: Float64Array,
): PointColumns {
  const columns = allocate(indices.length, times !== undefined);
  columns.classification.fill(code);
  for (let k = 0; k < indices.length; k++) {
    const i = indices[k]!;
    columns.x[k] = points.x(i);
    columns.y[k] = points.y(i);
    columns.z[k] = points.z(i);
    if (times) columns.gpsTime![k] = times[i]!;
  }
  return columns;
}

/** All the parts' points by x, then y, z, class and time: an order that no tiling changes. */
export function inOrder(parts: readonly PointColumns[], withTime: boolean): PointColumns {
  const all = allocate(
    parts.reduce((sum, { length }) => sum + length, 0),
    withTime,
  );
  let filled = 0;
  for (const part of parts) {
    for (const name of COLUMNS) all[name]?.set(part[name]!, filled);
    filled += part.length;
  }
  const sorted = allocate(all.length, withTime);
  const order = orderOf(all);
  for (let k = 0; k < order.length; k++) {
    const i = order[k]!;
    sorted.x[k] = all.x[i]!;
    sorted.y[k] = all.y[i]!;
    sorted.z[k] = all.z[i]!;
    sorted.classification[k] = all.classification[i]!;
    if (withTime) sorted.gpsTime![k] = all.gpsTime![i]!;
  }
  return sorted;
}

const COLUMNS = ['x', 'y', 'z', 'classification', 'gpsTime'] as const;
const SMALL_BUCKET = 16;

function allocate(length: number, withTime: boolean): PointColumns {
  // One buffer, since each costs as much as filling hundreds of values.
  const buffer = new ArrayBuffer(25 * length);
  const axis = (number: number) => new Float64Array(buffer, 8 * number * length, length);
  const classification = new Uint8Array(buffer, 24 * length);
  const columns = { length, x: axis(0), y: axis(1), z: axis(2), classification };
  return withTime ? { ...columns, gpsTime: new Float64Array(length) } : columns;
}

/** Deals the points into buckets by x first, which leaves very few comparisons to make. */
function orderOf({ length, x, y, z, classification, gpsTime }: PointColumns): Int32Array {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < length; i++) {
    if (x[i]! < least) least = x[i]!;
    if (x[i]! > most) most = x[i]!;
  }
  const rate = most > least ? (length - 1) / (most - least) : 0;
  const starts = new Int32Array(length + 1);
  for (let i = 0; i < length; i++) starts[((x[i]! - least) * rate) | 0]!++;
  for (let bucket = 1; bucket <= length; bucket++) starts[bucket]! += starts[bucket - 1]!;
  const order = new Int32Array(length);
  for (let i = 0; i < length; i++) order[--starts[((x[i]! - least) * rate) | 0]!] = i;

  const compare = (a: number, b: number) =>
    x[a]! - x[b]! ||
    y[a]! - y[b]! ||
    z[a]! - z[b]! ||
    classification[a]! - classification[b]! ||
    (gpsTime ? gpsTime[a]! - gpsTime[b]! : 0);
  for (let bucket = 0; bucket < length; bucket++) {
    const start = starts[bucket]!;
    const end = starts[bucket + 1]!;
    if (end - start > SMALL_BUCKET) order.subarray(start, end).sort(compare);
    for (let k = start + 1; k < end; k++) {
      const moving = order[k]!;
      let at = k;
      for (; at > start && compare(order[at - 1]!, moving) > 0; at--) order[at] = order[at - 1]!;
      order[at] = moving;
    }
  }
  return order;
}
