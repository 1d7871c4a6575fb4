import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { metres } from '../../formula/units/quantity.ts';
import { recordOf } from '../../formula/values/value.ts';
import { position } from '../../formula/values/vector.ts';
import { fallingIn, fallInReach, TALLEST_TREE, worstFall } from '../../lidar/sites/fall-in.ts';
import { catenariesOf } from '../cables/catenaries-of.ts';
import { DATASET, LABEL, selectIn, SELECTION, TYPES } from '../points/parameters.ts';
import { selectionType, SelectionValue } from '../points/selection-value.ts';
import { SpatialValue } from '../spatial-value.ts';
import { checkSizes, size } from '../volumes/parameters.ts';
import { worldOf } from '../world.ts';

const CABLES = {
  type: P.many(P.host(SpatialValue, 'a cable')),
  nulls: 'error',
  about: 'A cable, or a list of them.',
} as const;

const TALLEST = {
  type: P.length,
  default: TALLEST_TREE,
  named: true,
  about: 'No tree is taller. A point with no ground near it is taken to be this tall.',
} as const;

const FALLING = 'fall_in_points("fall-in", Cables, 1m, "veg")';

export const fallingFunctions = [
  defineFunction({
    name: 'fall_in_points',
    summary:
      'The points that, toppled about the ground beneath them, would come within a margin of a cable.',
    parameters: {
      label: LABEL,
      cables: CABLES,
      margin: size('How near counts.'),
      types: TYPES,
      dataset: DATASET,
      tallest: TALLEST,
    },
    returns: selectionType,
    effects: ['lidar'],
    examples: [{ formula: FALLING, on: 'Spans' }],
    async run({ cables, margin, tallest, ...asked }, context) {
      checkSizes({ margin, tallest });
      const { terrain } = worldOf(context).cloud;
      const toppling = { cables: await catenariesOf(cables, 'cables'), terrain, tallest };
      const { selection } = await selectIn(fallInReach(toppling, margin), asked, context);
      return new SelectionValue(asked.label, fallingIn(selection, toppling, margin));
    },
  }),

  defineFunction({
    name: 'measure_fall_in',
    summary:
      'The worst fall of any of the points: its `clearance`, negative when it reaches past a cable, its `top` and its `foot`. Null with no points.',
    parameters: {
      cables: CABLES,
      points: { type: SELECTION, nulls: 'error', about: 'The points to topple.' },
      tallest: TALLEST,
    },
    returns: T.record({ clearance: T.length, top: T.position(3), foot: T.position(3) }),
    effects: ['lidar'],
    examples: [{ formula: `measure_fall_in(Cables, ${FALLING}).clearance`, on: 'Spans' }],
    async run({ cables, points, tallest }, context) {
      checkSizes({ tallest });
      const { terrain } = worldOf(context).cloud;
      const toppling = { cables: await catenariesOf(cables, 'cables'), terrain, tallest };
      const fall = await worstFall(points.selection, toppling);
      if (!fall) return null;
      const { clearance, top, foot } = fall;
      if (!foot) context.warn(`A point with no ground near it was taken to be ${tallest} m tall.`);
      return recordOf({
        clearance: metres(clearance),
        top: position(top),
        foot: foot && position(foot),
      });
    },
  }),
];
