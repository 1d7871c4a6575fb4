import type { StoredPoints } from './stored-points.ts';

/**
 * Sorts the indices, in place, into bins that come from halving the longest side of the points'
 * box again and again. Every aligned run of 2^n bins is therefore a box. Gives where each bin
 * starts, and last of all the count; the array is reused by the next call.
 */
export function sortIntoBins(
  points: StoredPoints,
  indices: Int32Array,
  limits: Int32Array,
): Int32Array {
  const count = indices.length;
  const bits = Math.max(0, Math.min(MAX_BITS, Math.floor(Math.log2(count)) - 1));
  const { x, y, z, axes } = points;
  const widths = [0, 1, 2].map((axis) => limits[axis + 3]! - limits[axis]! + 1);
  const sides = [axes.x, axes.y, axes.z].map(({ step }, axis) => step * widths[axis]!);
  const tables = binBitsByAxis(sides, bits);
  const [xBits, yBits, zBits] = tables as [Uint16Array, Uint16Array, Uint16Array];
  const [xRate, yRate, zRate] = tables.map(({ length }, axis) => length / widths[axis]!) as Triple;
  const [minX, minY, minZ] = [limits[0]!, limits[1]!, limits[2]!];

  if (scratch.length < 2 * count) scratch = new Int32Array(4 * count);
  const pairs = scratch;
  const bins = starts.subarray(0, 2 ** bits + 1).fill(0);
  for (let k = 0; k < count; k++) {
    const i = indices[k]!;
    const bin =
      xBits[((x[i]! - minX) * xRate) | 0]! |
      yBits[((y[i]! - minY) * yRate) | 0]! |
      zBits[((z[i]! - minZ) * zRate) | 0]!;
    pairs[2 * k] = i;
    pairs[2 * k + 1] = bin;
    bins[bin]!++;
  }
  for (let bin = 1; bin < bins.length; bin++) bins[bin]! += bins[bin - 1]!;
  for (let k = count - 1; k >= 0; k--) indices[--bins[pairs[2 * k + 1]!]!] = pairs[2 * k]!;
  return bins;
}

type Triple = [number, number, number];

const MAX_BITS = 16;
const starts = new Int32Array(2 ** MAX_BITS + 1);
let scratch = new Int32Array(0);

/** For each axis, the bits of the bin number that each of its slices sets. */
function binBitsByAxis(sides: number[], bits: number): Uint16Array[] {
  const owned: number[][] = [[], [], []];
  for (let bit = bits - 1; bit >= 0; bit--) {
    const longest = sides.indexOf(Math.max(...sides));
    sides[longest]! /= 2;
    owned[longest]!.unshift(1 << bit);
  }
  return owned.map((masks) => {
    const table = new Uint16Array(2 ** masks.length);
    masks.forEach((mask, place) => {
      const half = 1 << place;
      for (let slice = 0; slice < half; slice++) table[half + slice] = table[slice]! | mask;
    });
    return table;
  });
}
