import type { Box2 } from '../../geometry/space.ts';

/** The box of each feature, column by column. One without geometry has Infinity to -Infinity. */
export type Boxes = Record<keyof Box2, ArrayLike<number>>;

/** Feature numbers along a Hilbert curve through the envelope. Ties stay in order, or follow `tie`. */
export function hilbertOrder(
  { minX, minY, maxX, maxY }: Boxes,
  envelope: Box2,
  tie?: (a: number, b: number) => number,
): Uint32Array {
  const side = Math.max(envelope.maxX - envelope.minX, envelope.maxY - envelope.minY);
  const scale = side > 0 ? 0xffff / side : 0;
  const keys = new Uint32Array(minX.length);
  for (let at = 0; at < keys.length; at++) {
    const x = ((minX[at]! + maxX[at]!) / 2 - envelope.minX) * scale;
    const y = ((minY[at]! + maxY[at]!) / 2 - envelope.minY) * scale;
    keys[at] = Number.isNaN(x) ? 0xffffffff : distanceAlongCurve(x, y);
  }
  const order = sortByKey(keys);
  for (let start = 0, end = 1; tie && start < keys.length; start = end++) {
    while (end < keys.length && keys[end] === keys[start]) end++;
    if (end - start > 1) sortRun(order, start, end, tie);
  }
  return order;
}

export function countUpTo(count: number): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let at = 0; at < count; at++) numbers[at] = at;
  return numbers;
}

/**
 * One step down the curve reads four bits of x and of y. The table gives, for each of the curve's
 * four orientations and those bits, eight bits of distance and the next orientation.
 */
const STEPS = Uint16Array.from({ length: 1024 }, (_, entry) => {
  let [swap, flip, distance] = [entry >> 9, (entry >> 8) & 1, 0];
  for (let bit = 3; bit >= 0; bit--) {
    const [x, y] = [(entry >> (4 + bit)) & 1, (entry >> bit) & 1];
    const [right, up] = [(swap ? y : x) ^ flip, (swap ? x : y) ^ flip];
    distance = (distance << 2) | ((3 * right) ^ up);
    if (!up) [swap, flip] = [swap ^ 1, flip ^ right];
  }
  return (swap << 9) | (flip << 8) | distance;
});

function distanceAlongCurve(x: number, y: number): number {
  let distance = 0;
  for (let shift = 12, step = 0; shift >= 0; shift -= 4) {
    step = STEPS[(step & 0x300) | (((x >> shift) & 15) << 4) | ((y >> shift) & 15)]!;
    distance = (distance << 8) | (step & 0xff);
  }
  return distance >>> 0;
}

/** A stable radix sort of the keys, in place. Gives where each key was before. */
function sortByKey(keys: Uint32Array): Uint32Array {
  const order = countUpTo(keys.length);
  const [spareKeys, spareOrder] = [new Uint32Array(keys.length), new Uint32Array(keys.length)];
  for (const shift of [0, 16]) {
    distribute(keys, order, spareKeys, spareOrder, shift);
    distribute(spareKeys, spareOrder, keys, order, shift + 8);
  }
  return order;
}

function distribute(
  keys: Uint32Array,
  order: Uint32Array,
  toKeys: Uint32Array,
  toOrder: Uint32Array,
  shift: number,
): void {
  const starts = new Uint32Array(257);
  for (let at = 0; at < keys.length; at++) starts[((keys[at]! >>> shift) & 255) + 1]!++;
  for (let digit = 1; digit < 256; digit++) starts[digit]! += starts[digit - 1]!;
  for (let at = 0; at < keys.length; at++) {
    const to = starts[(keys[at]! >>> shift) & 255]!++;
    toKeys[to] = keys[at]!;
    toOrder[to] = order[at]!;
  }
}

function sortRun(
  order: Uint32Array,
  start: number,
  end: number,
  compare: (a: number, b: number) => number,
): void {
  if (end - start > 24) return void order.subarray(start, end).sort(compare);
  // Most runs are a few points, for which a view and a call to sort cost more than the sorting.
  for (let next = start + 1; next < end; next++) {
    const moving = order[next]!;
    let at = next;
    for (; at > start && compare(order[at - 1]!, moving) > 0; at--) order[at] = order[at - 1]!;
    order[at] = moving;
  }
}
