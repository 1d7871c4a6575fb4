import Delaunator from 'delaunator';
import type { Vec2 } from '../space.ts';

/** Anticlockwise and open. Points in a row give that row, which has no area. */
export function convexHull<Point extends Vec2>(points: readonly Point[]): Point[] {
  if (points.length === 0) return [];
  const { hull } = new Delaunator(Float64Array.from(points.flatMap(({ x, y }) => [x, y])));
  return Array.from(hull, (at) => points[at]!).reverse();
}

/** Positive for an anticlockwise ring, open or closed. */
export function signedArea(ring: readonly Vec2[]): number {
  // Measured from the first corner, since products of whole map coordinates lose millimetres.
  const [first] = ring;
  let twice = 0;
  for (let at = 2; first && at < ring.length; at++) {
    const [a, b] = [ring[at - 1]!, ring[at]!];
    twice += (a.x - first.x) * (b.y - first.y) - (a.y - first.y) * (b.x - first.x);
  }
  return twice / 2;
}
