import type { SpanFrame } from '../../geometry/cables/span-frame.ts';
import type { Region } from '../../geometry/space.ts';
import { coverageOf } from '../cloud/coverage.ts';
import type { PointCloud } from '../cloud/point-cloud.ts';
import { fitWires, refusal } from './fit-wires.ts';
import type { SpanFit } from './fit-wires.ts';
import { searchWidth } from './own-line.ts';
import type { SpanPoint } from './strand.ts';

const NOT_SURVEYED = 'not surveyed';

/** A span's wires, from the LiDAR. Points that are plainly on one of its neighbours are left to it. */
export async function fitSpan(
  cloud: PointCloud,
  frame: SpanFrame,
  neighbours: readonly SpanFrame[],
): Promise<SpanFit> {
  const selection = await cloud.select(stripAlong(frame), { types: ['cond'] });
  const { x, y, z, length: count } = await selection.points();
  const points: SpanPoint[] = [];
  for (let at = 0; at < count; at++) {
    const t = frame.offset(x[at]!, y[at]!);
    const isTheirs = (other: SpanFrame) => other.distanceTo(x[at]!, y[at]!) + PLAINLY < Math.abs(t);
    if (!neighbours.some(isTheirs)) points.push({ s: frame.station(x[at]!, y[at]!), t, z: z[at]! });
  }
  const fit = fitWires(points, frame.length);
  if (fit.wires.length > 0) return fit;
  const coverage =
    (await coverageOf(cloud, [{ kind: 'line', points: [frame.from, frame.to] }])) ?? 0;
  if (coverage === 0) return refusal(NOT_SURVEYED);
  if (coverage > 0.5) return fit;
  return refusal(`${NOT_SURVEYED}: only ${Math.ceil(100 * coverage)}% of it has LiDAR`);
}

/** All heights over the ground on which a span's wires are looked for. */
export function stripAlong(frame: SpanFrame): Region {
  const { length } = frame;
  const width = searchWidth(length);
  const bounds = frame.boxOf(0, length, {
    minT: -width,
    maxT: width,
    minZ: -Infinity,
    maxZ: Infinity,
  });
  return {
    bounds,
    meets(box) {
      const { minS, maxS, minT, maxT } = frame.reachOf(box);
      // An endless box has no reach that can be told, and then no comparison holds.
      return !(maxS < 0 || minS > length || maxT < -width || minT > width);
    },
    contains(x, y) {
      const s = frame.station(x, y);
      return s >= 0 && s <= length && Math.abs(frame.offset(x, y)) <= width;
    },
  };
}

/** How much nearer to another span a point must be, given that poles are out of place. */
const PLAINLY = 3;
