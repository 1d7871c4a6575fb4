import Flatbush from 'flatbush';
import type { Problem } from '../errors.ts';
import { centreInPlan, padInPlan } from '../geometry/boxes.ts';
import { describeCrs, fromMetres } from '../geometry/crs/crs.ts';
import type { Box2, Vec2 } from '../geometry/space.ts';
import type { TileRef } from '../lidar/tiles/tile-ref.ts';
import type { Pole } from '../network/records.ts';
import type { Project } from './project.ts';

const NEAR = 1000;

/** A problem when no part of the network is within a kilometre of any tile. */
export function placementProblem(
  { crs, yaml }: Project,
  network: { areas: readonly Box2[]; pole: Pole },
  tiles: readonly TileRef[],
): Problem | undefined {
  const placed = tiles.flatMap(({ name, box }) => (box ? [{ name, box }] : []));
  if (placed.length === 0) return undefined;
  const index = new Flatbush(placed.length);
  for (const { box } of placed) index.add(box.minX, box.minY, box.maxX, box.maxY);
  index.finish();
  const isNear = (area: Box2) => {
    const { minX, minY, maxX, maxY } = padInPlan(area, NEAR);
    return index.search(minX, minY, maxX, maxY).length > 0;
  };
  if (network.areas.some(isNear)) return undefined;

  const { pole } = network;
  const tile = placed[index.neighbors(pole.x, pole.y, 1)[0]!]!;
  const centre = centreInPlan(tile.box);
  const at = (point: Vec2) => {
    const { x, y } = fromMetres(crs, point);
    return `(${Number(x.toPrecision(7))}, ${Number(y.toPrecision(7))})`;
  };
  const kilometres = (Math.hypot(pole.x - centre.x, pole.y - centre.y) / 1000).toFixed(1);
  const cause = network.areas.map(swapped).some(isNear)
    ? 'Its x and y look swapped: x is the easting.'
    : `Check that it is in ${describeCrs(crs)} with x as the easting, or give the file's own crs.`;
  const message =
    `The network lies nowhere near its LiDAR. Pole ${pole.id} is at ${at(pole)}, ${kilometres} km ` +
    `from the nearest tile, ${tile.name} at ${at(centre)}. ${cause}`;
  const { source } = pole;
  return source ? { file: source.file, line: source.row, message } : yaml.problem(['crs'], message);
}

const swapped = (box: Box2): Box2 => ({
  minX: box.minY,
  minY: box.minX,
  maxX: box.maxY,
  maxY: box.maxX,
});
