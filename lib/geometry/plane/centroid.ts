import { drawn, positionsOf, type DrawnShape, type Shape } from '../shape.ts';
import type { Vec2 } from '../space.ts';
import { planDistance } from '../vectors.ts';
import { signedArea } from './hull.ts';
import { pathsOf } from './paths.ts';

/** Corners whose mean has a weight. */
type Mass = [weight: number, corners: readonly Vec2[]];

/** Lengths and areas below this are rounding, as in a wall seen from above. */
const NOTHING = 1e-6;

/** In plan: of the shapes' areas, or of their lines if they have no area, or else of their points. */
export function centroidOf(shapes: readonly Shape[]): Vec2 | null {
  const parts = shapes.flatMap((shape) => drawn(shape));
  for (const massesOf of [areasOf, lengthsOf, pointsOf]) {
    const masses = parts.flatMap(massesOf);
    const total = masses.reduce((sum, [weight]) => sum + weight, 0);
    if (total <= NOTHING) continue;
    const base = masses[0]![1][0]!;
    let [x, y] = [0, 0];
    for (const [weight, corners] of masses) {
      for (const corner of corners) {
        x += ((corner.x - base.x) * weight) / corners.length;
        y += ((corner.y - base.y) * weight) / corners.length;
      }
    }
    return { x: base.x + x / total, y: base.y + y / total };
  }
  return null;
}

function areasOf(shape: DrawnShape): Mass[] {
  if (shape.kind !== 'polygon') return [];
  return shape.rings.flatMap((ring, at) => {
    const sign = Math.sign(signedArea(ring)) * (at === 0 ? 1 : -1);
    const fan = ring.slice(2).map((corner, before) => [ring[0]!, ring[before + 1]!, corner]);
    return fan.map((triangle): Mass => [sign * signedArea(triangle), triangle]);
  });
}

const lengthsOf = (shape: DrawnShape): Mass[] =>
  pathsOf(shape).flatMap((path) =>
    path.slice(1).map((end, at): Mass => [planDistance(path[at]!, end), [path[at]!, end]]),
  );

const pointsOf = (shape: DrawnShape): Mass[] => positionsOf(shape).map((point) => [1, [point]]);
