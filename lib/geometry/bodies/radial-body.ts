import { WayleaveError } from '../../errors.ts';
import type { Catenary } from '../cables/catenary.ts';
import { DRAWING_TOLERANCE } from '../shape.ts';
import type { Vec3 } from '../space.ts';
import { add, cross, magnitude, scale, subtract } from '../vectors.ts';
import type { Body } from './body.ts';

export interface Tube {
  radius: number;
  /** By default, enough to keep the surface within a centimetre of round. */
  sides?: number;
  /** Scales the distance between rings. */
  spacing: number;
  color?: string;
}

const MAX_VERTICES = 1_000_000;
const NUDGE = 1e-4;

/** An open tube around each curve, with its vertices at the radius. */
export function radialBody(
  catenaries: readonly Catenary[],
  { radius, spacing, color, ...tube }: Tube,
): Body {
  const sides =
    tube.sides ?? Math.max(8, Math.ceil(Math.PI * Math.sqrt(radius / 2 / DRAWING_TOLERANCE)));
  const steps = catenaries.map((catenary) =>
    Math.ceil((catenary.points(DRAWING_TOLERANCE).length - 1) / spacing),
  );
  const vertexCount = steps.reduce((sum, count) => sum + (count + 1) * sides, 0);
  if (vertexCount > MAX_VERTICES) {
    throw new WayleaveError(
      `The body would have ${vertexCount.toLocaleString('en')} vertices, and the limit is ${MAX_VERTICES.toLocaleString('en')}. ` +
        'Use fewer radial_divisions or a larger curve_increment_multiplier.',
    );
  }
  const positions: number[] = [];
  const triangles: number[] = [];
  for (const [at, catenary] of catenaries.entries()) {
    for (let step = 0; step <= steps[at]!; step++) {
      const first = positions.length / 3;
      for (const { x, y, z } of ringAt(catenary, step / steps[at]!, radius, sides))
        positions.push(x, y, z);
      for (let side = 0; step > 0 && side < sides; side++) {
        const [a, b] = [first + side, first + ((side + 1) % sides)];
        triangles.push(a - sides, b - sides, b, a - sides, b, a);
      }
    }
  }
  const mesh = { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
  return { layer: '', mesh, linework: [], vertexCount, cullBackface: false, color };
}

function ringAt(catenary: Catenary, share: number, radius: number, sides: number): Vec3[] {
  const centre = catenary.pointAt(share);
  const along = subtract(catenary.pointAt(share + NUDGE), catenary.pointAt(share - NUDGE));
  const right = cross(along, { x: 0, y: 0, z: 1 });
  const down = cross(along, right);
  return Array.from({ length: sides }, (_, side) => {
    const angle = (2 * Math.PI * side) / sides;
    const across = scale(right, (radius * Math.cos(angle)) / magnitude(right));
    return add(centre, add(across, scale(down, (radius * Math.sin(angle)) / magnitude(down))));
  });
}
