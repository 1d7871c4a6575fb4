import type { Box2, Vec2 } from '../../geometry/space.ts';
import type { Places } from '../cloud/footprint.ts';
import type { PointColumns } from '../cloud/point-columns.ts';
import { clustersOf } from './clusters.ts';

/** The points that one object selected. A pole's line has no length. */
export interface Claim {
  readonly line: readonly [Vec2, Vec2];
  readonly points: PointColumns;
}

/** The ground that one site stands on: distinct places in order of x, then y. */
export interface Patch<Of extends Claim> extends Places {
  /** The highest and lowest point at each place. */
  readonly z: Float64Array;
  readonly bottom: Float64Array;
  readonly box: Box2;
  /** Those that selected any of its points. */
  readonly claims: readonly Of[];
}

/**
 * A cluster that measures more than this many metres, east to west or north to south, is divided
 * among its objects. Otherwise one hedge could make a site as long as the line.
 */
export const LARGEST_SHARED = 50;

/** Clusters the points of all the claims together. Of two equally near claims, the first wins. */
export function patchesOf<Of extends Claim>(claims: readonly Of[], gap: number): Patch<Of>[] {
  const pool = pooled(claims);
  const groups = clustersOf(pool, pool.x.keys(), gap).flatMap((cluster) => {
    const { minX, minY, maxX, maxY } = boxOf(pool, cluster);
    if (claims.length === 1 || Math.max(maxX - minX, maxY - minY) <= LARGEST_SHARED)
      return [cluster];
    const shares = claims.map((_, at) => cluster.filter((i) => pool.nearest[i] === at));
    return shares.flatMap((share) => clustersOf(pool, share, gap));
  });

  const groupOf = new Int32Array(pool.x.length);
  groups.forEach((group, at) => group.forEach((i) => (groupOf[i] = at)));
  const claimed = pool.placesOf.map((places) => new Set(places.map((i) => groupOf[i]!)));
  return groups.map((group, at) => {
    const pick = (values: Float64Array) => Float64Array.from(group, (i) => values[i]!);
    return {
      x: pick(pool.x),
      y: pick(pool.y),
      z: pick(pool.z),
      bottom: pick(pool.bottom),
      box: boxOf(pool, group),
      claims: claims.filter((_, claim) => claimed[claim]!.has(at)),
    };
  });
}

export function holdsPlace({ x, y }: Places, atX: number, atY: number): boolean {
  let [low, high] = [0, x.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((x[middle]! - atX || y[middle]! - atY) < 0) low = middle + 1;
    else high = middle;
  }
  return x[low] === atX && y[low] === atY;
}

export function distanceToLine([from, to]: Claim['line'], x: number, y: number): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const share = ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy);
  if (!(share > 0)) return Math.hypot(x - from.x, y - from.y);
  if (share >= 1) return Math.hypot(x - to.x, y - to.y);
  return Math.hypot(x - from.x - share * dx, y - from.y - share * dy);
}

/** Merges the claims' ordered points into distinct places, each with its nearest claim. */
function pooled(claims: readonly Claim[]) {
  const most = claims.reduce((sum, { points }) => sum + points.length, 0);
  const [x, y] = [new Float64Array(most), new Float64Array(most)];
  const [z, bottom] = [
    new Float64Array(most).fill(-Infinity),
    new Float64Array(most).fill(Infinity),
  ];
  const nearest = new Int32Array(most);
  const placesOf = claims.map(({ points }) => new Int32Array(points.length));
  const next = new Int32Array(claims.length);
  let count = 0;
  for (let taken = 0; taken < most; count++) {
    let [atX, atY, least] = [Infinity, Infinity, Infinity];
    claims.forEach(({ points }, claim) => {
      const i = next[claim]!;
      if (i === points.length || (points.x[i]! - atX || points.y[i]! - atY) >= 0) return;
      [atX, atY] = [points.x[i]!, points.y[i]!];
    });
    claims.forEach(({ points, line }, claim) => {
      for (let i = next[claim]!; points.x[i] === atX && points.y[i] === atY; i = ++next[claim]!) {
        const distance = distanceToLine(line, atX, atY);
        if (distance < least) [least, nearest[count]] = [distance, claim];
        z[count] = Math.max(z[count]!, points.z[i]!);
        bottom[count] = Math.min(bottom[count]!, points.z[i]!);
        placesOf[claim]![i] = count;
        taken++;
      }
    });
    [x[count], y[count]] = [atX, atY];
  }
  return { x: x.subarray(0, count), y: y.subarray(0, count), z, bottom, nearest, placesOf };
}

function boxOf({ x, y }: Places, ordered: readonly number[]): Box2 {
  return {
    minX: x[ordered[0]!]!,
    maxX: x[ordered.at(-1)!]!,
    minY: ordered.reduce((least, i) => Math.min(least, y[i]!), Infinity),
    maxY: ordered.reduce((most, i) => Math.max(most, y[i]!), -Infinity),
  };
}
