import { gapBetweenBoxes } from '../boxes.ts';
import type { Box3, Vec3 } from '../space.ts';
import { dot, scale, subtract } from '../vectors.ts';
import type { Piece, PieceTree } from './piece-tree.ts';
import { gapBetweenSimplices, type Gap } from './simplex.ts';

export function gapBetweenTrees(a: PieceTree, b: PieceTree): Gap {
  const search = new Search();
  search.visit(a, b);
  return search.best;
}

const NOWHERE = { x: NaN, y: NaN, z: NaN };

/** How many pairs of pieces an ordinary search measures, at the most. */
const FEW_PAIRS = 64;

class Search {
  best: Gap = { start: NOWHERE, end: NOWHERE, distance: Infinity };
  private pairs = 0;
  private nextAim = FEW_PAIRS;
  private aim: { ofA: Reach; ofB: Reach } | undefined;

  visit(a: PieceTree, b: PieceTree, bound = 0): void {
    if (bound >= this.best.distance) return;
    if (!a.halves && !b.halves) return this.measure(a, b);
    const splitsA = a.halves && (!b.halves || widthOf(a.bounds) >= widthOf(b.bounds));
    const [a1, a2] = splitsA ? a.halves : [a, a];
    const [b1, b2] = splitsA ? [b, b] : b.halves!;
    const [first, second] = [this.boundOf(a1, b1), this.boundOf(a2, b2)];
    if (first <= second) this.visit(a1, b1, first);
    this.visit(a2, b2, second);
    if (first > second) this.visit(a1, b1, first);
  }

  private boundOf(a: PieceTree, b: PieceTree): number {
    const gap = gapBetweenBoxes(a.bounds, b.bounds);
    if (!this.aim || gap >= this.best.distance) return gap;
    return Math.max(gap, -this.aim.ofB.of(b) - this.aim.ofA.of(a));
  }

  /**
   * Boxes fit badly round long, parallel things that run across the axes, as spans do. So a search
   * that goes on also bounds pairs by how far apart they lie along the best gap so far.
   */
  private measure(a: Piece, b: Piece): void {
    const gap = gapBetweenPieces(a, b);
    if (gap.distance < this.best.distance) this.best = gap;
    const { start, end, distance } = this.best;
    if (++this.pairs < this.nextAim || distance === 0) return;
    this.nextAim *= 4;
    const towardsB = scale(subtract(end, start), 1 / distance);
    this.aim = { ofA: new Reach(start, towardsB), ofB: new Reach(start, scale(towardsB, -1)) };
  }
}

/** How far each part of a tree reaches in one direction. */
class Reach {
  private readonly from: Vec3;
  private readonly direction: Vec3;
  private readonly known = new Map<PieceTree, number>();

  constructor(from: Vec3, direction: Vec3) {
    this.from = from;
    this.direction = direction;
  }

  of(tree: PieceTree): number {
    if (!tree.halves) {
      if (tree.flat && this.direction.z !== 0) return Infinity;
      return tree.corners.reduce(
        (most, corner) => Math.max(most, dot(subtract(corner, this.from), this.direction)),
        -Infinity,
      );
    }
    let reach = this.known.get(tree);
    if (reach === undefined) {
      reach = Math.max(this.of(tree.halves[0]), this.of(tree.halves[1]));
      this.known.set(tree, reach);
    }
    return reach;
  }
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
