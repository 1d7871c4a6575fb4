// Closest points between points, segments and triangles, each given by its corners.
import { clamp } from '../ranges.ts';
import type { Vec3 } from '../space.ts';
import { add, between, cross, distance, dot, scale, subtract } from '../vectors.ts';

export type Simplex = readonly Vec3[];

/** The shortest way from one thing to another. */
export interface Gap {
  readonly start: Vec3;
  readonly end: Vec3;
  readonly distance: number;
}

export const gapBetween = (start: Vec3, end: Vec3): Gap => ({
  start,
  end,
  distance: distance(start, end),
});

export function closestOnSimplex(simplex: Simplex, point: Vec3): Vec3 {
  if (simplex.length < 3) return closestOnSegment(simplex[0]!, simplex.at(-1)!, point);
  return (
    footOn(simplex, point) ??
    edgesOf(simplex)
      .map(([a, b]) => closestOnSegment(a, b, point))
      .reduce((best, next) => (distance(next, point) < distance(best, point) ? next : best))
  );
}

/** Two that do not pierce each other are closest between two edges, or a corner and a face. */
export function gapBetweenSimplices(a: Simplex, b: Simplex): Gap {
  const pierced = piercing(a, b) ?? piercing(b, a);
  if (pierced) return gapBetween(pierced, pierced);
  const gaps = edgesOf(a).flatMap((first) =>
    edgesOf(b).map((second) => gapBetweenSegments(...first, ...second)),
  );
  for (const corner of a) {
    const foot = footOn(b, corner);
    if (foot) gaps.push(gapBetween(corner, foot));
  }
  for (const corner of b) {
    const foot = footOn(a, corner);
    if (foot) gaps.push(gapBetween(foot, corner));
  }
  return gaps.reduce((best, next) => (next.distance < best.distance ? next : best));
}

function edgesOf([a, b = a, c]: Simplex): [Vec3, Vec3][] {
  return c
    ? [
        [a!, b!],
        [b!, c],
        [c, a!],
      ]
    : [[a!, b!]];
}

function closestOnSegment(a: Vec3, b: Vec3, point: Vec3): Vec3 {
  const along = subtract(b, a);
  return between(a, b, clamp(dot(subtract(point, a), along) / (dot(along, along) || 1), 0, 1));
}

function gapBetweenSegments(a: Vec3, b: Vec3, c: Vec3, d: Vec3): Gap {
  const [first, second] = [subtract(b, a), subtract(d, c)];
  const normal = cross(first, second);
  // Any start will do for parallel segments: the two projections below find their overlap.
  const share = dot(cross(subtract(c, a), second), normal) / (dot(normal, normal) || 1);
  const end = closestOnSegment(c, d, between(a, b, clamp(share, 0, 1)));
  return gapBetween(closestOnSegment(a, b, end), end);
}

/** The foot of the perpendicular from a point, if it falls within a triangle. */
function footOn(triangle: Simplex, point: Vec3): Vec3 | undefined {
  const normal = normalOf(triangle);
  if (!normal || !isOver(triangle, normal, point)) return undefined;
  return add(
    point,
    scale(normal, dot(subtract(triangle[0]!, point), normal) / dot(normal, normal)),
  );
}

function piercing(simplex: Simplex, triangle: Simplex): Vec3 | undefined {
  const normal = normalOf(triangle);
  if (!normal) return undefined;
  for (const [a, b] of edgesOf(simplex)) {
    const [from, to] = [
      dot(subtract(a, triangle[0]!), normal),
      dot(subtract(b, triangle[0]!), normal),
    ];
    if (from * to >= 0) continue;
    const point = between(a, b, from / (from - to));
    if (isOver(triangle, normal, point)) return point;
  }
  return undefined;
}

/** A sliver has no normal that can be trusted, and its edges stand in for it. */
function normalOf([a, b, c]: Simplex): Vec3 | undefined {
  if (!a || !b || !c) return undefined;
  const [first, second] = [subtract(b, a), subtract(c, a)];
  const normal = cross(first, second);
  const longest = Math.max(dot(first, first), dot(second, second));
  return dot(normal, normal) > THINNEST ** 2 * longest ? normal : undefined;
}

const THINNEST = 1e-6;

const isOver = (triangle: Simplex, normal: Vec3, point: Vec3) =>
  edgesOf(triangle).every(([a, b]) => dot(cross(subtract(b, a), subtract(point, a)), normal) >= 0);
