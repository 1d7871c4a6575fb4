import { FormulaError } from '../errors.ts';
import { combine, PLAIN, TEMPERATURE, TIME } from '../units/dimension.ts';
import {
  amountOf,
  asReading,
  dimensionIn,
  inUnit,
  isNumeric,
  numeric,
  Quantity,
  quantity,
  UnitValue,
  type Numeric,
} from '../units/quantity.ts';
import { unitHint } from './compare.ts';
import { parseIsoTimestamp, Timestamp } from './timestamp.ts';
import { describeValue as describe } from './type-of.ts';
import type { Value } from './value.ts';
import { Vector, vectorOf } from './vector.ts';

// Each of these takes single values. Arithmetic on null is null.

export function add(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return finite(a + b);
  if (a === null || b === null) return null;
  if (isAbsolute(a) && isAbsolute(b) && a.dimension === b.dimension) {
    const hint = unitHint(a, b) || ' Both are absolute: add a distance, or use avg().';
    throw new FormulaError(`Cannot add ${describe(a)} and ${describe(b)}.${hint}`);
  }
  const sum = shift(a, b, 1) ?? (b instanceof Timestamp ? shift(b, a, 1) : undefined);
  if (sum !== undefined) return sum;
  const hint =
    typeof a === 'string' || typeof b === 'string' ? ' Join text with &.' : unitHint(a, b);
  throw new FormulaError(`Cannot add ${describe(a)} and ${describe(b)}.${hint}`);
}

export function subtract(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return finite(a - b);
  if (a === null || b === null) return null;
  if (a === 0) return negate(b);
  const from = a instanceof Quantity && isTemperature(b) ? asReading(a) : a;
  const result =
    isAbsolute(b) && !isAbsolute(from) ? undefined : (shift(from, b, -1) ?? elapsed(a, b));
  if (result !== undefined) return result;
  throw new FormulaError(`Cannot subtract ${describe(b)} from ${describe(a)}.${unitHint(a, b)}`);
}

export function multiply(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return finite(a * b);
  if (a === null || b === null) return null;
  if (typeof a === 'number' && b instanceof UnitValue) return quantity(a, b.unit);
  if (typeof b === 'number' && a instanceof UnitValue) return quantity(b, a.unit);
  const product = typeof a === 'number' || b instanceof Vector ? scale(b, a, 1) : scale(a, b, 1);
  if (product !== undefined) return product;
  throw new FormulaError(`Cannot multiply ${describe(a)} by ${describe(b)}.`);
}

export function divide(a: Value, b: Value): Value {
  if (a === null || b === null) return null;
  if (isNumeric(b) && amountOf(b) === 0 && !isTemperature(b))
    throw new FormulaError('Division by zero.');
  if (typeof a === 'number' && typeof b === 'number') return finite(a / b);
  if (a instanceof Quantity && b instanceof UnitValue && a.dimension === b.dimension) {
    return inUnit(a, b.unit);
  }
  const quotient = scale(a, b, -1);
  if (quotient !== undefined) return quotient;
  const hint = isTemperature(a) ? ' For its number, divide by unit("degC").' : '';
  throw new FormulaError(`Cannot divide ${describe(a)} by ${describe(b)}.${hint}`);
}

/** It has the sign of `a`. */
export function remainder(a: Value, b: Value): Value {
  if (a === null || b === null) return null;
  if (!isNumeric(a) || !isNumeric(b) || (a !== 0 && dimensionIn(a) !== dimensionIn(b))) {
    throw new FormulaError(`Cannot take the remainder of ${describe(a)} by ${describe(b)}.`);
  }
  if (amountOf(b) === 0) throw new FormulaError('Division by zero.');
  if (typeof b === 'number') return (amountOf(a) % b) + 0;
  const times = amountOf(a) / b.value;
  const isExact = Math.abs(times - Math.round(times)) <= 1e-13 * Math.abs(times);
  return numeric(isExact ? 0 : amountOf(a) % b.value, b.dimension, false, b.unit);
}

