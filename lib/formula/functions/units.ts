import { constantType } from '../check/probe.ts';
import { defineFunction, family } from '../registry/declaration.ts';
import { P } from '../registry/parameter-types.ts';
import { T, type Type } from '../types.ts';
import { PLAIN } from '../units/dimension.ts';
import { inUnit, quantity, UnitValue, type Numeric } from '../units/quantity.ts';
import type { Unit } from '../units/unit.ts';
import { typeOf } from '../values/type-of.ts';

const unit = {
  type: P.unit,
  about: 'A symbol, a name or a compound: "ft", "degrees", "lb/ft3".',
} as const;

export const unitFunctions = family('Units', [
  defineFunction({
    name: 'unit',
    summary:
      'One of a unit. Multiply a number by it to make a quantity; divide a quantity by it to get its number.',
    parameters: { unit },
    returns: (args) => withUnit(args.unit, (known) => constantType(oneOf(known))),
    examples: [
      { formula: '8 * unit("psf")', result: '8psf' },
      { formula: '100°C / unit("degF")', result: '212' },
    ],
    run: (args) => oneOf(args.unit),
  }),
  defineFunction({
    name: 'unit_value',
    summary:
      'A quantity from a number and a unit. Given a quantity, it is the number of that unit.',
    parameters: { value: { type: P.numeric, about: 'A number, or a quantity to convert.' }, unit },
    returns({ value, unit }) {
      if (value.kind !== 'number') return T.any;
      if (value.dimension !== PLAIN) return value.constant === undefined ? T.any : T.number;
      return withUnit(unit, (known) =>
        typeof value.constant === 'number'
          ? constantType(quantity(value.constant, known))
          : typeOf(quantity(1, known)),
      );
    },
    examples: [
      { formula: 'unit_value(30, "degrees")', result: '30deg' },
      { formula: 'unit_value(1ft, "in")', result: '12' },
    ],
    run: ({ value, unit }) =>
      typeof value === 'number' ? quantity(value, unit) : inUnit(value, unit),
  }),
]);

const oneOf = (known: Unit): Numeric =>
  known.dimension === PLAIN ? known.scale : new UnitValue(known);

function withUnit({ constant }: Type, typeFor: (known: Unit) => Type): Type {
  const known = constant ? P.unit.coerce(constant, {}) : undefined;
  return known ? typeFor(known) : T.any;
}
