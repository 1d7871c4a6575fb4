import { planBoxAround } from '../../lib/geometry/boxes.ts';
import { trianglesOf, verticesOf } from '../../lib/geometry/shape.ts';
import type { Mesh, Vec2, Vec3 } from '../../lib/geometry/space.ts';
import { between, cross, dot, magnitude, scale, subtract } from '../../lib/geometry/vectors.ts';

type Line = readonly Vec3[];

export interface Scene {
  readonly mesh: Mesh;
  /** What the volume was made from. */
  readonly lines: readonly Line[];
  readonly poles?: readonly Line[];
  /** The x at which to show a cross-section, beside the view. */
  readonly cutAt?: number;
}

/** An SVG of a see-through mesh, from above and to one side. */
export function pictureOf(scene: Scene): string {
  const width = scene.cutAt === undefined ? 360 : 540;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="240" viewBox="0 0 ${width} 240" fill="none" stroke-linecap="round" stroke-linejoin="round">`,
    `<rect width="${width}" height="240" rx="6" fill="#fff"/>`,
    ...view(scene),
    ...(scene.cutAt === undefined ? [] : crossSection(scene, scene.cutAt)),
    '</svg>\n',
  ].join('\n');
}

const unit = (vector: Vec3) => scale(vector, 1 / magnitude(vector));
const TO_EYE = unit({ x: -0.75, y: -1, z: 0.55 });
const RIGHT = unit(cross({ x: 0, y: 0, z: 1 }, TO_EYE));
const UP = cross(TO_EYE, RIGHT);
const TO_SUN = unit({ x: -0.8, y: -0.2, z: 1 });
const [SURFACE, SOURCE, POLE] = ['#1565a8', '#c2410c', '#57534e'];

function view({ mesh, lines, poles = [] }: Scene): string[] {
  const everything = [...verticesOf(mesh), ...lines.flat(), ...poles.flat()];
  const seen = (point: Vec3) => ({ x: dot(point, RIGHT), y: dot(point, UP) });
  const path = pathFitting(everything, seen, { left: 15, width: 330, height: 210 });
  const faces = trianglesOf(mesh).map((corners) => {
    const [a, b, c] = corners as [Vec3, Vec3, Vec3];
    const normal = unit(cross(subtract(b, a), subtract(c, a)));
    return { corners, normal, front: dot(normal, TO_EYE) > 0 };
  });

  // Faces of one shade share a path, and sag changes no shade, so that no seams show.
  const shadeOf = ({ x, y, z }: Vec3) =>
    (0.34 - 0.24 * dot(unit({ x: Math.round(x), y, z }), TO_SUN)).toFixed(1);
  const front = faces.filter((face) => face.front);
  const shades = [...new Set(front.map(({ normal }) => shadeOf(normal)))].map((shade) => {
    const d = path(
      front.filter((face) => shadeOf(face.normal) === shade).map((face) => face.corners),
    );
    return `<path d="${d}" fill="${SURFACE}" opacity="${shade}"/>`;
  });

  const firstFaces = new Map<string, (typeof faces)[number]>();
  const [near, far]: [Line[], Line[]] = [[], []];
  faces.forEach((face, i) => {
    for (const [from, to] of [
      [0, 1],
      [1, 2],
      [2, 0],
    ] as const) {
      const edge = [mesh.triangles[3 * i + from], mesh.triangles[3 * i + to]].sort().join();
      const other = firstFaces.get(edge);
      firstFaces.set(edge, face);
      if (!other || dot(other.normal, face.normal) > 0.9) continue;
      (face.front || other.front ? near : far).push([face.corners[from]!, face.corners[to]!]);
    }
  });
  return [
    `<path d="${path(far)}" stroke="${SURFACE}" opacity=".3"/>`,
    ...shades,
    `<path d="${path(near)}" stroke="${SURFACE}"/>`,
    ...(poles.length > 0 ? [`<path d="${path(poles)}" stroke="${POLE}" stroke-width="2.5"/>`] : []),
    `<path d="${path(lines)}" stroke="${SOURCE}" stroke-width="${lines.flat().length > 2 ? 1.5 : 7}"/>`,
  ];
}

function crossSection({ mesh, lines }: Scene, x: number): string[] {
  const cut = (line: Line) =>
    line.slice(1).flatMap((b, i) => {
      const a = line[i]!;
      return a.x < x === b.x < x ? [] : [between(a, b, (x - a.x) / (b.x - a.x))];
    });
  const outline = trianglesOf(mesh)
    .map((corners) => cut([...corners, corners[0]!]))
    .filter((ends) => ends.length > 0);
  const dots = lines.flatMap(cut).map((point) => [point, point]);
  const seen = ({ y, z }: Vec3) => ({ x: -y, y: z });
  const path = pathFitting([...outline, ...dots].flat(), seen, {
    left: 385,
    width: 135,
    height: 185,
  });
  return [
    `<path d="${path(outline)}" stroke="${SURFACE}" stroke-width="1.5"/>`,
    `<path d="${path(dots)}" stroke="${SOURCE}" stroke-width="6"/>`,
    `<text x="452" y="225" text-anchor="middle" font-family="sans-serif" font-size="12" fill="${POLE}">at mid-span</text>`,
  ];
}

/** Gives path data for lines, at the scale that fits all the points into a panel. */
function pathFitting(
  points: readonly Vec3[],
  seen: (point: Vec3) => Vec2,
  { left, width, height }: { left: number; width: number; height: number },
) {
  const { minX, minY, maxX, maxY } = planBoxAround(points.map(seen));
  const zoom = Math.min(width / (maxX - minX), height / (maxY - minY));
  const place = ({ x, y }: Vec2) =>
    [
      left + width / 2 + (x - (minX + maxX) / 2) * zoom,
      15 + height / 2 - (y - (minY + maxY) / 2) * zoom,
    ]
      .map((pixels) => Number(pixels.toFixed(1)))
      .join(',');
  return (lines: readonly Line[]) =>
    lines.map((line) => `M${line.map(seen).map(place).join(' ')}`).join('');
}
