import type { Profile } from '../../api.ts';
import type { Size } from '../use-size.ts';
import { roundStep } from '../wording.ts';

export type Aspect = 'side' | 'section';

export const MARGINS = { left: 34, right: 8, top: 20, bottom: 20 };

/** Where metres fall in a picture. A cross-section is true to scale, and a side view is stretched. */
export interface PlotFrame {
  left: number;
  right: number;
  low: number;
  high: number;
  x: (metres: number) => number;
  y: (metres: number) => number;
  /** How many times the height is exaggerated. */
  stretch: number;
}

/** A cable's place at a station, as offset and height. */
export function cableAt(path: readonly number[], station: number): [number, number] {
  let at = 0;
  while (at + 6 < path.length && path[at + 3]! < station) at += 3;
  const share = Math.max(0, Math.min(1, (station - path[at]!) / (path[at + 3]! - path[at]!) || 0));
  const between = (axis: number) =>
    path[at + axis]! + share * (path[at + 3 + axis]! - path[at + axis]!);
  return [between(1), between(2)];
}

export function plotFrame(profile: Profile, aspect: Aspect, size: Size): PlotFrame {
  const isSide = aspect === 'side';
  const paths = profile.cases.flatMap(({ cables }) => cables.map(({ path }) => path));
  const pairs = [
    ...Object.values(profile[aspect].points),
    ...profile.poles.map(({ foot, top }) => (isSide ? [foot.x, foot.z, top.x, top.z] : [])),
    ...paths.map((path) =>
      isSide ? path.filter((_, at) => at % 3 !== 1) : cableAt(path, profile.section.station),
    ),
  ];
  let [left, right, low, high] = [0, 0, Infinity, -Infinity];
  for (const numbers of pairs) {
    for (let at = 0; at < numbers.length; at += 2) {
      [left, right] = [Math.min(left, numbers[at]!), Math.max(right, numbers[at]!)];
      [low, high] = [Math.min(low, numbers[at + 1]!), Math.max(high, numbers[at + 1]!)];
    }
  }
  if (!isSide && Object.keys(profile.section.points).length === 0) {
    low = Math.min(low, ...profile.poles.map(({ foot }) => foot.z));
  }
  [left, right, low, high] = [left - 2, right + 2, low - 1, Math.max(high, low + 5) + 1];

  const width = Math.max(1, size.width - MARGINS.left - MARGINS.right);
  const height = Math.max(1, size.height - MARGINS.top - MARGINS.bottom);
  let [across, upward] = [width / (right - left), height / (high - low)];
  if (!isSide) {
    // The height decides the scale. Points to either side are cut off, and cables never are.
    const wanted = profile.cases.flatMap(({ cables, closest }) => [
      ...cables.map(({ path }) => cableAt(path, profile.section.station)[0]),
      closest?.end.y ?? 0,
    ]);
    const [from, to] = [Math.min(0, ...wanted) - 2, Math.max(0, ...wanted) + 2];
    across = upward = Math.min(upward, width / (to - from));
    [left, right] = [(from + to - width / across) / 2, (from + to + width / across) / 2];
    high = low + height / upward;
  }
  return {
    ...{ left, right, low, high, stretch: upward / across },
    x: (metres) => Math.round(10 * (MARGINS.left + (metres - left) * across)) / 10,
    y: (metres) => Math.round(10 * (MARGINS.top + (high - metres) * upward)) / 10,
  };
}

/** About `count` round numbers from `least` to `most`. */
export function ticks(least: number, most: number, count: number): number[] {
  const step = roundStep((most - least) / Math.max(1, count));
  const first = Math.ceil(least / step);
  const length = Math.floor(most / step) - first + 1;
  return Array.from({ length }, (_, at) => Number(((first + at) * step).toPrecision(10)));
}
