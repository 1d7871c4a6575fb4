import { gapBetweenBoxes } from '../boxes.ts';
import { ROUNDING } from '../ranges.ts';
import { drawn, mapPositions, type Shape } from '../shape.ts';
import type { Vec3 } from '../space.ts';
import type { Volume } from '../volumes/volume.ts';
import { treeOf, type PieceTree } from './piece-tree.ts';
import { gapBetween, type Gap } from './simplex.ts';
import { solidOf, targetOf } from './target.ts';
import { gapBetweenTrees } from './tree-search.ts';

/**
 * From the nearest point of `a` to the nearest of `b`, within a millimetre. The end on a 2D shape
 * takes the height of the other end, and zero if that has none either.
 */
export function closestPoints(a: readonly Shape[], b: readonly Shape[]): Gap | null {
  if (a.length === 0 || b.length === 0) return null;
  const [first, second] = [treeOf(a), treeOf(b)];
  if (!first || !second) return null;
  const inside = cornerInside(first, solidOf(b)) ?? cornerInside(second, solidOf(a));
  if (inside) return gapBetween(inside, inside);
  const gap = gapBetweenTrees(first, second);
  const hasCurves = [...a, ...b].some(({ kind }) => kind === 'catenary');
  return hasCurves && gap.distance > ROUNDING ? ontoCurves(gap, a, b) : gap;
}

/** Measures from the shapes to others as seen from above: one flat side makes a measure flat. */
export function measurerInPlan(shapes: readonly Shape[]): (others: readonly Shape[]) => number {
  const parts = shapes.flatMap((shape) => drawn(shape, PLAN_TOLERANCE));
  const flat = treeOf(parts.map((part) => mapPositions(part, ({ x, y }) => ({ x, y }))));
  return (others) => {
    const tree = treeOf(others);
    return flat && tree ? gapBetweenTrees(flat, tree).distance : Infinity;
  };
}

const PLAN_TOLERANCE = 0.0005;

/** What lies wholly within a volume never meets its surface. */
function cornerInside(tree: PieceTree, solid: Volume | undefined): Vec3 | undefined {
  if (!solid || gapBetweenBoxes(tree.bounds, solid.bounds) > ROUNDING) return undefined;
  if (tree.halves)
    return cornerInside(tree.halves[0], solid) ?? cornerInside(tree.halves[1], solid);
  return tree.flat ? undefined : tree.corners.find(({ x, y, z }) => solid.contains(x, y, z));
}

/** The search ran on chords. Stepping to and fro between the true shapes puts both ends on them. */
function ontoCurves({ end }: Gap, a: readonly Shape[], b: readonly Shape[]): Gap {
  const [from, to] = [targetOf(a), targetOf(b)];
  const middle = to.closestTo(from.closestTo(end));
  const start = from.closestTo(middle);
  return gapBetween(start, to.closestTo(start));
}
