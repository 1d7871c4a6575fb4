import { powerType } from '../check/operator-type.ts';
import { FormulaError } from '../errors.ts';
import { defineFunction, family, type Example } from '../registry/declaration.ts';
import { P } from '../registry/parameter-types.ts';
import { T } from '../types.ts';
import { amountOf, inUnit, isNumeric, Quantity, radians } from '../units/quantity.ts';
import { add, finite, negate, power, remainder } from '../values/arithmetic.ts';
import { compare } from '../values/compare.ts';

const measure = (about: string) => ({ type: P.numeric, about }) as const;

export const mathsFunctions = family('Maths', [
  defineFunction({
    name: 'abs',
    summary: 'A number or quantity without its sign. Anything else is left as it is.',
    parameters: {
      value: {
        type: P.any,
        broadcasts: true,
        aliases: ['input'],
        about: 'A number or a quantity.',
      },
    },
    returns: 'probe',
    examples: [{ formula: 'abs(2m - 5m)', result: '3m' }],
    run({ value }) {
      if (!isNumeric(value)) return value;
      const written =
        value instanceof Quantity && value.unit ? inUnit(value, value.unit) : amountOf(value);
      return written < 0 ? negate(value) : value;
    },
  }),
  defineFunction({
    name: 'sqrt',
    summary: 'The square root. That of an area is a length.',
    parameters: { value: measure('Not negative.') },
    returns: 'probe',
    examples: [{ formula: 'sqrt(9m2)', result: '3m' }],
    run: ({ value }) => power(value, 0.5),
  }),
  defineFunction({
    name: 'pow',
    summary: 'A number or quantity to a power, as base ^ exponent is.',
    parameters: {
      base: measure('What to raise.'),
      exponent: { type: P.number, about: 'The power.' },
    },
    returns: ({ base, exponent }) => powerType(base, exponent),
    examples: [{ formula: 'pow(3m, 2)', result: '9m2' }],
    run: ({ base, exponent }) => power(base, exponent),
  }),
  defineFunction({
    name: 'mod',
    summary:
      "The remainder of a division, with the divisor's sign. The % operator keeps the value's.",
    parameters: { value: measure('What to divide.'), divisor: measure('Of the same dimension.') },
    returns: 'probe',
    examples: [{ formula: 'mod(-90deg, 360deg)', result: '270deg' }],
    run({ value, divisor }) {
      const rest = remainder(value, divisor);
      return compare(rest, 0) * amountOf(divisor) < 0 ? add(rest, divisor) : rest;
    },
  }),
  ofNumber('exp', 'e to the power of a number.', Math.exp, { formula: 'exp(0)', result: '1' }),
  ofNumber('ln', 'The natural logarithm.', positive(Math.log), {
    formula: 'ln(exp(2))',
    result: '2',
  }),
  ofNumber('log10', 'The logarithm to base 10.', positive(Math.log10), {
    formula: 'log10(1000)',
    result: '3',
  }),
  ofAngle('sin', 'sine', Math.sin, { formula: 'sin(30deg)', result: '0.5' }),
  ofAngle('cos', 'cosine', Math.cos, { formula: 'cos(60deg)', result: '0.5' }),
  ofAngle('tan', 'tangent', Math.tan, { formula: 'tan(45deg)', result: '1' }),
  toAngle('asin', 'sine', Math.asin, { formula: 'asin(0.5)', result: '30deg' }),
  toAngle('acos', 'cosine', Math.acos, { formula: 'acos(0.5)', result: '60deg' }),
  toAngle('atan', 'tangent', Math.atan, { formula: 'atan(1)', result: '45deg' }),
  defineFunction({
    name: 'atan2',
    summary: 'The angle of a point, anticlockwise from the x axis, from -180deg to 180deg.',
    parameters: { y: measure('The rise.'), x: measure('The run, of the same dimension.') },
    returns: 'probe',
    examples: [{ formula: 'atan2(1m, -100cm)', result: '135deg' }],
    run({ y, x }) {
      compare(y, x); // Refuses unlike dimensions.
      return radians(Math.atan2(amountOf(y), amountOf(x)));
    },
  }),
  defineFunction({
    name: 'pi',
    summary: "A circle's circumference over its diameter.",
    parameters: {},
    returns: T.number,
    examples: [{ formula: 'round(pi(), 4)', result: '3.1416' }],
    run: () => Math.PI,
  }),
]);

function positive(logarithm: (value: number) => number) {
  return (value: number) => {
    if (value <= 0) throw new FormulaError(`Only a positive number has a logarithm, not ${value}.`);
    return logarithm(value);
  };
}

function ofNumber(
  name: string,
  summary: string,
  compute: (value: number) => number,
  example: Example,
) {
  return defineFunction({
    name,
    summary,
    parameters: { value: { type: P.number, about: 'A number without a unit.' } },
    returns: T.number,
    examples: [example],
    run: ({ value }) => finite(compute(value)),
  });
}

function ofAngle(
  name: string,
  ratio: string,
  compute: (angle: number) => number,
  example: Example,
) {
  return defineFunction({
    name,
    summary: `The ${ratio} of an angle.`,
    parameters: {
      angle: { type: P.either(P.angle, P.number), about: 'A plain number is in radians.' },
    },
    returns: T.number,
    examples: [example],
    run: ({ angle }) => compute(angle),
  });
}

function toAngle(
  name: string,
  ratio: string,
  compute: (value: number) => number,
  example: Example,
) {
  return defineFunction({
    name,
    summary: `The angle that has this ${ratio}.`,
    parameters: { value: { type: P.number, about: `The ${ratio}.` } },
    returns: T.angle,
    examples: [example],
    run({ value }) {
      // The dot product of two unit vectors can pass 1 by its rounding.
      const angle = compute(compare(Math.abs(value), 1) === 0 ? Math.sign(value) : value);
      if (Number.isNaN(angle)) throw new FormulaError(`No angle has a ${ratio} of ${value}.`);
      return radians(angle);
    },
  });
}
