import { FormulaError } from '../errors.ts';

/** What a quantity measures. There is one object for each, so `===` compares them. */
export interface Dimension {
  /** Of metre, kilogram, second, ampere, kelvin and radian. */
  readonly powers: readonly number[];
  /** For messages: "a length". */
  readonly name: string;
  /** The unit in which results are given: SI, but degrees for an angle. */
  readonly symbol: string;
}

const BASE_SYMBOLS = ['m', 'kg', 's', 'A', 'K', 'rad'];
const HIGHEST_POWER = 12;
const known = new Map<number, Dimension>();

export const PLAIN = named('a plain number', '', []);
export const LENGTH = named('a length', 'm', [1]);
export const AREA = named('an area', 'm2', [2]);
export const VOLUME = named('a cubic measure', 'm3', [3]);
export const MASS = named('a mass', 'kg', [0, 1]);
export const TIME = named('a duration', 's', [0, 0, 1]);
export const CURRENT = named('a current', 'A', [0, 0, 0, 1]);
export const TEMPERATURE = named('a temperature difference', 'K', [0, 0, 0, 0, 1]);
export const ANGLE = named('an angle', 'deg', [0, 0, 0, 0, 0, 1]);
export const SPEED = named('a speed', 'm/s', [1, 0, -1]);
export const FREQUENCY = named('a frequency', 'Hz', [0, 0, -1]);
export const FORCE = named('a force', 'N', [1, 1, -2]);
export const PRESSURE = named('a pressure', 'Pa', [-1, 1, -2]);
export const ENERGY = named('an energy or a moment', 'J', [2, 1, -2]);
export const POWER = named('a power', 'W', [2, 1, -3]);
export const VOLTAGE = named('a voltage', 'V', [2, 1, -3, -1]);
export const RESISTANCE = named('a resistance', 'ohm', [2, 1, -3, -2]);
named('a mass per length', 'kg/m', [-1, 1]);
named('a force per length', 'N/m', [0, 1, -2]);
named('a density', 'kg/m3', [-3, 1]);
named('an acceleration', 'm/s2', [1, 0, -2]);
named('a voltage per length', 'V/m', [1, 1, -3, -1]);
named('a length per voltage', 'm/V', [-1, -1, 3, 1]);
named('a resistance per length', 'ohm/m', [1, 1, -3, -2]);

export function dimensionOf(powers: readonly number[]): Dimension {
  if (powers.some((power) => !Number.isInteger(power) || Math.abs(power) > HIGHEST_POWER)) {
    throw new FormulaError(`The powers of a unit must be whole numbers up to ${HIGHEST_POWER}.`);
  }
  const found = known.get(keyOf(powers));
  if (found) return found;
  const symbol = symbolOf(powers);
  return named(`a quantity in ${symbol}`, symbol, powers);
}

/** `a` times `b` to the given power. */
export function combine(a: Dimension, b: Dimension, power: number): Dimension {
  if (b === PLAIN) return a;
  if (a === PLAIN && power === 1) return b;
  if (a === b && power === -1) return PLAIN;
  return dimensionOf(a.powers.map((own, base) => own + b.powers[base]! * power));
}

function named(name: string, symbol: string, powers: readonly number[]): Dimension {
  const dimension = { name, symbol, powers: BASE_SYMBOLS.map((_, base) => powers[base] ?? 0) };
  known.set(keyOf(powers), dimension);
  return dimension;
}

function keyOf(powers: readonly number[]): number {
  return powers.reduceRight((key, power) => key * 32 + power, 0);
}

function symbolOf(powers: readonly number[]): string {
  const side = (sign: number) =>
    powers.flatMap((power, base) =>
      power * sign > 0 ? `${BASE_SYMBOLS[base]}${power * sign > 1 ? power * sign : ''}` : [],
    );
  return [side(1).join('*') || '1', ...side(-1)].join('/');
}
