import Flatbush from 'flatbush';
import { padInPlan } from '../../geometry/boxes.ts';
import { targetOf } from '../../geometry/distance/target.ts';
import type { Box2, Target } from '../../geometry/space.ts';
import { columnOver, regionOfBox } from '../cloud/box-region.ts';
import { placesAt } from '../cloud/coverage-map.ts';
import { coveredAt, type Places } from '../cloud/footprint.ts';
import type { PointCloud, SelectOptions } from '../cloud/point-cloud.ts';
import type { Selection } from '../cloud/selection.ts';
import { withCorners } from '../cloud/superseded.ts';

/**
 * Whether the surveys saw all of the places. Coverage reaches past a survey's edge, where a tree
 * would seem to have gone, so each place must have coverage on every side too.
 */
export async function isSurveyed(
  cloud: PointCloud,
  { x, y }: Places,
  surveys: readonly string[],
): Promise<boolean> {
  const onePerMetre = new Map<string, number>();
  x.forEach((east, i) => onePerMetre.set(`${Math.floor(east)} ${Math.floor(y[i]!)}`, i));
  const around = withCorners(placesAt({ x, y }, [...onePerMetre.values()]));
  return !(await coveredAt(cloud, around, surveys)).includes(0);
}

/** The points at any height that lie within `reach` of one of the places, in plan. */
export async function pointsRound(
  cloud: PointCloud,
  places: Places & { box: Box2 },
  reach: number,
  options: SelectOptions,
): Promise<Selection> {
  const index = new Flatbush(places.x.length);
  places.x.forEach((x, i) => index.add(x, places.y[i]!));
  index.finish();
  const inBox = await cloud.select(regionOfBox(columnOver(padInPlan(places.box, reach))), options);
  return inBox.filter(({ x, y }) =>
    Uint8Array.from(x, (east, i) => index.neighbors(east, y[i]!, 1, reach).length),
  );
}

/**
 * How much nearer to the wires the later points are. Vegetation that has reached a wire comes no
 * nearer however it grows, so then the advance on a mark behind the wire counts too.
 */
export async function advanceOn(
  wires: Target,
  earlier: Selection,
  later: Selection,
): Promise<number | null> {
  const [then, now] = [await earlier.nearest(wires), await later.nearest(wires)];
  if (!then || !now) return null;
  const closed = then.distance - now.distance;
  if (now.distance > TOUCHING || then.distance === 0) return closed;
  const [from, to] = [then.point, wires.closestTo(then.point)];
  const past = (axis: 'x' | 'y' | 'z') =>
    to[axis] + ((to[axis] - from[axis]) * BEHIND) / then.distance;
  const mark = targetOf([{ kind: 'point', point: { x: past('x'), y: past('y'), z: past('z') } }]);
  const [before, after] = [await earlier.nearest(mark), await later.nearest(mark)];
  return Math.max(closed, before!.distance - after!.distance);
}

/** In metres. Points are so far apart that a wire this near one may be inside the crown. */
const TOUCHING = 0.5;
const BEHIND = 3;
