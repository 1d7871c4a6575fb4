import type { SpanFrame } from '../geometry/cables/span-frame.ts';
import type { Region } from '../geometry/space.ts';
import { coveredAt } from '../lidar/cloud/footprint.ts';
import { columnsAt } from '../lidar/cloud/point-columns.ts';
import { membersOf } from '../lidar/cloud/point-set.ts';
import { scan } from '../lidar/cloud/scan.ts';
import { typeOfCode } from '../lidar/point-types.ts';
import type { World } from '../spatial/world.ts';
import type { Profile } from './api.ts';

/** A strip of a span between two stations, seen from the side or from one end. */
interface Strip {
  from: number;
  to: number;
  /** Half its width. */
  half: number;
  across: 'station' | 'offset';
}

/** About as many dots as a printed picture can tell apart across its width. */
const DOTS_ACROSS = { station: 900, offset: 300 };
const ANY_HEIGHT = 1e5;

/** One point of each type for each dot of the picture: the highest, so that no tree is shortened. */
export async function projectedPoints(
  { cloud }: World,
  frame: SpanFrame,
  strip: Strip,
): Promise<Record<string, number[]>> {
  const { from, to, half, across } = strip;
  const dot = (across === 'station' ? to - from : 2 * half) / DOTS_ACROSS[across];
  const { set, surveys } = await cloud.select(regionOf(frame, strip));
  const dotsByType = new Map<string, Map<number, [number, number]>>();
  await scan(set, cloud.reader, (group, sieve) => {
    const { classes } = surveys.find(({ name }) => name === group.node.dataset)!.settings;
    const type = typeOfCode(group.extent.code, classes) ?? 'unclassified';
    const { x, y, z } = columnsAt(group.points.stored, membersOf(group, sieve), group.extent.code);
    if (type === 'noise' || z.length === 0) return;
    const dots = dotsByType.get(type) ?? new Map<number, [number, number]>();
    dotsByType.set(type, dots);
    for (let at = 0; at < z.length; at++) {
      const along = frame[across](x[at]!, y[at]!);
      const key = Math.floor(z[at]! / dot) * 8192 + Math.floor(along / dot);
      if (z[at]! > (dots.get(key)?.[1] ?? -Infinity)) dots.set(key, [along, z[at]!]);
    }
  });
  return Object.fromEntries(
    [...dotsByType].map(([type, dots]) => [
      type,
      [...dots.values()].flat().map((metres) => Math.round(metres * 100) / 100),
    ]),
  );
}

/** The stretches of the centre line that have no LiDAR, to about a metre. */
export async function gapsAlong({ cloud }: World, frame: SpanFrame): Promise<Profile['gaps']> {
  const steps = Math.ceil(frame.length);
  const step = frame.length / steps;
  const places = Array.from({ length: steps }, (_, at) => frame.toWorld((at + 0.5) * step, 0, 0));
  const covered = await coveredAt(
    cloud,
    { x: Float64Array.from(places, ({ x }) => x), y: Float64Array.from(places, ({ y }) => y) },
    cloud.surveys().map(({ name }) => name),
  );
  const gaps: Profile['gaps'] = [];
  for (const [at, isCovered] of covered.entries()) {
    if (isCovered) continue;
    if (at === 0 || covered[at - 1]) gaps.push([at * step, 0]);
    gaps.at(-1)![1] = (at + 1) * step;
  }
  return gaps;
}

function regionOf(frame: SpanFrame, { from, to, half }: Strip): Region {
  return {
    bounds: frame.boxOf(from, to, { minT: -half, maxT: half, minZ: -ANY_HEIGHT, maxZ: ANY_HEIGHT }),
    meets(box) {
      const { minS, maxS, minT, maxT } = frame.reachOf(box);
      return maxS >= from && minS <= to && maxT >= -half && minT <= half;
    },
    contains(x, y) {
      const station = frame.station(x, y);
      return station >= from && station <= to && Math.abs(frame.offset(x, y)) <= half;
    },
  };
}
