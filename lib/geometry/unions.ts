import { boxesMeet, gapBetweenBoxes, unionOfBoxes } from './boxes.ts';
import { gapToRange, ROUNDING } from './ranges.ts';
import type { Box3, Region, Target, Vec3 } from './space.ts';

/** Everything that lies in any of the regions. */
export function unionOfRegions(regions: readonly Region[]): Region {
  return nest(regions, (parts) => new RegionUnion(parts));
}

/** Measures to whichever of the targets is nearest. There must be at least one. */
export function nearestOfTargets(targets: readonly Target[]): Target {
  return nest(targets, (parts) => new NearestTarget(parts));
}

class RegionUnion implements Region {
  readonly bounds: Box3;
  private readonly parts: readonly Region[];

  constructor(parts: readonly Region[]) {
    this.parts = parts;
    this.bounds = unionOfBoxes(parts.map((part) => part.bounds));
  }

  meets(box: Box3, roughly?: boolean): boolean {
    return boxesMeet(this.bounds, box) && this.parts.some((part) => part.meets(box, roughly));
  }

  encloses(box: Box3): boolean {
    return boxesMeet(this.bounds, box) && this.parts.some((part) => part.encloses?.(box));
  }

  contains(x: number, y: number, z: number): boolean {
    if (squaredGapToBox(this.bounds, x, y, z) > ROUNDING * ROUNDING) return false;
    for (const part of this.parts) if (part.contains(x, y, z)) return true;
    return false;
  }
}

class NearestTarget implements Target {
  readonly bounds: Box3;
  private readonly parts: readonly Target[];

  constructor(parts: readonly Target[]) {
    this.parts = parts;
    this.bounds = unionOfBoxes(parts.map((part) => part.bounds));
  }

  distanceTo(x: number, y: number, z: number, limit = Infinity): number {
    // The part with the nearest box goes first, so that its distance rules out most of the others.
    let first = this.parts[0]!;
    let firstGap = Infinity;
    for (const part of this.parts) {
      const gap = squaredGapToBox(part.bounds, x, y, z);
      if (gap >= firstGap) continue;
      first = part;
      firstGap = gap;
    }
    if (firstGap > (limit + ROUNDING) ** 2) return Infinity;
    let best = first.distanceTo(x, y, z, limit);
    for (const part of this.parts) {
      const reach = Math.min(best, limit);
      if (part === first || squaredGapToBox(part.bounds, x, y, z) > (reach + ROUNDING) ** 2) {
        continue;
      }
      best = Math.min(best, part.distanceTo(x, y, z, reach));
    }
    return best;
  }

  closestTo(point: Vec3): Vec3 {
    return nearestPart(this.parts, point).closestTo(point);
  }

  lowerBound(box: Box3, roughly?: boolean): number {
    const byGap = this.parts
      .map((part) => ({ part, gap: gapBetweenBoxes(part.bounds, box) }))
      .sort((a, b) => a.gap - b.gap);
    let best = Infinity;
    for (const { part, gap } of byGap)
      if (gap < best) best = Math.min(best, part.lowerBound(box, roughly));
    return best;
  }
}

/** The first of the parts that is nearest to the point. */
function nearestPart<T extends Target>(parts: readonly T[], { x, y, z }: Vec3): T {
  let nearest = parts[0]!;
  let best = Infinity;
  for (const part of parts) {
    const distance = part.distanceTo(x, y, z, best);
    if (distance < best) [nearest, best] = [part, distance];
  }
  return nearest;
}

const PARTS_IN_A_LEAF = 8;

/** Joins parts into a tree of boxes, so that a query among thousands of them visits only a few. */
function nest<T extends { readonly bounds: Box3 }>(
  parts: readonly T[],
  join: (parts: readonly T[]) => T,
): T {
  if (parts.length === 1) return parts[0]!;
  if (parts.length <= PARTS_IN_A_LEAF) return join(parts);
  const all = unionOfBoxes(parts.map((part) => part.bounds));
  const wide = all.maxX - all.minX >= all.maxY - all.minY;
  const middle = ({ bounds }: T) => (wide ? bounds.minX + bounds.maxX : bounds.minY + bounds.maxY);
  const sorted = parts.toSorted((a, b) => middle(a) - middle(b));
  const half = sorted.length >> 1;
  return join([nest(sorted.slice(0, half), join), nest(sorted.slice(half), join)]);
}

function squaredGapToBox(box: Box3, x: number, y: number, z: number): number {
  const dx = gapToRange(x, box.minX, box.maxX);
  const dy = gapToRange(y, box.minY, box.maxY);
  const dz = gapToRange(z, box.minZ, box.maxZ);
  return dx * dx + dy * dy + dz * dz;
}
