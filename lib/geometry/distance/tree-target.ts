import { centreOf, radiusOf } from '../box-size.ts';
import { gapBetweenBoxes } from '../boxes.ts';
import { segmentBoxGap } from '../cables/segment-gaps.ts';
import { clamp, gapToRange, ROUNDING } from '../ranges.ts';
import type { Box3, Target, Vec3 } from '../space.ts';
import { distance } from '../vectors.ts';
import type { Piece, PieceTree } from './piece-tree.ts';
import { closestOnSimplex } from './simplex.ts';

export class TreeTarget implements Target {
  readonly bounds: Box3;
  private readonly tree: PieceTree;
  /** What the last search found, kept here so that the hot path makes no object. */
  private nearest: Piece | undefined;

  constructor(tree: PieceTree) {
    this.tree = tree;
    this.bounds = tree.bounds;
  }

  distanceTo(x: number, y: number, z: number, limit = Infinity): number {
    this.nearest = undefined;
    const squared = this.search(this.tree, x, y, z, (limit + ROUNDING) ** 2);
    return this.nearest ? Math.sqrt(squared) : Infinity;
  }

  closestTo(point: Vec3): Vec3 {
    this.distanceTo(point.x, point.y, point.z);
    return closestOnPiece(this.nearest!, point);
  }

  lowerBound(box: Box3): number {
    return boundWithin(this.tree, box, Infinity);
  }

  private search(tree: PieceTree, x: number, y: number, z: number, best: number): number {
    if (!tree.halves) {
      const squared = squaredDistance(tree, x, y, z);
      if (squared >= best) return best;
      this.nearest = tree;
      return squared;
    }
    const first = squaredGap(tree.halves[0].bounds, x, y, z);
    const second = squaredGap(tree.halves[1].bounds, x, y, z);
    const near = first <= second ? 0 : 1;
    if (Math.min(first, second) < best) best = this.search(tree.halves[near], x, y, z, best);
    if (Math.max(first, second) < best) best = this.search(tree.halves[1 - near]!, x, y, z, best);
    return best;
  }
}

function closestOnPiece({ corners, flat }: Piece, point: Vec3): Vec3 {
  if (!flat) return closestOnSimplex(corners, point);
  return { ...closestOnSimplex(corners, { ...point, z: 0 }), z: point.z };
}

/** Written out for segments, because every LiDAR point near a pole comes through here. */
function squaredDistance(piece: Piece, x: number, y: number, z: number): number {
  const { corners } = piece;
  if (corners.length === 3) return distance(closestOnPiece(piece, { x, y, z }), { x, y, z }) ** 2;
  const a = corners[0]!;
  const b = corners[corners.length - 1]!;
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const dz = b.z - a.z;
  const px = x - a.x;
  const py = y - a.y;
  const pz = piece.flat ? 0 : z - a.z;
  const share = clamp((px * dx + py * dy + pz * dz) / (dx * dx + dy * dy + dz * dz || 1), 0, 1);
  return (px - share * dx) ** 2 + (py - share * dy) ** 2 + (pz - share * dz) ** 2;
}

const squaredGap = (box: Box3, x: number, y: number, z: number) =>
  gapToRange(x, box.minX, box.maxX) ** 2 +
  gapToRange(y, box.minY, box.maxY) ** 2 +
  gapToRange(z, box.minZ, box.maxZ) ** 2;

function boundWithin(tree: PieceTree, box: Box3, best: number): number {
  const gap = gapBetweenBoxes(tree.bounds, box);
  if (gap >= best) return best;
  if (!tree.halves) return Math.min(best, Math.max(gap, boundOfPiece(tree, box) || 0));
  const [first, second] = tree.halves;
  const inOrder = gapBetweenBoxes(first.bounds, box) <= gapBetweenBoxes(second.bounds, box);
  return boundWithin(
    inOrder ? second : first,
    box,
    boundWithin(inOrder ? first : second, box, best),
  );
}

function boundOfPiece({ corners, flat }: Piece, whole: Box3): number {
  const box = flat ? { ...whole, minZ: 0, maxZ: 0 } : whole;
  if (corners.length < 3) return corners[1] ? segmentBoxGap(corners[0]!, corners[1], box) : 0;
  const centre = centreOf(box);
  return distance(closestOnSimplex(corners, centre), centre) - radiusOf(box);
}
