import { mapConcurrently } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import type { OctreeNode } from '../tiles/octree.ts';
import type { Sieve } from '../tiles/point-tree.ts';
import type { TileReader } from '../tiles/tile-reader.ts';
import { mayHoldGroup, type PointGroup, type PointSet } from './point-set.ts';

type GroupVisitor = (group: PointGroup, sieve: Sieve) => void | Promise<void>;

/** Visits every group that could hold members, in no fixed order, with few nodes in memory. */
export function scan(set: PointSet, reader: TileReader, visit: GroupVisitor): Promise<void> {
  const needed = set.nodes.filter(
    (node) => node.classes?.some(({ box, code }) => set.mayHold(node, box, code)) ?? true,
  );
  return forEachNode(needed, async (node) => {
    const points = await reader.points(node);
    for (const extent of points.classes) {
      const group = { node, points, extent };
      if (mayHoldGroup(set, group)) await visit(group, await set.sieve(group));
    }
  });
}

/** Of several faults it reports the first in the files, whichever happened to be met first. */
export async function forEachNode(
  nodes: readonly OctreeNode[],
  work: (node: OctreeNode) => Promise<void>,
): Promise<void> {
  const faults: unknown[] = [];
  try {
    await mapConcurrently(nodes.toSorted(inFileOrder), NODES_AT_ONCE, (node, at) =>
      work(node).catch((error: unknown) => {
        throw (faults[at] = error);
      }),
    );
  } catch {
    const met = Object.values(faults);
    throw met.find((fault) => !(fault instanceof WayleaveError)) ?? met[0];
  }
}

/** Neighbours in a file are then asked for together, and fetched as one range. */
export function inFileOrder(a: OctreeNode, b: OctreeNode): number {
  const [first, second] = [a.octree.tile.name, b.octree.tile.name];
  return first === second ? a.chunk!.start - b.chunk!.start : first < second ? -1 : 1;
}

const NODES_AT_ONCE = 24;
