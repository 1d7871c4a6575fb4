import { WayleaveError } from '../../errors.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { metres } from '../../formula/units/quantity.ts';
import { fromMetres } from '../../geometry/crs/crs.ts';
import { GROUND_REACH } from '../../lidar/cloud/terrain.ts';
import { heightsOf, type Positions, withinHeights } from '../../lidar/sites/heights.ts';
import { positionOf } from '../geometry/shapes-of.ts';
import { SELECTION } from '../points/parameters.ts';
import { selectionType, SelectionValue } from '../points/selection-value.ts';
import { shown } from '../volumes/parameters.ts';
import { type World, worldOf } from '../world.ts';

const VEG = 'get_points("veg", self, 10m, "veg")';

export const heightFunctions = [
  defineFunction({
    name: 'height_above_ground',
    summary: `How far a position is above the ground beneath it. It is an error with no ground point within ${GROUND_REACH} m.`,
    parameters: {
      point: {
        type: P.either(P.position, SELECTION),
        aliases: ['points'],
        about: 'A 3D position; or a selection, for the greatest of its points, or null with none.',
      },
    },
    returns: T.length,
    effects: ['lidar'],
    examples: [{ formula: `height_above_ground(${VEG})`, on: 'Poles' }],
    async run({ point }, context) {
      const world = worldOf(context);
      if (point instanceof SelectionValue) {
        let most = -Infinity;
        for await (const batch of point.selection.batches()) {
          most = Math.max(most, await greatestHeight(world, batch));
        }
        return most > -Infinity ? metres(most) : null;
      }
      const { x, y, z } = positionOf(point);
      if (z === undefined) throw new WayleaveError('"point" is 2D, and so has no height.');
      return metres(await greatestHeight(world, { x: [x], y: [y], z: [z] }));
    },
  }),

  defineFunction({
    name: 'points_by_height',
    summary:
      'The points of a selection between two heights above the ground, and those with no ground near them.',
    parameters: {
      points: { type: SELECTION, nulls: 'error', about: 'A selection.' },
      from: { type: P.length, optional: true, about: 'The least height. Without it, any.' },
      to: { type: P.length, optional: true, about: 'The greatest height. Without it, any.' },
      label: { type: P.text, optional: true, about: "Without it, the selection's own." },
    },
    returns: selectionType,
    effects: ['lidar'],
    examples: [{ formula: `points_by_height(${VEG}, to: 8ft)`, on: 'Poles' }],
    run({ points, from = -Infinity, to = Infinity, label = points.label }, context) {
      if (!(from <= to)) {
        throw new WayleaveError(`"from" (${shown(from)} m) cannot be above "to" (${shown(to)} m).`);
      }
      const { terrain } = worldOf(context).cloud;
      return new SelectionValue(label, withinHeights(points.selection, terrain, from, to));
    },
  }),
];

/** An unknown height is an error: null would pass a test such as `height > 5m`. */
export async function greatestHeight({ cloud, crs }: World, points: Positions): Promise<number> {
  const heights = await heightsOf(cloud.terrain, points);
  const unknown = heights.findIndex(Number.isNaN);
  if (unknown < 0) return heights.reduce((most, height) => Math.max(most, height), -Infinity);
  const { x, y } = fromMetres(crs, { x: points.x[unknown]!, y: points.y[unknown]! });
  throw new WayleaveError(
    `There is no ground point within ${GROUND_REACH} m of (${x.toFixed(1)}, ${y.toFixed(1)}), ` +
      'so the height there is unknown.',
  );
}
