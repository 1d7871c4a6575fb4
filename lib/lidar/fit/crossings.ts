import { thinned } from './find-strand.ts';
import type { SpanPoint } from './strand.ts';

/** Drops the points that lie along straight runs across the span. They are in order of station. */
export function withoutCrossings(points: readonly SpanPoint[], leastSkew: number): SpanPoint[] {
  const crossing = new Set<SpanPoint>();
  const sample = thinned(points, SAMPLE);
  for (const start of thinned(sample, STARTS)) {
    if (crossing.has(start)) continue;
    const near = sample.filter((point) => squaredDistance(point, start) <= REACH ** 2);
    const ends = near.filter(
      (end) =>
        squaredDistance(end, start) >= 4 &&
        Math.abs(end.t - start.t) > 1.5 * leastSkew * Math.abs(end.s - start.s),
    );
    for (const end of thinned(ends, ENDS)) {
      const along = runAlong(start, end);
      const places = near.flatMap((point) => along(point) ?? []);
      if (new Set(places.map((place) => Math.floor(place / 0.5))).size < LEAST_RUN) continue;
      for (const point of points) if (along(point) !== undefined) crossing.add(point);
      break;
    }
  }
  return points.filter((point) => !crossing.has(point));
}

const SAMPLE = 3000;
const STARTS = 400;
const ENDS = 24;
/** Over twice this, a wire is straight to within the tolerance. */
const REACH = 8;
const TOLERANCE = 0.15;
/** More than the conductors that any line has side by side. */
const LEAST_RUN = 9;

const squaredDistance = (a: SpanPoint, b: SpanPoint) =>
  (a.s - b.s) ** 2 + (a.t - b.t) ** 2 + (a.z - b.z) ** 2;

/** How far along the line from `start` through `end` a point lies, if it lies on it. */
function runAlong(start: SpanPoint, end: SpanPoint) {
  const length = Math.sqrt(squaredDistance(start, end));
  const [s, t, z] = [
    (end.s - start.s) / length,
    (end.t - start.t) / length,
    (end.z - start.z) / length,
  ];
  return (point: SpanPoint): number | undefined => {
    const along = (point.s - start.s) * s + (point.t - start.t) * t + (point.z - start.z) * z;
    const isOnIt = squaredDistance(point, start) - along ** 2 <= TOLERANCE ** 2;
    return isOnIt && Math.abs(along) <= REACH ? along : undefined;
  };
}
