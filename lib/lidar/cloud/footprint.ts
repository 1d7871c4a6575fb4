import type { Box2 } from '../../geometry/space.ts';
import type { NodePoints } from '../tiles/node-points.ts';
import type { OctreeNode } from '../tiles/octree.ts';
import { columnOver } from './box-region.ts';
import type { PointCloud } from './point-cloud.ts';
import { forEachNode } from './scan.ts';

/** Places in plan. Neighbours in the arrays should be neighbours on the ground. */
export interface Places {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** A place has coverage when any point lies within this many metres of it in plan. */
export const COVERAGE_RADIUS = 2.5;

/**
 * 1 for each place that has coverage. The coarse nodes settle most of a survey, and a finer one is
 * read only for places that are still open, so the answer is exact and costs little.
 */
export async function coveredAt(
  cloud: Pick<PointCloud, 'nodesIn' | 'reader'>,
  places: Places,
  datasets: readonly string[],
  radius = COVERAGE_RADIUS,
): Promise<Uint8Array> {
  const covered = new Uint8Array(places.x.length);
  if (covered.length === 0) return covered;
  let open = new Int32Array(covered.length).map((_, i) => i);
  const bounds = columnOver(surroundingsOf(places, radius + ROUNDING));
  const reaches = (box: Box2) => isNearAny(box, places, open, radius);
  const nodes = await cloud.nodesIn({ bounds, meets: reaches }, datasets);

  const deepest = nodes.reduce((most, { key }) => Math.max(most, key[0]), 0);
  for (let depth = 0; depth <= deepest && open.length > 0; depth++) {
    const level = nodes.filter((node) => node.key[0] === depth && footprintOf(node).some(reaches));
    await forEachNode(level, async (node) =>
      markCovered(await cloud.reader.points(node), places, open, covered, radius),
    );
    open = open.filter((i) => covered[i] === 0);
  }
  return covered;
}

/** Once a node has been decoded, its classes' boxes say more than its cube. */
const footprintOf = (node: OctreeNode) => node.classes?.map(({ box }) => box) ?? [node.box];

function markCovered(
  points: NodePoints,
  { x, y }: Places,
  open: Int32Array,
  covered: Uint8Array,
  radius: number,
): void {
  const { stored } = points;
  let witnessX = Infinity;
  let witnessY = Infinity;
  for (let k = 0; k < open.length; k++) {
    const i = open[k]!;
    if (covered[i] === 1) continue;
    const dx = witnessX - x[i]!;
    const dy = witnessY - y[i]!;
    // The point that covered the last place often covers this one.
    if (dx * dx + dy * dy <= radius * radius) {
      covered[i] = 1;
      continue;
    }
    for (const extent of points.classes) {
      if (!isNear(extent.box, x[i]!, y[i]!, radius)) continue;
      const witness = points.treeOf(extent).findInPlan(x[i]!, y[i]!, radius);
      if (witness < 0) continue;
      covered[i] = 1;
      witnessX = stored.x(witness);
      witnessY = stored.y(witness);
      break;
    }
  }
}

const ROUNDING = 1e-6;

function isNearAny(box: Box2, { x, y }: Places, open: Int32Array, radius: number): boolean {
  for (let k = 0; k < open.length; k++)
    if (isNear(box, x[open[k]!]!, y[open[k]!]!, radius)) return true;
  return false;
}

function isNear(box: Box2, x: number, y: number, radius: number): boolean {
  const reach = radius + ROUNDING;
  return (
    x >= box.minX - reach && x <= box.maxX + reach && y >= box.minY - reach && y <= box.maxY + reach
  );
}

function surroundingsOf({ x, y }: Places, reach: number): Box2 {
  const box = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (let i = 0; i < x.length; i++) {
    box.minX = Math.min(box.minX, x[i]! - reach);
    box.minY = Math.min(box.minY, y[i]! - reach);
    box.maxX = Math.max(box.maxX, x[i]! + reach);
    box.maxY = Math.max(box.maxY, y[i]! + reach);
  }
  return box;
}
