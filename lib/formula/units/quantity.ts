import { quote } from '../../wording.ts';
import { FormulaError } from '../errors.ts';
import { ANGLE, LENGTH, PLAIN, TEMPERATURE, type Dimension } from './dimension.ts';
import { parseUnit, standardUnit, type Unit } from './unit.ts';

/** A number with a dimension. A plain number is never a Quantity. */
export class Quantity {
  /** In SI units, with radians, and °C for an absolute temperature. */
  readonly value: number;
  readonly dimension: Dimension;
  /** A coordinate or a temperature, as against a distance or a change in temperature. */
  readonly absolute: boolean;
  /** The unit in which it was written, which its text and `round` keep. */
  readonly unit: Unit | undefined;

  constructor(value: number, dimension: Dimension, absolute = false, unit?: Unit) {
    this.value = value;
    this.dimension = dimension;
    this.absolute = absolute;
    this.unit = unit;
  }
}

/** What `unit("degF")` gives: one of the unit, which also turns a number into a reading. */
export class UnitValue extends Quantity {
  declare readonly unit: Unit;

  constructor(unit: Unit) {
    super(unit.scale, unit.dimension, false, unit);
  }
}

export type Numeric = number | Quantity;

const FREEZING_IN_KELVIN = 273.15;

export const metres = (value: number) => new Quantity(value, LENGTH);
/** A position along one axis, such as a height above the datum. */
export const coordinate = (value: number) => new Quantity(value, LENGTH, true);
export const radians = (value: number) => new Quantity(value, ANGLE);
export const celsius = (value: number) => new Quantity(value, TEMPERATURE, true);

/** `quantity(22, 'kV')`. Units that cancel, such as mm/m, give a plain number. */
export function quantity(amount: number, unitOrName: Unit | string): Numeric {
  const unit = typeof unitOrName === 'string' ? parseUnit(unitOrName) : unitOrName;
  const value = (amount - (unit.freezing ?? 0)) * unit.scale;
  if (unit.dimension === PLAIN) return value;
  return new Quantity(value, unit.dimension, unit.freezing !== undefined, unit);
}

/** Reads "28.14mm", "-5 °C" or "12". */
export function parseQuantity(text: string): Numeric {
  const [, amount, unit] =
    /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)(.*)$/is.exec(text.trim()) ?? [];
  if (amount === undefined || !Number.isFinite(Number(amount)) || /^\s*[\d.,]/.test(unit ?? '')) {
    throw new FormulaError(`${quote(text)} is not a number with a unit, such as 5m or 22kV.`);
  }
  return unit ? quantity(Number(amount), unit.trim()) : Number(amount);
}

/** How many of the unit it is. An error when the dimensions differ; a bare 0 fits any. */
export function inUnit(given: Numeric, unitOrName: Unit | string): number {
  const unit = typeof unitOrName === 'string' ? parseUnit(unitOrName) : unitOrName;
  if (dimensionIn(given) !== unit.dimension && given !== 0) {
    throw new FormulaError(`Cannot give ${nameOf(given)} in ${unit.symbol}.`);
  }
  if (typeof given === 'number') return given / unit.scale;
  const reading = unit.freezing === undefined ? given : asReading(given);
  if (!reading.absolute || reading.dimension !== TEMPERATURE) return given.value / unit.scale;
  if (unit.symbol === 'K') return reading.value + FREEZING_IN_KELVIN;
  if (unit.freezing !== undefined) return reading.value / unit.scale + unit.freezing;
  throw new FormulaError(`Cannot give a temperature in ${unit.symbol}, which measures a change.`);
}

/** As results show it: in SI units, with °C and degrees. */
export function displayOf(given: Quantity): { value: number; unit: string } {
  const unit = standardUnit(given.dimension, given.absolute);
  return { value: tidyIn(given, unit), unit: unit.symbol };
}

/** Kelvins measure a change, but beside a temperature they can only mean a temperature. */
export function asReading(given: Quantity): Quantity {
  const isKelvin = !given.absolute && given.unit?.symbol === 'K';
  return isKelvin ? celsius(given.value - FREEZING_IN_KELVIN) : given;
}

/** Drops the noise that a conversion leaves in the last digit. */
export const tidy = (value: number): number =>
  Number.isInteger(value) ? value : Number(value.toPrecision(15));

/** As `inUnit`, without that noise. A temperature's follows its distance from absolute zero. */
export function tidyIn(given: Numeric, unit: Unit): number {
  const amount = tidy(inUnit(given, unit));
  const isTemperature =
    unit.dimension === TEMPERATURE &&
    (unit.freezing !== undefined || (given instanceof Quantity && given.absolute));
  return isTemperature ? Number(amount.toFixed(11)) + 0 : amount;
}

export const isNotANumber = (value: unknown): boolean =>
  Number.isNaN(value instanceof Quantity ? value.value : value);

export const isNumeric = (value: unknown): value is Numeric =>
  typeof value === 'number' || value instanceof Quantity;

export const amountOf = (given: Numeric): number =>
  typeof given === 'number' ? given : given.value;

export const dimensionIn = (given: Numeric): Dimension =>
  typeof given === 'number' ? PLAIN : given.dimension;

export const numeric = (value: number, dimension: Dimension, absolute = false, unit?: Unit) =>
  dimension === PLAIN ? value : new Quantity(value, dimension, absolute, unit);

export function measureName(dimension: Dimension, absolute: boolean | undefined): string {
  if (dimension === TEMPERATURE && absolute !== false) return 'a temperature';
  return dimension === LENGTH && absolute ? 'a coordinate' : dimension.name;
}

function nameOf(given: Numeric): string {
  return measureName(dimensionIn(given), given instanceof Quantity && given.absolute);
}
