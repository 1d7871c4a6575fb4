import { WayleaveError } from '../../errors.ts';
import type { Triple } from '../las/header.ts';
import { viewOf } from '../las/point-format.ts';
import { childKey, type Cube, Divider, type Frame, type NodeKey, OWN } from './divider.ts';
import { Pile, type Scratch } from './pile.ts';

export interface OctreeNode {
  key: NodeKey;
  records: Uint8Array;
}

export interface OctreeLimits {
  /** A node with more points than this is divided. */
  nodePoints: number;
  /** A node with more bytes than this is divided a batch at a time. The tree is the same. */
  subtreeBytes: number;
}

const MOST_DEPTH = 24;
const MOST_NODE_BYTES = 128 * 2 ** 20;

/**
 * The cube starts at the lowest corner, so that ground shares few nodes with what is above it. The
 * odd margin keeps faces off the lattice of coordinates, where readers could round either way.
 */
export function cubeAround({ min, max }: { min: Triple; max: Triple }, scale: Triple): Cube {
  const margins = scale.map((step) => Math.abs(step) * Math.SQRT1_2);
  return {
    corner: min.map((low, axis) => low - margins[axis]!) as Triple,
    side: Math.max(...min.map((low, axis) => max[axis]! - low + Math.PI * margins[axis]!)),
  };
}

/** Divides a pile of records into nodes. Parents come first, and each branch stays together. */
export class Octree {
  private readonly frame: Frame;
  private readonly limits: OctreeLimits;
  private readonly scratch: Scratch;
  private readonly deepest: number;
  /** Holds one subtree after another, rather than leave each to the garbage collector. */
  private workspace = new Uint8Array();

  constructor(frame: Frame, limits: OctreeLimits, scratch: Scratch) {
    this.frame = frame;
    this.limits = limits;
    this.scratch = scratch;
    // Nodes smaller than one step of the coordinates would separate nothing.
    const steps = frame.cube.side / Math.min(...frame.scale.map(Math.abs));
    this.deepest = Math.min(MOST_DEPTH, Math.ceil(Math.log2(steps)));
  }

  *nodes(pile: Pile, key: NodeKey = [0, 0, 0, 0]): Generator<OctreeNode> {
    const { recordLength } = this.frame;
    const count = pile.length / recordLength;
    if (count === 0) return;
    if (this.isLeaf(key, count) || pile.length <= this.limits.subtreeBytes) {
      if (this.workspace.length < pile.length) this.workspace = new Uint8Array(pile.length);
      yield* this.nodesInMemory(viewOf(pile.drainWhole(this.workspace)), upTo(count), key);
      return;
    }
    const divider = new Divider(this.frame, key[0]);
    const piles = Array.from({ length: OWN + 1 }, () => new Pile(this.scratch, recordLength));
    for (const batch of pile.drain()) {
      const records = viewOf(batch);
      divider.divide(records, upTo(batch.length / recordLength)).forEach((numbers, group) => {
        piles[group]!.add(gather(records, numbers, recordLength));
      });
    }
    yield { key, records: piles[OWN]!.drainWhole() };
    for (let child = 0; child < OWN; child++)
      yield* this.nodes(piles[child]!, childKey(key, child));
  }

  private *nodesInMemory(
    records: DataView,
    numbers: Uint32Array,
    key: NodeKey,
  ): Generator<OctreeNode> {
    const { recordLength } = this.frame;
    if (numbers.length === 0) return;
    if (this.isLeaf(key, numbers.length)) {
      yield { key, records: gather(records, numbers, recordLength) };
      return;
    }
    const groups = new Divider(this.frame, key[0]).divide(records, numbers);
    yield { key, records: gather(records, groups[OWN]!, recordLength) };
    for (let child = 0; child < OWN; child++) {
      yield* this.nodesInMemory(records, groups[child]!, childKey(key, child));
    }
  }

  private isLeaf([depth]: NodeKey, count: number): boolean {
    const fits = count * this.frame.recordLength <= MOST_NODE_BYTES;
    if (depth < this.deepest) return fits && count <= this.limits.nodePoints;
    if (fits) return true;
    throw new WayleaveError(`${count} points lie at one place, more than a node can hold`);
  }
}

function upTo(count: number): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let number = 0; number < count; number++) numbers[number] = number;
  return numbers;
}

/** Copies by words, the last of which may overlap: far quicker than a call for each record. */
function gather(records: DataView, numbers: Uint32Array, recordLength: number): Uint8Array {
  const bytes = new Uint8Array(numbers.length * recordLength);
  const view = viewOf(bytes);
  const last = recordLength - 4;
  for (let i = 0, to = 0; i < numbers.length; i++, to += recordLength) {
    const from = numbers[i]! * recordLength;
    for (let word = 0; word < last; word += 4) {
      view.setInt32(to + word, records.getInt32(from + word, true), true);
    }
    view.setInt32(to + last, records.getInt32(from + last, true), true);
  }
  return bytes;
}
