import { FormulaError } from '../../errors.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P, type ParameterType } from '../../registry/parameter-types.ts';
import { T, withoutConstant } from '../../types.ts';
import { metres } from '../../units/quantity.ts';
import { add } from '../../values/arithmetic.ts';
import type { Value } from '../../values/value.ts';
import { Lenient } from '../lenient.ts';
import { rounded } from '../rounding.ts';
import { termsOf } from '../totals.ts';

/** The mean radius of the WGS 84 ellipsoid, in metres. */
const EARTH_RADIUS = 6_371_008.8;

/** In radians. A plain number is in degrees. */
const degreesOrAngle: ParameterType<number> = {
  ...P.either(Lenient.number, P.angle),
  coerce(value, choices) {
    const degrees = Lenient.number.coerce(value, choices);
    return degrees === undefined ? P.angle.coerce(value, choices) : (degrees * Math.PI) / 180;
  },
};

const angle = (about: string) => ({ type: degreesOrAngle, about }) as const;

export const recordArithmeticFunctions = family('Maths', [
  rounding('round_up', 'towards positive infinity', Math.ceil, '[2.4, -2.3]'),
  rounding('round_down', 'towards negative infinity', Math.floor, '[2.3, -2.4]'),
  defineFunction({
    name: 'cumulative_sum',
    summary: 'The running totals, with values counted as `sum` counts them. Of no values it is 0.',
    parameters: { values: { type: P.any, variadic: true, about: 'Values, or lists of them.' } },
    returns: 'probe',
    examples: [{ formula: 'cumulative_sum([80m, 95m], 60m)', result: '[80m, 175m, 235m]' }],
    run({ values }) {
      let total: Value = 0;
      const totals = termsOf(values).map((term) => (total = add(total, term)));
      return totals.length === 0 ? 0 : totals;
    },
  }),
  defineFunction({
    name: 'geo_distance',
    summary:
      'The great-circle distance between two places. It takes the Earth for a sphere, so it may be 0.6% out.',
    parameters: {
      lat1: angle("The first place's latitude. A plain number is in degrees."),
      lon1: angle('Its longitude.'),
      lat2: angle("The second place's latitude."),
      lon2: angle('Its longitude.'),
    },
    returns: T.length,
    examples: [{ formula: 'round(geo_distance(52, 5, 53, 5), unit: "km")', result: '111km' }],
    run({ lat1, lon1, lat2, lon2 }) {
      if (Math.max(Math.abs(lat1), Math.abs(lat2)) > Math.PI / 2) {
        throw new FormulaError(
          'A latitude must be from -90 to 90 degrees. It comes before its longitude.',
        );
      }
      const across = Math.cos(lat1) * Math.cos(lat2) * haversine(lon2 - lon1);
      return metres(
        2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(1, haversine(lat2 - lat1) + across))),
      );
    },
  }),
]);

function rounding(name: string, how: string, toWhole: (amount: number) => number, result: string) {
  return defineFunction({
    name,
    summary: `Rounds ${how}, with units as \`round\` treats them. What is not a number comes back unchanged.`,
    parameters: {
      value: { type: Lenient.single, about: 'A number or a quantity.' },
      precision: { type: Lenient.integer, default: 0, about: 'Decimal places; -1 is tens.' },
    },
    returns: ({ value }) => withoutConstant(value),
    examples: [{ formula: `${name}([2.34, -2.34], 1)`, result }],
    run: ({ value, precision }) => rounded(value, precision, toWhole),
  });
}

function haversine(radians: number): number {
  return Math.sin(radians / 2) ** 2;
}
