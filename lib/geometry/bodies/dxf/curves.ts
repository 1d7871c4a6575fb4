import { evenSteps } from '../../ranges.ts';
import type { Vec3 } from '../../space.ts';
import { add, between, cross, distance, magnitude, scale } from '../../vectors.ts';
import type { DxfRecord } from './records.ts';

const TURN = 2 * Math.PI;
const MOST_STEPS = 4096;

/** The vertices of a polyline, each with the bulge of the arc that leaves it. */
export function bulgedPath(
  vertices: DxfRecord[],
  z: number,
  closed: boolean,
  tolerance: number,
): Vec3[] {
  const points = vertices.map((vertex) => ({ ...vertex.point(10), z }));
  return points.flatMap((from, at) => {
    const to = points[at + 1] ?? (closed ? points[0] : undefined);
    const bulge = vertices[at]!.number(42, 0);
    if (!to || (Math.abs(bulge) * distance(from, to)) / 2 <= tolerance) return [from];
    const left = { x: from.y - to.y, y: to.x - from.x, z: 0 };
    const centre = add(between(from, to, 0.5), scale(left, (1 / bulge - bulge) / 4));
    const start = Math.atan2(from.y - centre.y, from.x - centre.x);
    return [
      from,
      ...arc(centre, distance(centre, from), start, 4 * Math.atan(bulge), tolerance).slice(1, -1),
    ];
  });
}

export function arc(
  centre: Vec3,
  radius: number,
  start: number,
  sweep: number,
  tolerance: number,
): Vec3[] {
  return oval(
    centre,
    { x: radius, y: 0, z: 0 },
    { x: 0, y: radius, z: 0 },
    start,
    sweep,
    tolerance,
  );
}

/** Anticlockwise, and a whole turn where the two angles are one. */
export const sweepBetween = (start: number, end: number): number => {
  const sweep = (((end - start) % TURN) + TURN) % TURN;
  return sweep < 1e-9 ? TURN : sweep;
};

export function ellipse(record: DxfRecord, normal: Vec3, tolerance: number): Vec3[] {
  const major = record.point(11);
  const minor = scale(cross(normal, major), record.number(40));
  const start = record.number(41, 0);
  return oval(
    record.point(10),
    major,
    minor,
    start,
    sweepBetween(start, record.number(42, TURN)),
    tolerance,
  );
}

/** A NURBS curve, by de Boor's rule. */
export function spline(record: DxfRecord, tolerance: number): Vec3[] {
  const controls = record.split(10).map((part) => part.point(10));
  const [degree, knots, weights] = [record.number(71), record.numbers(40), record.numbers(41)];
  const ascends = knots.every((knot, at) => knot >= (knots[at - 1] ?? knot));
  if (!(degree >= 1 && degree <= 25) || knots.length !== controls.length + degree + 1 || !ascends) {
    record.refuse('has knots that do not fit its degree and control points');
  }
  const pointAt = (span: number, t: number): Vec3 => {
    const nodes = controls
      .slice(span - degree, span + 1)
      .map((point, i) => ({ point, weight: weights[span - degree + i] ?? 1 }));
    for (let round = 1; round <= degree; round++) {
      for (let i = degree; i >= round; i--) {
        const low = knots[span - degree + i]!;
        const share = (t - low) / (knots[span + 1 + i - round]! - low);
        const [a, b] = [nodes[i - 1]!, nodes[i]!];
        const weight = (1 - share) * a.weight + share * b.weight;
        nodes[i] = { point: between(a.point, b.point, (share * b.weight) / weight), weight };
      }
    }
    return nodes[degree]!.point;
  };
  const points: Vec3[] = [];
  for (let span = degree; span < controls.length; span++) {
    if (knots[span] === knots[span + 1]) continue;
    const sample = (steps: number) =>
      evenSteps(knots[span]!, knots[span + 1]!, steps).map((t) => pointAt(span, t));
    const strays = (path: Vec3[]) =>
      path.some(
        (point, at) =>
          at % 2 === 1 && distance(point, between(path[at - 1]!, path[at + 1]!, 0.5)) > tolerance,
      );
    let path = sample(4);
    while (path.length <= MOST_STEPS && strays(path)) path = sample(2 * (path.length - 1));
    points.push(...path.slice(points.length > 0 ? 1 : 0));
  }
  return points;
}

function oval(
  centre: Vec3,
  major: Vec3,
  minor: Vec3,
  start: number,
  sweep: number,
  tolerance: number,
): Vec3[] {
  const radius = Math.max(magnitude(major), magnitude(minor));
  const step = Math.min(TURN / 16, Math.sqrt((8 * tolerance) / radius));
  const steps = Math.min(MOST_STEPS, Math.max(1, Math.ceil(Math.abs(sweep) / step)));
  return evenSteps(start, start + sweep, steps).map((angle) =>
    add(centre, add(scale(major, Math.cos(angle)), scale(minor, Math.sin(angle)))),
  );
}
