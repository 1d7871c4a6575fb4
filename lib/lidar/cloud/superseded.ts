import { type CoverageMap, placesAt } from './coverage-map.ts';
import { COVERAGE_RADIUS, type Places } from './footprint.ts';

/**
 * 1 for each place at which an older survey still shows. Coverage reaches past the newer survey's
 * last points, where hiding the older would leave a strip with no trees in either. So the older
 * also shows wherever it carries on, close by, beyond the newer one's coverage.
 */
export async function stillShowing(
  places: Places,
  older: CoverageMap,
  newer: CoverageMap,
): Promise<Uint8Array> {
  const { length } = places.x;
  const around = withCorners(places);
  const covered = await newer.at(around);
  const shows = covered.slice(0, length).map((isCovered) => 1 - isCovered);
  const open: number[] = [];
  for (let k = length; k < covered.length; k++) {
    if (covered[k] === 0 && shows[k % length] === 0) open.push(k);
  }
  const carriesOn = await older.at(placesAt(around, open));
  open.forEach((k, at) => (shows[k % length]! |= carriesOn[at]!));
  return shows;
}

/** The places, then all of them again at each corner of a square that holds their coverage. */
export function withCorners({ x, y }: Places): Places {
  const shifted = (values: Float64Array, sides: readonly number[]) => {
    const all = new Float64Array(values.length * sides.length);
    sides.forEach((side, at) => {
      const [start, shift] = [at * values.length, side * COVERAGE_RADIUS];
      for (let i = 0; i < values.length; i++) all[start + i] = values[i]! + shift;
    });
    return all;
  };
  return { x: shifted(x, [0, -1, -1, 1, 1]), y: shifted(y, [0, -1, 1, -1, 1]) };
}
