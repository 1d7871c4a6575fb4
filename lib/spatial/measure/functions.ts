import { defineFunction, family } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { placed } from '../geometry/shapes-of.ts';
import { measure } from './measure.ts';
import { measurementType } from './measurement-value.ts';

export const measureFunctions = family('Measurements', [
  defineFunction({
    name: 'measure_distance',
    summary:
      'The shortest line between two things, or null when either is empty. A 2D shape has no height, and is measured in plan.',
    parameters: {
      a: {
        type: P.many(placed),
        about:
          'A position, geometry, pole, span, cable, body, volume or selection, or a list of any of them.',
      },
      b: { type: P.many(placed), about: 'The same.' },
    },
    returns: measurementType,
    examples: [
      {
        formula: 'measure_distance(origin(), origin() + vec3(3m, 4m, 12m)).distance',
        result: '13m',
      },
      {
        formula:
          'measure_distance(Cables, get_points("near", Cables, 30m, "veg")).vertical_distance',
        on: 'Spans',
      },
    ],
    run: ({ a, b }, context) => measure(a, b, context),
  }),
]);
