import { z } from 'zod';
import { messageOf } from '../errors.ts';
import { asReading, inUnit, parseQuantity } from '../formula/units/quantity.ts';

/** Reads "28.14mm" as a number in SI units, with °C and radians. `unit` gives the dimension. */
export function quantity(unit: string) {
  const expected = `Expected a number with its unit, such as 5${unit}.`;
  return z.union([z.string(), z.number()], { error: expected }).transform((written, context) => {
    try {
      const given = parseQuantity(String(written));
      if (typeof given === 'number') {
        if (given === 0 && !isTemperature(unit)) return 0;
        context.addIssue(`${given} has no unit. Write ${given}${unit}, or use another unit.`);
      } else {
        inUnit(given, unit);
        const reading = isTemperature(unit) ? asReading(given) : given;
        if (reading.absolute === isTemperature(unit)) return reading.value;
        context.addIssue(expected);
      }
    } catch (error) {
      context.addIssue(`${messageOf(error)} ${expected}`);
    }
    return z.NEVER;
  });
}

const isTemperature = (unit: string) => unit === '°C' || unit === 'degC';
