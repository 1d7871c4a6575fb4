import { WayleaveError } from '../../errors.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { coordinate } from '../../formula/units/quantity.ts';
import { coverageOf } from '../../lidar/cloud/coverage.ts';
import { GROUND_REACH } from '../../lidar/cloud/terrain.ts';
import { footprintsOf } from '../geometry/shapes-of.ts';
import { SpatialValue } from '../spatial-value.ts';
import { worldOf } from '../world.ts';
import { DATASET } from './parameters.ts';

const PLACE = P.either(P.position, P.host(SpatialValue, 'something with a shape'));

export const groundFunctions = [
  defineFunction({
    name: 'get_terrain_height',
    summary: `The height of the ground, or null with no ground point within ${GROUND_REACH} m.`,
    parameters: {
      point: {
        type: PLACE,
        aliases: ['location', 'position'],
        about: 'A position, a point geometry or a pole. Its own height is ignored.',
      },
    },
    returns: T.coordinate,
    effects: ['lidar'],
    examples: [{ formula: 'top_z - get_terrain_height(location)', on: 'Poles' }],
    async run({ point }, context) {
      const [place, ...others] = await footprintsOf([point], context);
      if (place?.kind !== 'point' || others.length > 0) {
        throw new WayleaveError(
          '"point" must be one point. For a line or an area, use get_centroid.',
        );
      }
      const height = await worldOf(context).cloud.terrain.heightAt(place.point.x, place.point.y);
      return height === null ? null : coordinate(height);
    },
  }),

  defineFunction({
    name: 'lidar_coverage',
    summary: 'The share of an object, from 0 to 1, that has any LiDAR point within 2.5 m in plan.',
    parameters: {
      object: {
        type: P.many(PLACE),
        nulls: 'error',
        about:
          'A span (its centre line), a pole, a position or any geometry; or a list, as a whole.',
      },
      dataset: DATASET,
    },
    returns: T.number,
    effects: ['lidar'],
    examples: [{ formula: 'if(lidar_coverage(self) < 1, "survey again", "ok")', on: 'Spans' }],
    async run({ object, dataset }, context) {
      const shapes = await footprintsOf(object, context);
      const datasets = dataset === undefined ? undefined : [dataset];
      const coverage = await coverageOf(worldOf(context).cloud, shapes, datasets);
      // Null would pass a test such as `coverage < 0.9`.
      if (coverage === null) throw new WayleaveError('"object" holds nothing that has a place.');
      return coverage;
    },
  }),
];
