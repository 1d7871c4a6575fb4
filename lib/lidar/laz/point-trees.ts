import type { RecordLayout } from '../las/point-format.ts';
import { decodeInPlace, decoder } from './decode.ts';

/** A chunk's points that are not withheld, sorted by class and place, under a tree for each class. */
export interface PointTrees {
  /** Four numbers a point: its stored x, y and z, and its place in the chunk. */
  points: Int32Array;
  /**
   * Eight numbers a branch: its least x, y and z, its first point, its greatest x, y and z, and
   * the first branch that follows it and is not below it. Its first child is the next branch.
   */
  branches: Int32Array;
  classes: { code: number; count: number; root: number }[];
}

/** The layers that every query needs. They are the first of a chunk. */
export const LEADING_FIELDS = ['z', 'classification', 'flags'] as const;

/** `place` may rewrite the records' coordinates, and gives the length of a step on each axis. */
export function decodeToTrees<Axes extends Record<'x' | 'y' | 'z', { step: number }>>(
  chunk: Uint8Array,
  layout: RecordLayout,
  count: number,
  place: (records: Uint8Array) => Axes,
): { trees: PointTrees; axes: Axes } {
  const { start, records } = decodeInPlace(chunk, layout, count, LEADING_FIELDS);
  const axes = place(records);
  const steps = [axes.x.step, axes.y.step, axes.z.step] as const;
  const machine = decoder();
  const scratch = machine.allot(8 * count + SPARE_BYTES);
  const out = machine.allot(32 * count + SPARE_BYTES);
  const listing = machine.allot(SPARE_BYTES);
  const { buildTrees } = machine.exports;
  const found = buildTrees(start, count, layout.recordLength, ...steps, scratch, out, listing);

  const { buffer } = machine.bytes;
  const listed = new Uint32Array(buffer, listing, 3 * found + 2);
  const classes: PointTrees['classes'] = [];
  for (let at = 0; at < 3 * found; at += 3) {
    classes.push({ code: listed[at]!, count: listed[at + 1]!, root: listed[at + 2]! });
  }
  const pointWords = 4 * listed[3 * found]!;
  const words = new Int32Array(
    new Int32Array(buffer, out, pointWords + 8 * listed[3 * found + 1]!),
  );
  const [points, branches] = [words.subarray(0, pointWords), words.subarray(pointWords)];
  return { trees: { points, branches, classes }, axes };
}

/** Enough for what each of 257 classes takes, however few points it has. */
const SPARE_BYTES = 16_384;
