import earcut from 'earcut';
import { withHeight, type Position } from '../shape.ts';
import type { Vec2 } from '../space.ts';
import { add, cross, subtract } from '../vectors.ts';
import { signedArea } from './hull.ts';

/** Three numbers for each triangle, which count through `rings.flat()`. Rings may be open or closed. */
export function triangulate(rings: readonly (readonly Position[])[]): number[] {
  let count = 0;
  const ends = rings.map((ring) => (count += ring.length));
  const coordinates = laidFlat(rings).flatMap((ring) => ring.flatMap(({ x, y }) => [x, y]));
  return earcut(coordinates, ends.slice(0, -1));
}

/** The same triangles, wound as the outer ring is, so that a face keeps its front. */
export function triangulateFace(rings: readonly (readonly Position[])[]): number[] {
  const corners = triangulate(rings);
  const seen = laidFlat(rings);
  const points = seen.flat();
  const first = corners.slice(0, 3).map((at) => points[at]!);
  return signedArea(first) * signedArea(seen[0]!) < 0 ? corners.reverse() : corners;
}

/** A polygon as seen from above or, when it is a wall, from its front. */
export function laidFlat(rings: readonly (readonly Position[])[]): readonly (readonly Vec2[])[] {
  const outer = (rings[0] ?? []).map(withHeight);
  const arms = outer.map((point) => subtract(point, outer[0]!));
  const normal = arms.reduce(
    (sum, arm, at) => add(sum, cross(arm, arms[at + 1] ?? arms[0]!)),
    ZERO,
  );
  const [x, y, z] = [Math.abs(normal.x), Math.abs(normal.y), Math.abs(normal.z)];
  if (z * STEEPEST_ROOF >= Math.max(x, y)) return rings;
  return rings.map((ring) =>
    ring.map((point) => ({ x: x > y ? point.y : point.x, y: point.z ?? 0 })),
  );
}

const ZERO = { x: 0, y: 0, z: 0 };

/** A slope, as rise over run. */
const STEEPEST_ROOF = 100;
