import type { LasHeader, Triple } from '../las/header.ts';

/** A node of the octree: its depth, and its place among the nodes of that depth. */
export type NodeKey = readonly [depth: number, x: number, y: number, z: number];

export interface Cube {
  corner: Triple;
  side: number;
}

/** What turns a record's integers into a place in the cube. */
export type Frame = Pick<LasHeader, 'recordLength' | 'scale' | 'offset'> & { cube: Cube };

/**
 * A node that is divided keeps one point in each cell of a grid this many cells wide. Viewers'
 * files use about 128; every query reads a node's ancestors, so here they are far lighter.
 */
export const SAMPLE_GRID = 32;

/** The group of a node's own points. Groups 0 to 7 are its children's. */
export const OWN = 8;

export const childKey = ([depth, x, y, z]: NodeKey, child: number): NodeKey => [
  depth + 1,
  2 * x + (child & 1),
  2 * y + ((child >> 1) & 1),
  2 * z + (child >> 2),
];

/** Shares out a node's points between itself and its children, keeping their order. */
export class Divider {
  private readonly frame: Frame;
  private readonly cellsPerUnit: number;
  private readonly taken = new Uint8Array(SAMPLE_GRID ** 3);

  constructor(frame: Frame, depth: number) {
    this.frame = frame;
    // Depths differ by exact powers of two, so they agree on which side of a face a point lies.
    this.cellsPerUnit = (SAMPLE_GRID / frame.cube.side) * 2 ** depth;
  }

  /** Sorts the numbers of some records into nine groups. It may be called batch after batch. */
  divide(records: DataView, numbers: Uint32Array): Uint32Array[] {
    const groups = this.assign(records, numbers);
    const next = new Uint32Array(OWN + 2);
    for (let i = 0; i < groups.length; i++) next[groups[i]! + 1]!++;
    for (let group = 1; group <= OWN; group++) next[group + 1]! += next[group]!;
    const sorted = new Uint32Array(numbers.length);
    const parts = Array.from({ length: OWN + 1 }, (_, n) => sorted.subarray(next[n], next[n + 1]));
    for (let i = 0; i < groups.length; i++) sorted[next[groups[i]!]!++] = numbers[i]!;
    return parts;
  }

  private assign(records: DataView, numbers: Uint32Array): Uint8Array {
    const { taken, cellsPerUnit } = this;
    const { recordLength, scale, offset, cube } = this.frame;
    const [scaleX, scaleY, scaleZ] = scale;
    const [fromX, fromY, fromZ] = offset.map((at, axis) => at - cube.corner[axis]!) as Triple;
    const groups = new Uint8Array(numbers.length);
    for (let i = 0; i < numbers.length; i++) {
      // Five bits place a point in the node's grid, and the top one names the child.
      const at = numbers[i]! * recordLength;
      const x = ((records.getInt32(at, true) * scaleX + fromX) * cellsPerUnit) & 31;
      const y = ((records.getInt32(at + 4, true) * scaleY + fromY) * cellsPerUnit) & 31;
      const z = ((records.getInt32(at + 8, true) * scaleZ + fromZ) * cellsPerUnit) & 31;
      const cell = (z << 10) | (y << 5) | x;
      groups[i] = taken[cell] === 0 ? OWN : (x >> 4) | ((y >> 4) << 1) | ((z >> 4) << 2);
      taken[cell] = 1;
    }
    return groups;
  }
}