export function power(base: Value, exponent: Value): Value {
  if (base === null || exponent === null) return null;
  if (!isNumeric(base) || isTemperature(base) || typeof exponent !== 'number') {
    throw new FormulaError(`Cannot raise ${describe(base)} to the power of ${describe(exponent)}.`);
  }
  if (amountOf(base) < 0 && exponent % 1) {
    throw new FormulaError('A negative number has no fractional power or square root.');
  }
  return numeric(finite(amountOf(base) ** exponent), combine(PLAIN, dimensionIn(base), exponent));
}

export function negate(value: Value): Value {
  if (typeof value === 'number') return 0 - value;
  if (value === null) return null;
  // -40°F is a reading on the Fahrenheit scale.
  if (isTemperature(value) && value.unit)
    return quantity(0 - inUnit(value, value.unit), value.unit);
  if (value instanceof Quantity)
    return numeric(0 - value.value, value.dimension, value.absolute, value.unit);
  if (value instanceof Vector) return multiply(value, -1);
  throw new FormulaError(`Cannot negate ${describe(value)}.`);
}

export function finite(result: number): number {
  if (Math.abs(result) === Infinity) throw new FormulaError('The number is too large.');
  // Adding 0 turns -0 into 0.
  return result + 0;
}

function isAbsolute(value: Value): value is (Quantity | Vector) & { absolute: true } {
  return (value instanceof Quantity || value instanceof Vector) && value.absolute;
}

function isTemperature(value: Value): value is Quantity & { absolute: true } {
  return value instanceof Quantity && value.absolute && value.dimension === TEMPERATURE;
}

/** `a + sign × b`, or undefined when they do not go together. */
function shift(a: Value, b: Value, sign: 1 | -1): Value | undefined {
  const isMeasure = (value: Value) => value instanceof Quantity || value instanceof Vector;
  if (b === 0 && (isMeasure(a) || a instanceof Timestamp)) return a;
  if (a === 0 && isMeasure(b)) return b;
  if (a instanceof Quantity && b instanceof Quantity && a.dimension === b.dimension) {
    const absolute = a.absolute !== b.absolute;
    const sharedUnit = a.unit === b.unit && a.absolute === b.absolute ? a.unit : undefined;
    const reading = [a, b].find(isTemperature);
    const unit = reading ? (absolute ? reading.unit : undefined) : sharedUnit;
    return new Quantity(finite(a.value + sign * b.value), a.dimension, absolute, unit);
  }
  if (
    a instanceof Vector &&
    b instanceof Vector &&
    a.dimension === b.dimension &&
    a.size === b.size
  ) {
    const others = b.components;
    const parts = a.components.map((part, axis) => finite(part + sign * others[axis]!));
    return vectorOf(parts, a.dimension, a.absolute !== b.absolute);
  }
  if (a instanceof Timestamp && b instanceof Quantity && b.dimension === TIME) {
    return new Timestamp(a.milliseconds + sign * b.value * 1000);
  }
  return undefined;
}

function elapsed(a: Value, b: Value): Quantity | undefined {
  const [to, from] = [a, b].map((side) =>
    typeof side === 'string' ? parseIsoTimestamp(side) : side,
  );
  if (!(to instanceof Timestamp && from instanceof Timestamp)) return undefined;
  return new Quantity((to.milliseconds - from.milliseconds) / 1000, TIME);
}

/** `a` times or divided by `by`, or undefined when they do not go together. */
function scale(a: Value, by: Value, exponent: 1 | -1): Numeric | Vector | undefined {
  if (!isNumeric(by) || isTemperature(a) || isTemperature(by)) return undefined;
  const factor = amountOf(by);
  const apply = (amount: number) => finite(exponent === 1 ? amount * factor : amount / factor);
  const isPlain = typeof by === 'number';
  if (a instanceof Vector) {
    const dimension = combine(a.dimension, dimensionIn(by), exponent);
    return vectorOf(a.components.map(apply), dimension, a.absolute && isPlain);
  }
  if (!isNumeric(a)) return undefined;
  if (isPlain && a instanceof Quantity)
    return new Quantity(apply(a.value), a.dimension, a.absolute, a.unit);
  return numeric(apply(amountOf(a)), combine(dimensionIn(a), dimensionIn(by), exponent));
}
