import Delaunator from 'delaunator';
import { WayleaveError } from '../../errors.ts';
import { drawn, DRAWING_TOLERANCE, type DrawnShape, type Shape } from '../shape.ts';
import type { Vec2 } from '../space.ts';
import { planDistance } from '../vectors.ts';
import { signedArea } from './hull.ts';
import { buffer, facesWithin, type Rings } from './jsts.ts';
import { densifiedCount, densify, pathsOf, SAME_PLACE } from './paths.ts';

export const MAX_OUTLINE_POINTS = 500_000;

/**
 * The shapes in plan, with every gap filled that a circle of `radius` cannot enter (their alpha
 * shape), grown by `margin`. It always holds the shapes themselves. Import it lazily.
 */
export function outlineOf(shapes: readonly Shape[], radius: number, margin: number): DrawnShape[] {
  const parts = shapes.flatMap((shape) => drawn(shape));
  const { faces, loose } = alphaShape(samplesOf(parts, radius / 2), radius);
  const hasArea = (part: DrawnShape) =>
    part.kind === 'polygon' && Math.abs(signedArea(part.rings[0]!)) > SAME_PLACE;
  // Areas are joined first: growing each triangle of a mesh on its own would be very slow.
  const areas = buffer([...faces.map(asPolygon), ...parts.filter(hasArea)], 0, DRAWING_TOLERANCE);
  const thin = parts
    .filter((part) => !hasArea(part) && (part.kind !== 'point' || loose.has(keyOf(part.point))))
    .map((part): DrawnShape =>
      part.kind === 'polygon' ? { kind: 'line', points: part.rings[0]! } : part,
    );
  const grown =
    margin > 0 ? buffer([...areas.map(asPolygon), ...thin], margin, DRAWING_TOLERANCE) : areas;
  return grown.map((rings) => asPolygon(rings.map((ring) => ring.toReversed())));
}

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

/** The faces made of Delaunay triangles that fit in the circle, and the points in none of them. */
function alphaShape(points: Vec2[], radius: number): { faces: Rings[]; loose: Set<string> } {
  const loose = new Set(points.map(keyOf));
  if (points.length < 3) return { faces: [], loose };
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

  const rim: Vec2[][] = [];
  for (let edge = 0; edge < triangles.length; edge++) {
    if (!isKept(edge)) continue;
    loose.delete(keyOf(cornerAt(edge)));
    if (!isKept(halfedges[edge]!))
      rim.push([cornerAt(edge), cornerAt(edge % 3 === 2 ? edge - 2 : edge + 1)]);
  }
  // Triangles and faces both run clockwise, so a face that runs against the rim is a gap.
  const edgeKey = (edge: readonly Vec2[]) => `${keyOf(edge[0]!)} ${keyOf(edge[1]!)}`;
  const directed = new Set(rim.map(edgeKey));
  return { faces: facesWithin(rim).filter(([outer]) => directed.has(edgeKey(outer!))), loose };
}

const keyOf = ({ x, y }: Vec2) => `${x} ${y}`;

const asPolygon = (rings: Rings): DrawnShape => ({ kind: 'polygon', rings });
