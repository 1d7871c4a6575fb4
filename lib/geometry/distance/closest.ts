import { gapBetweenBoxes } from '../boxes.ts';
import { ROUNDING } from '../ranges.ts';
import { drawn, mapPositions, type Shape } from '../shape.ts';
import type { Box3, Vec3 } from '../space.ts';
import type { Volume } from '../volumes/volume.ts';
import { treeOf, type Piece, type PieceTree } from './piece-tree.ts';
import { gapBetween, gapBetweenSimplices, type Gap } from './simplex.ts';
import { solidOf, targetOf } from './target.ts';

/**
 * From the nearest point of `a` to the nearest of `b`, within a millimetre. The end on a 2D shape
 * takes the height of the other end, and zero if that has none either.
 */
export function closestPoints(a: readonly Shape[], b: readonly Shape[]): Gap | null {
  const [first, second] = [treeOf(a), treeOf(b)];
  if (!first || !second) return null;
  const inside = cornerInside(first, solidOf(b)) ?? cornerInside(second, solidOf(a));
  if (inside) return gapBetween(inside, inside);
  const gap = search(first, second, NO_GAP);
  const hasCurves = [...a, ...b].some(({ kind }) => kind === 'catenary');
  return hasCurves && gap.distance > ROUNDING ? ontoCurves(gap, a, b) : gap;
}

/** Measures from the shapes to others as seen from above: one flat side makes a measure flat. */
export function measurerInPlan(shapes: readonly Shape[]): (others: readonly Shape[]) => number {
  const parts = shapes.flatMap((shape) => drawn(shape, PLAN_TOLERANCE));
  const flat = treeOf(parts.map((part) => mapPositions(part, ({ x, y }) => ({ x, y }))));
  return (others) => {
    const tree = treeOf(others);
    return flat && tree ? search(flat, tree, NO_GAP).distance : Infinity;
  };
}

const PLAN_TOLERANCE = 0.0005;
const NOWHERE = { x: NaN, y: NaN, z: NaN };
const NO_GAP: Gap = { start: NOWHERE, end: NOWHERE, distance: Infinity };

/** What lies wholly within a volume never meets its surface. */
function cornerInside(tree: PieceTree, solid: Volume | undefined): Vec3 | undefined {
  if (!solid || gapBetweenBoxes(tree.bounds, solid.bounds) > ROUNDING) return undefined;
  if (tree.halves)
    return cornerInside(tree.halves[0], solid) ?? cornerInside(tree.halves[1], solid);
  return tree.flat ? undefined : tree.corners.find(({ x, y, z }) => solid.contains(x, y, z));
}

function search(a: PieceTree, b: PieceTree, best: Gap): Gap {
  if (gapBetweenBoxes(a.bounds, b.bounds) >= best.distance) return best;
  if (!a.halves && !b.halves) {
    const gap = gapBetweenPieces(a, b);
    return gap.distance < best.distance ? gap : best;
  }
  const splitsA = a.halves && (!b.halves || widthOf(a.bounds) >= widthOf(b.bounds));
  const pairs = splitsA
    ? a.halves.map((half) => [half, b] as const)
    : b.halves!.map((half) => [a, half] as const);
  const [first, second] = pairs.map(([p, q]) => gapBetweenBoxes(p.bounds, q.bounds));
  if (second! < first!) pairs.reverse();
  return pairs.reduce((found, [p, q]) => search(p, q, found), best);
}

function widthOf(box: Box3): number {
  const height = box.maxZ - box.minZ;
  return Math.max(box.maxX - box.minX, box.maxY - box.minY, height < Infinity ? height : 0);
}

function gapBetweenPieces(a: Piece, b: Piece): Gap {
  if (!a.flat && !b.flat) return gapBetweenSimplices(a.corners, b.corners);
  const inPlan = ({ corners }: Piece) => corners.map((corner) => ({ ...corner, z: 0 }));
  const { start, end, distance } = gapBetweenSimplices(inPlan(a), inPlan(b));
  const z = a.flat ? heightAt(b, end) : heightAt(a, start);
  return { start: { ...start, z }, end: { ...end, z }, distance };
}

function heightAt({ corners, bounds, flat }: Piece, { x, y }: Vec3): number {
  if (flat) return 0;
  return gapBetweenSimplices(
    [
      { x, y, z: bounds.minZ },
      { x, y, z: bounds.maxZ },
    ],
    corners,
  ).end.z;
}

/** The search ran on chords. Stepping to and fro between the true shapes puts both ends on them. */
function ontoCurves({ end }: Gap, a: readonly Shape[], b: readonly Shape[]): Gap {
  const [from, to] = [targetOf(a), targetOf(b)];
  const middle = to.closestTo(from.closestTo(end));
  const start = from.closestTo(middle);
  return gapBetween(start, to.closestTo(start));
}
