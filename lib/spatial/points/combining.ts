import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { position } from '../../formula/values/vector.ts';
import { NO_POINTS } from '../../lidar/cloud/point-set.ts';
import { Selection } from '../../lidar/cloud/selection.ts';
import { worldOf } from '../world.ts';
import { SELECTION } from './parameters.ts';
import { selectionType, SelectionValue } from './selection-value.ts';

const NEW_LABEL = {
  type: P.text,
  optional: true,
  about: "Without it, the result keeps the first selection's label.",
} as const;

const points = (about: string) => ({ type: SELECTION, nulls: 'error', about }) as const;

const VEG = 'get_points("veg", self, 10m, "veg")';
const NEAR = 'get_points("near", self, 5m)';

export const combiningFunctions = [
  defineFunction({
    name: 'combine_points',
    summary: 'The points that are in any of the selections, each once.',
    parameters: {
      points: { type: P.many(SELECTION), nulls: 'error', about: 'A list of selections.' },
      label: NEW_LABEL,
    },
    returns: selectionType,
    effects: ['lidar'],
    examples: [{ formula: `combine_points(list(${VEG}, ${NEAR}), "either")`, on: 'Poles' }],
    run({ points, label }, context) {
      const none = new Selection(NO_POINTS, worldOf(context).cloud.reader, []);
      const union = none.union(...points.map(({ selection }) => selection));
      return new SelectionValue(label ?? points[0]?.label ?? '', union);
    },
  }),

  defineFunction({
    name: 'intersect_points',
    summary: 'The points that are in both selections.',
    parameters: { points: points('A selection.'), other: points('Another.'), label: NEW_LABEL },
    returns: selectionType,
    effects: ['lidar'],
    examples: [{ formula: `intersect_points(${VEG}, ${NEAR}, "both")`, on: 'Poles' }],
    run: ({ points, other, label }) =>
      new SelectionValue(label ?? points.label, points.selection.intersect(other.selection)),
  }),

  defineFunction({
    name: 'exclude_points',
    summary: 'The points of the first selection that are not in the second.',
    parameters: {
      points: points('A selection.'),
      points_to_remove: { ...points('Those to take out of it.'), aliases: ['pointsToRemove'] },
      label: NEW_LABEL,
    },
    returns: selectionType,
    effects: ['lidar'],
    examples: [{ formula: `exclude_points(${VEG}, ${NEAR}, "outer")`, on: 'Poles' }],
    run: ({ points, points_to_remove: removed, label }) =>
      new SelectionValue(label ?? points.label, points.selection.exclude(removed.selection)),
  }),

  defineFunction({
    name: 'get_highest_point',
    summary: 'The position of the highest point, or null when there is none.',
    parameters: {
      point_selection: {
        type: SELECTION,
        aliases: ['points'],
        about: 'Of equally high points, it gives the one with the least x, then y.',
      },
    },
    returns: T.position(3),
    effects: ['lidar'],
    examples: [{ formula: `get_highest_point(${VEG}).z`, on: 'Poles' }],
    async run({ point_selection: { selection } }) {
      const highest = await selection.highest();
      return highest && position(highest);
    },
  }),
];
