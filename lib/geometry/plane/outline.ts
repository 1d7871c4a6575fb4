import Delaunator from 'delaunator';
import { WayleaveError } from '../../errors.ts';
import { drawn, DRAWING_TOLERANCE, type DrawnShape, type Shape } from '../shape.ts';
import type { Vec2 } from '../space.ts';
import { planDistance } from '../vectors.ts';
import { signedArea } from './hull.ts';
import { densifiedCount, densify, pathsOf, SAME_PLACE } from './paths.ts';
import { unionOf, wound, type Ring } from './union.ts';

const MAX_OUTLINE_POINTS = 500_000;

/**
 * The shapes in plan, with every gap filled that a circle of `radius` cannot enter (their alpha
 * shape), grown by `margin`. It always holds the shapes themselves. Import it lazily.
 */
export function outlineOf(shapes: readonly Shape[], radius: number, margin: number): DrawnShape[] {
  const parts = shapes.flatMap((shape) => drawn(shape));
  const { rims, loose } = alphaShape(samplesOf(parts, radius / 2), radius);
  const areas = parts
    .filter(hasArea)
    .flatMap((part) => pathsOf(part).map((ring, at) => wound(ring, at === 0 ? 1 : -1)));
  const thin = parts
    .filter((part) => !hasArea(part) && (part.kind !== 'point' || loose.has(keyOf(part.point))))
    .flatMap(pathsOf);
  return unionOf([...rims, ...areas], thin, margin, DRAWING_TOLERANCE).map((rings) => ({
    kind: 'polygon',
    rings,
  }));
}

const hasArea = (part: DrawnShape) =>
  part.kind === 'polygon' && Math.abs(signedArea(part.rings[0]!)) > SAME_PLACE;

function samplesOf(parts: readonly DrawnShape[], step: number): Vec2[] {
  const paths = parts.flatMap(pathsOf);
  const count = paths.reduce((sum, path) => sum + densifiedCount(path, step), 0);
  if (count > MAX_OUTLINE_POINTS) {
    throw new WayleaveError(
      `The outline would need ${count.toLocaleString('en')} points, and the limit is ` +
        `${MAX_OUTLINE_POINTS.toLocaleString('en')}. Use a larger concavity_radius, or fewer geometries.`,
    );
  }
  const unique = new Map(
    paths.flatMap((path) => densify(path, step)).map((point) => [keyOf(point), point]),
  );
  return [...unique.values()].sort((a, b) => a.x - b.x || a.y - b.y);
}

/** The rims of the Delaunay triangles that fit in the circle, and the points in none of them. */
function alphaShape(points: Vec2[], radius: number): { rims: Ring[]; loose: Set<string> } {
  const loose = new Set(points.map(keyOf));
  if (points.length < 3) return { rims: [], loose };
  const { triangles, halfedges } = new Delaunator(
    Float64Array.from(points.flatMap(({ x, y }) => [x, y])),
  );
  const cornerAt = (edge: number) => points[triangles[edge]!]!;
  const kept = Array.from({ length: triangles.length / 3 }, (_, at) => {
    const [a, b, c] = [cornerAt(3 * at), cornerAt(3 * at + 1), cornerAt(3 * at + 2)];
    const sides = planDistance(a, b) * planDistance(b, c) * planDistance(c, a);
    return sides <= 4 * Math.abs(signedArea([a, b, c])) * (radius + SAME_PLACE);
  });
  const isKept = (edge: number) => edge >= 0 && kept[Math.floor(edge / 3)];

  const following = (edge: number) => (edge % 3 === 2 ? edge - 2 : edge + 1);

  const rims: Vec2[][] = [];
  const walked = new Uint8Array(triangles.length);
  for (let start = 0; start < triangles.length; start++) {
    if (!isKept(start)) continue;
    loose.delete(keyOf(cornerAt(start)));
    if (walked[start] || isKept(halfedges[start]!)) continue;
    const rim: Vec2[] = [];
    for (let edge = start; !walked[edge];) {
      walked[edge] = 1;
      rim.push(cornerAt(edge));
      // Turns about the edge's end, through kept triangles, to the next edge of the rim.
      for (edge = following(edge); isKept(halfedges[edge]!);) edge = following(halfedges[edge]!);
    }
    // Delaunator's triangles run clockwise.
    rims.push(rim.reverse());
  }
  return { rims, loose };
}

const keyOf = ({ x, y }: Vec2) => `${x} ${y}`;
