import { WayleaveError } from '../../errors.ts';
import type { Box3, Target, Vec3 } from '../../geometry/space.ts';
import type { NodePoints } from '../tiles/node-points.ts';
import type { OctreeNode } from '../tiles/octree.ts';
import type { Search, Sieve } from '../tiles/point-tree.ts';
import type { TileReader } from '../tiles/tile-reader.ts';
import type { GroupMembers } from './members.ts';
import { mayHoldGroup, type PointSet } from './point-set.ts';
import { inFileOrder } from './scan.ts';

/** Gives every point a score, of which the least is best. */
export type Ranking = Pick<Target, 'distanceTo' | 'lowerBound'>;

export interface RankedPoint {
  point: Vec3;
  distance: number;
}

export const HIGHEST: Ranking = { distanceTo: (_x, _y, z) => -z, lowerBound: (box) => -box.maxZ };

export const LOWEST: Ranking = { distanceTo: (_x, _y, z) => z, lowerBound: (box) => box.minZ };

/** Branch and bound: a node is read only while it could still hold a better point. */
export async function bestPoint(
  set: PointSet,
  reader: TileReader,
  ranking: Ranking,
): Promise<RankedPoint | null> {
  const search = new BestSoFar(ranking);
  const queue = set.nodes
    .map((node) => ({ node, bound: boundOf(node, set, ranking) }))
    .filter(({ bound }) => bound < Infinity)
    .sort((a, b) => a.bound - b.bound || inFileOrder(a.node, b.node));
  const faults: { bound: number; error: WayleaveError }[] = [];

  for (let next = 0; next < queue.length && queue[next]!.bound <= search.limit;) {
    // Until a point is found, only the nodes that tie for first place are sure to be needed.
    const reach = search.limit < Infinity ? search.limit : queue[next]!.bound;
    const wave = queue.slice(next, next + WAVE).filter(({ bound }) => bound <= reach);
    next += wave.length;
    const reads = await Promise.allSettled(wave.map(({ node }) => reader.points(node)));
    for (const [at, { node, bound }] of wave.entries()) {
      const read = reads[at]!;
      try {
        if (read.status === 'rejected') throw read.reason;
        await searchNode(node, read.value, set, search);
      } catch (error) {
        if (!(error instanceof WayleaveError)) throw error;
        faults.push({ bound, error });
      }
    }
  }
  // Which nodes are read early depends on the cache, so a bad one counts only if it mattered.
  const fault = faults.find(({ bound }) => bound <= search.limit);
  if (fault) throw fault.error;
  return search.best;
}

/** The same, among points that are at hand. */
export function bestOf(members: readonly GroupMembers[], ranking: Ranking): RankedPoint | null {
  const search = new BestSoFar(ranking);
  for (const { group, indices } of members) {
    if (search.lowerBound(group.extent.box) > search.limit) continue;
    const { stored } = group.points;
    for (const i of indices) search.offer(stored.x(i), stored.y(i), stored.z(i), i, ALL);
  }
  return search.best;
}

const ALL: Sieve = { meets: () => true, encloses: () => true, contains: () => true };
const WAVE = 8;
/** A lower bound may exceed the score that it bounds by a rounding error. */
const ROUNDING = 1e-7;

async function searchNode(node: OctreeNode, points: NodePoints, set: PointSet, search: Search) {
  for (const extent of points.classes) {
    const group = { node, points, extent };
    if (mayHoldGroup(set, group) && search.lowerBound(extent.box) <= search.limit) {
      points.treeOf(extent).search(search, await set.sieve(group));
    }
  }
}

function boundOf(node: OctreeNode, set: PointSet, ranking: Ranking): number {
  if (!node.classes) return ranking.lowerBound(node.box);
  const held = node.classes.filter(({ box, code }) => set.mayHold(node, box, code));
  return Math.min(...held.map(({ box }) => ranking.lowerBound(box, true)));
}

class BestSoFar implements Search {
  limit = Infinity;
  isSieving = true;
  best: RankedPoint | null = null;
  readonly #ranking: Ranking;

  constructor(ranking: Ranking) {
    this.#ranking = ranking;
  }

  lowerBound(box: Box3): number {
    return this.#ranking.lowerBound(box, true);
  }

  offer(x: number, y: number, z: number, index: number, sieve: Sieve): void {
    const distance = this.#ranking.distanceTo(x, y, z, this.limit);
    if (!(distance <= this.limit)) return;
    if (this.best) {
      const { point } = this.best;
      if ((distance - this.best.distance || x - point.x || y - point.y || z - point.z) >= 0) return;
    }
    // Most selections surround what they are measured to, and then hold every better point.
    this.isSieving = !sieve.contains(x, y, z, index);
    if (this.isSieving) return;
    this.best = { point: { x, y, z }, distance };
    this.limit = distance + ROUNDING;
  }
}
