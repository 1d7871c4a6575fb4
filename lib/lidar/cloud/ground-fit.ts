import type { PointColumns } from './point-columns.ts';

export interface GroundFit {
  height: number;
  /** Whether enough points lie round the place, and not just to one side, to trust the plane. */
  isSupported: boolean;
}

/**
 * The height at a place of the plane that best fits the ground within the radius, nearer points
 * weighing more. A plane, unlike a mean, is right on a slope. The points are in order of x.
 */
export function fitGround(
  ground: PointColumns,
  atX: number,
  atY: number,
  radius: number,
): GroundFit | undefined {
  const { x, y, z } = ground;
  const squaredRadius = radius * radius;
  let count = 0,
    lowest = Infinity,
    highest = -Infinity;
  // Weighted sums of 1, u, v, z and their products, where u and v are offsets from the place.
  let w = 0,
    wu = 0,
    wv = 0,
    wz = 0,
    wuu = 0,
    wuv = 0,
    wvv = 0,
    wuz = 0,
    wvz = 0;
  for (let i = firstFrom(x, atX - radius); i < x.length && x[i]! <= atX + radius; i++) {
    const u = x[i]! - atX;
    const v = y[i]! - atY;
    const squared = u * u + v * v;
    if (squared > squaredRadius) continue;
    const height = z[i]!;
    const weight = 1 / (squared + squaredRadius / 16);
    count++;
    lowest = Math.min(lowest, height);
    highest = Math.max(highest, height);
    w += weight;
    wu += weight * u;
    wv += weight * v;
    wz += weight * height;
    wuu += weight * u * u;
    wuv += weight * u * v;
    wvv += weight * v * v;
    wuz += weight * u * height;
    wvz += weight * v * height;
  }
  if (count === 0) return undefined;

  const [meanU, meanV, meanZ] = [wu / w, wv / w, wz / w];
  const uu = wuu / w - meanU * meanU + DAMPING * squaredRadius;
  const vv = wvv / w - meanV * meanV + DAMPING * squaredRadius;
  const uv = wuv / w - meanU * meanV;
  const [uz, vz] = [wuz / w - meanU * meanZ, wvz / w - meanV * meanZ];
  const determinant = uu * vv - uv * uv;
  const slopeU = (vv * uz - uv * vz) / determinant;
  const slopeV = (uu * vz - uv * uz) / determinant;
  const offCentre =
    (vv * meanU * meanU - 2 * uv * meanU * meanV + uu * meanV * meanV) / determinant;
  // A plane through a few points far to one side can be steep by chance.
  const relief = highest - lowest;
  const height = meanZ - slopeU * meanU - slopeV * meanV;
  return {
    height: Math.min(highest + relief, Math.max(lowest - relief, height)),
    isSupported: count >= LEAST_POINTS && offCentre <= MOST_OFF_CENTRE ** 2,
  };
}

const LEAST_POINTS = 5;
/** How far the place may lie from the points' centre, in their standard deviations. */
const MOST_OFF_CENTRE = 1.5;
/** Keeps the plane level across points that lie in one line. */
const DAMPING = 1e-5;

function firstFrom(ascending: Float64Array, value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
