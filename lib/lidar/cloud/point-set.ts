import type { Box3, Region } from '../../geometry/space.ts';
import type { ClassExtent, NodePoints } from '../tiles/node-points.ts';
import type { OctreeNode } from '../tiles/octree.ts';
import type { Sieve } from '../tiles/point-tree.ts';

/** The points of one class in one decoded node. */
export interface PointGroup {
  node: OctreeNode;
  points: NodePoints;
  extent: ClassExtent;
}

/**
 * A set of (tile, node, index), held as the rule that picks it. It takes no memory for its points,
 * and sets combine exactly without any being read.
 */
export interface PointSet {
  /** Every node that could hold a member. */
  readonly nodes: readonly OctreeNode[];
  /** False only when no member, or none of that class, lies in that part of the node. */
  mayHold(node: OctreeNode, box: Box3, code?: number): boolean;
  sieve(group: PointGroup): Promise<Sieve>;
}

/** Whether a dataset is wanted at all or, given a code, whether that class of it is. */
export type ClassTest = (dataset: string, code?: number) => boolean;

export const NO_POINTS: PointSet = {
  nodes: [],
  mayHold: () => false,
  sieve: () => Promise.resolve(NONE),
};

export function pointsIn(
  region: Region,
  nodes: readonly OctreeNode[],
  wants: ClassTest = () => true,
): PointSet {
  const sieve = new RegionSieve(region);
  return {
    nodes,
    mayHold: (node, box, code) =>
      wants(node.dataset, code) && region.meets(box, code !== undefined),
    sieve: ({ node, extent }) => Promise.resolve(wants(node.dataset, extent.code) ? sieve : NONE),
  };
}

export function unionOf(sets: readonly PointSet[]): PointSet {
  const nodes = new Map(sets.flatMap((set) => set.nodes.map((node) => [node.id, node] as const)));
  return {
    nodes: [...nodes.values()],
    mayHold: (node, box, code) => sets.some((set) => set.mayHold(node, box, code)),
    async sieve(group) {
      const near = sets.filter((set) => mayHoldGroup(set, group));
      const sieves = await Promise.all(near.map((set) => set.sieve(group)));
      if (sieves.length === 1) return sieves[0]!;
      return {
        meets: (box) => sieves.some((sieve) => sieve.meets(box)),
        encloses: (box) => sieves.some((sieve) => sieve.encloses(box)),
        contains(x, y, z, index) {
          for (const sieve of sieves) if (sieve.contains(x, y, z, index)) return true;
          return false;
        },
      };
    },
  };
}

/** Only the nodes of `first` are looked at, so `second` need not list its own. */
export function intersectionOf(first: PointSet, second: PointSet): PointSet {
  return {
    nodes: first.nodes.filter((node) => second.mayHold(node, node.box)),
    mayHold: (node, box, code) => second.mayHold(node, box, code) && first.mayHold(node, box, code),
    async sieve(group) {
      const [a, b] = await Promise.all([first.sieve(group), second.sieve(group)]);
      return {
        meets: (box) => b.meets(box) && a.meets(box),
        encloses: (box) => b.encloses(box) && a.encloses(box),
        contains: (x, y, z, index) => b.contains(x, y, z, index) && a.contains(x, y, z, index),
      };
    },
  };
}

export function differenceOf(kept: PointSet, removed: PointSet): PointSet {
  return {
    nodes: kept.nodes,
    mayHold: (node, box, code) => kept.mayHold(node, box, code),
    async sieve(group) {
      if (!mayHoldGroup(removed, group)) return kept.sieve(group);
      const [a, b] = await Promise.all([kept.sieve(group), removed.sieve(group)]);
      return {
        meets: (box) => a.meets(box) && !b.encloses(box),
        encloses: (box) => a.encloses(box) && !b.meets(box),
        contains: (x, y, z, index) => a.contains(x, y, z, index) && !b.contains(x, y, z, index),
      };
    },
  };
}

/** Gives 1 for each of the group's points at `indices` that is to stay. */
export type GroupFilter = (
  group: PointGroup,
  indices: Int32Array,
) => Uint8Array | Promise<Uint8Array>;

/** A filter may be slow, so its verdicts are remembered, as one bit for each point of a node. */
export function filtered(set: PointSet, keep: GroupFilter): PointSet {
  const remembered = new Map<string, Promise<Sieve>>();
  let rememberedBytes = 0;

  async function judge(group: PointGroup): Promise<Sieve> {
    const sieve = await set.sieve(group);
    const indices = membersOf(group, sieve).slice();
    const verdicts = indices.length > 0 ? await keep(group, indices) : new Uint8Array();
    if (!verdicts.includes(1)) return NONE;
    if (!verdicts.includes(0)) return sieve;
    const bits = new Uint8Array((group.points.stored.length >> 3) + 1);
    indices.forEach((index, k) => (bits[index >> 3]! |= verdicts[k]! << (index & 7)));
    return sieveOfBits(sieve, bits);
  }

  return {
    nodes: set.nodes,
    mayHold: (node, box, code) => set.mayHold(node, box, code),
    sieve(group) {
      const key = `${group.node.id}/${group.extent.code}`;
      const known = remembered.get(key);
      if (known) return known;
      const sieve = judge(group);
      rememberedBytes += group.points.stored.length >> 3;
      if (rememberedBytes <= MAX_REMEMBERED_BYTES) remembered.set(key, sieve);
      sieve.catch(() => remembered.delete(key));
      return sieve;
    },
  };
}

export const mayHoldGroup = (set: PointSet, { node, extent }: PointGroup): boolean =>
  set.mayHold(node, extent.box, extent.code);

/** The array is reused by the next call. */
export function membersOf({ points, extent }: PointGroup, sieve: Sieve): Int32Array {
  return sieve === NONE ? NO_INDICES : points.treeOf(extent).select(sieve);
}

const MAX_REMEMBERED_BYTES = 2 ** 20;
const NO_INDICES = new Int32Array();
const NONE: Sieve = { meets: () => false, encloses: () => false, contains: () => false };

class RegionSieve implements Sieve {
  readonly #region: Region;

  constructor(region: Region) {
    this.#region = region;
  }

  meets(box: Box3): boolean {
    return this.#region.meets(box, true);
  }

  encloses(box: Box3): boolean {
    return this.#region.encloses?.(box) ?? false;
  }

  contains(x: number, y: number, z: number): boolean {
    return this.#region.contains(x, y, z);
  }
}

/** A function of its own, so that what is remembered does not keep the node's points alive. */
function sieveOfBits(within: Sieve, bits: Uint8Array): Sieve {
  return {
    meets: (box) => within.meets(box),
    encloses: () => false,
    contains: (_x, _y, _z, index) => (bits[index >> 3]! & (1 << (index & 7))) !== 0,
  };
}
