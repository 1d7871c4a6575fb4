import { WayleaveError } from '../../errors.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { regionNearSweep } from '../../geometry/cables/cable-regions.ts';
import { regionWithin } from '../../geometry/distance/target.ts';
import { coarseRegion } from '../../lidar/cloud/coarse-region.ts';
import { catenariesOf } from '../cables/catenaries-of.ts';
import { shapesOf } from '../geometry/shapes-of.ts';
import { SpatialValue } from '../spatial-value.ts';
import { checkSizes, size } from '../volumes/parameters.ts';
import { volumeOf, VolumeValue } from '../volumes/volume-value.ts';
import { DATASET, LABEL, selectIn, TYPES } from './parameters.ts';
import { selectionType } from './selection-value.ts';

// A null here is an error: selecting round nothing finds no points, and so would look clear.
const VOLUME = {
  type: P.many(P.host(VolumeValue, 'a volume')),
  nulls: 'error',
  about: 'A volume, or a list of them.',
} as const;

const BOX = 'make_rectangular_volume(Cables, 5m, 2m, 0, 1)';

export const selectingFunctions = [
  defineFunction({
    name: 'get_points',
    summary: 'The points within a distance of cables or poles, in 3D.',
    parameters: {
      label: LABEL,
      object: {
        type: P.many(P.either(P.host(SpatialValue, 'something with a shape'), P.position)),
        nulls: 'error',
        about:
          'Cables, a pole (its axis from ground to top), a span (its cables), a position or any geometry; or a list.',
      },
      radius: size('The greatest distance from it.'),
      types: TYPES,
      dataset: DATASET,
    },
    returns: selectionType,
    effects: ['lidar'],
    examples: [
      { formula: 'get_points("near", Environments[].Cables, 10m, "veg")', on: 'Spans' },
      { formula: 'get_points("all", self, 5m)', on: 'Poles' },
    ],
    async run({ object, radius, ...asked }, context) {
      checkSizes({ radius });
      const shapes = await shapesOf(object, '"object"');
      if (shapes.length === 0) throw new WayleaveError('"object" holds nothing to select round.');
      return selectIn(regionWithin(shapes, radius), asked, context);
    },
  }),

  defineFunction({
    name: 'get_cable_sweep_points',
    summary: 'The points within a distance of where a cable goes in a full turn about its chord.',
    parameters: {
      label: LABEL,
      cables: {
        type: P.many(P.host(SpatialValue, 'a cable')),
        nulls: 'error',
        about: 'A cable, or a list of them.',
      },
      radius: size('The greatest distance from the solid that they sweep.'),
      types: TYPES,
      dataset: DATASET,
    },
    returns: selectionType,
    effects: ['lidar'],
    examples: [{ formula: 'get_cable_sweep_points("sweep", Cables, 1m, "veg")', on: 'Spans' }],
    async run({ cables, radius, ...asked }, context) {
      checkSizes({ radius });
      const catenaries = await catenariesOf(cables, 'cables');
      return selectIn(regionNearSweep(catenaries, radius), asked, context);
    },
  }),

  defineFunction({
    name: 'categorize_volume',
    summary: 'The points inside a volume or on its boundary.',
    parameters: { volume: VOLUME, label: LABEL, types: TYPES, dataset: DATASET },
    returns: selectionType,
    effects: ['lidar'],
    examples: [{ formula: `categorize_volume(${BOX}, "box", "veg")`, on: 'Spans' }],
    run: ({ volume, ...asked }, context) => selectIn(volumeOf(volume, 'volume'), asked, context),
  }),

  defineFunction({
    name: 'categorize_volume_coarse',
    summary: 'Every point inside a volume, and some just outside it, with fewer tests.',
    parameters: {
      level_of_detail: {
        type: P.number,
        nulls: 'error',
        about: 'From 0. No point is further from the volume than 256 m / 2^level_of_detail.',
      },
      volume: VOLUME,
      label: LABEL,
      types: TYPES,
      dataset: DATASET,
    },
    returns: selectionType,
    effects: ['lidar'],
    examples: [{ formula: `categorize_volume_coarse(5, ${BOX}, "rough", "veg")`, on: 'Spans' }],
    run({ level_of_detail: level, volume, ...asked }, context) {
      if (!(level >= 0)) {
        throw new WayleaveError(`"level_of_detail" must be 0 or more, but is ${level}.`);
      }
      return selectIn(coarseRegion(volumeOf(volume, 'volume'), 256 / 2 ** level), asked, context);
    },
  }),
];
