import { probe } from '../check/probe.ts';
import { defineFunction, family } from '../registry/declaration.ts';
import { P } from '../registry/parameter-types.ts';
import { withoutConstant, type Type } from '../types.ts';
import { TEMPERATURE } from '../units/dimension.ts';
import { inUnit, isNumeric, Quantity, quantity, tidyIn } from '../units/quantity.ts';
import { standardUnit, type Unit } from '../units/unit.ts';
import type { Value } from '../values/value.ts';
import { Lenient } from './lenient.ts';

const halfAwayFromZero = (amount: number) => Math.sign(amount) * Math.round(Math.abs(amount));

export const roundingFunctions = family('Maths', [
  rounder('round', halfAwayFromZero, 'to the nearest, and a half away from zero', [
    '2.345m, 2',
    '2.35m',
  ]),
  rounder('floor', Math.floor, 'down', ['1m, unit: "ft"', '3ft']),
  rounder('ceil', Math.ceil, 'up', ['-2.7', '-2']),
]);

/**
 * Rounds to decimal places. A quantity is rounded in the given unit, or else in the one that it was
 * written in, or else in SI. Anything else is given back as it is.
 */
export function rounded(
  value: Value,
  places: number,
  toWhole: (amount: number) => number,
  unit?: Unit,
): Value {
  if (!isNumeric(value)) return value;
  const round = (amount: number) => {
    if (!Number.isFinite(amount)) return amount;
    const shifted = shift(amount, places);
    return Math.abs(shifted) >= 2 ** 53 ? amount : shift(toWhole(shifted), -places) + 0;
  };
  if (typeof value === 'number') return round(unit ? inUnit(value, unit) : value);
  const scale = unit ?? value.unit ?? standardUnit(value.dimension, value.absolute);
  const amount = inUnit(value, scale);
  const whole = round(tidyIn(value, scale));
  const result = quantity(whole, scale) as Quantity;
  if (value.dimension !== TEMPERATURE || result.absolute === value.absolute) {
    return new Quantity(result.value, value.dimension, value.absolute, scale);
  }
  // A temperature in K, or a change in °F, is still a temperature or a change.
  return new Quantity(value.value + (whole - amount) * scale.scale, TEMPERATURE, value.absolute);
}

/** Moves the decimal point in the text, since 1.005 × 100 is not 100.5 in binary. */
function shift(amount: number, places: number): number {
  const [digits, exponent] = amount.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + Math.max(-400, Math.min(400, places))}`);
}

function rounder(
  name: string,
  toWhole: (amount: number) => number,
  how: string,
  [given, result]: [string, string],
) {
  return defineFunction({
    name,
    summary:
      `Rounds ${how}. A quantity is rounded in the unit that it was written in, or else in SI. ` +
      'What is not a number is left as it is.',
    parameters: {
      value: {
        type: P.any,
        broadcasts: true,
        aliases: ['input'],
        about: 'A number or a quantity.',
      },
      precision: {
        type: Lenient.integer,
        default: 0,
        aliases: ['dp'],
        about: 'Decimal places: 0 unless given; -1 is tens.',
      },
      unit: { type: P.unit, optional: true, about: 'The unit to round in.' },
    },
    returns({ value, unit }): Type {
      if (unit.constant !== undefined && unit.constant !== null) {
        probe([value], ([sample]) =>
          rounded(sample!, 0, toWhole, P.unit.coerce(unit.constant!, {})),
        );
      }
      return value.constant === 0 ? value : withoutConstant(value);
    },
    examples: [{ formula: `${name}(${given})`, result }],
    run: ({ value, precision, unit }) => rounded(value, precision, toWhole, unit),
  });
}
