import Flatbush from 'flatbush';
import { padInPlan } from '../../geometry/boxes.ts';
import type { Box2 } from '../../geometry/space.ts';
import { columnOver, regionOfBox } from '../cloud/box-region.ts';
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
  const samples = [...onePerMetre.values()];
  const pick = (values: Float64Array) => Float64Array.from(samples, (i) => values[i]!);
  const around = withCorners({ x: pick(x), y: pick(y) });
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
