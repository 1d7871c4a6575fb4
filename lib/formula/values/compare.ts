import { FormulaError } from '../errors.ts';
import { TEMPERATURE } from '../units/dimension.ts';
import { asReading, dimensionIn, isNumeric, Quantity, type Numeric } from '../units/quantity.ts';
import { HostValue } from './host.ts';
import { toText } from './text.ts';
import { parseIsoTimestamp, Timestamp } from './timestamp.ts';
import { describeValue } from './type-of.ts';
import { isList, isRecord, type Value } from './value.ts';
import { Vector } from './vector.ts';

/** Well above the rounding of a few conversions, and a micrometre at the largest coordinates. */
const TOLERANCE = 1e-13;
const NUMBER_TOLERANCE = 4 * Number.EPSILON;

/** Negative, zero or positive; NaN when either is NaN. An error when the two have no order. */
export function compare(a: Value, b: Value): number {
  const order = orderOf(a, b);
  if (order === undefined) throw mismatch(a, b);
  return order;
}

/** Lists and maps are equal when their contents are. Values of different kinds never are. */
export function equal(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (isList(a)) return isList(b) && a.length === b.length && a.every((x, i) => equal(x, b[i]!));
  if (isRecord(a)) {
    if (!isRecord(b) || a.size !== b.size) return false;
    return [...a].every(([key, item]) => b.has(key) && equal(item, b.get(key)!));
  }
  if (a instanceof Vector) {
    if (!(b instanceof Vector) || a.size !== b.size || a.dimension !== b.dimension) return false;
    const slack = TOLERANCE * Math.hypot(a.x, a.y, a.z);
    return Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z) <= slack;
  }
  if (b instanceof HostValue && !(a instanceof HostValue)) return equal(b, a);
  if (a instanceof HostValue) {
    // `pole1 = "T1"` means what it says.
    if (typeof b === 'string') return b === toText(a);
    if (!(b instanceof HostValue)) return false;
    return a.type === b.type && a.key !== undefined && a.key() === b.key?.();
  }
  return orderOf(a, b) === 0;
}

/** As `=` does it: two measures of different dimensions are an error, and not just unequal. */
export function equalOrMismatch(a: Value, b: Value): boolean {
  if (isNumeric(a) && isNumeric(b)) return compare(a, b) === 0;
  if (a instanceof Vector && b instanceof Vector && a.dimension !== b.dimension)
    throw mismatch(a, b);
  return equal(a, b);
}

/** The end of a message about two values that do not go together. */
export function unitHint(a: Value, b: Value): string {
  if (typeof b === 'number' && typeof a !== 'number') return unitHint(b, a);
  if (!(b instanceof Quantity)) return '';
  if (typeof a === 'number') {
    const symbol = b.dimension === TEMPERATURE && b.absolute ? '°C' : b.dimension.symbol;
    return ` Give the number a unit, such as ${symbol}.`;
  }
  const areTemperatures =
    a instanceof Quantity && a.dimension === TEMPERATURE && b.dimension === TEMPERATURE;
  return areTemperatures ? ' Write a change in temperature in K, deltaC or deltaF.' : '';
}

function mismatch(a: Value, b: Value): FormulaError {
  return new FormulaError(
    `Cannot compare ${describeValue(a)} with ${describeValue(b)}.${unitHint(a, b)}`,
  );
}

function orderOf(a: Value, b: Value): number | undefined {
  if (typeof a === 'number' && typeof b === 'number') {
    const areWhole = Number.isInteger(a) && Number.isInteger(b);
    return difference(a, b, areWhole ? 0 : NUMBER_TOLERANCE * Math.abs(a + b));
  }
  if (isNumeric(a) && isNumeric(b)) return orderOfMeasures(a, b);
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : Number(a > b);
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  if (!(a instanceof Timestamp || b instanceof Timestamp)) return undefined;
  const [from, to] = [a, b].map((side) =>
    typeof side === 'string' ? parseIsoTimestamp(side) : side,
  );
  if (!(from instanceof Timestamp && to instanceof Timestamp)) return undefined;
  return from.milliseconds - to.milliseconds;
}

function orderOfMeasures(a: Numeric, b: Numeric): number | undefined {
  if (typeof a === 'number') return a === 0 ? -(b as Quantity).value : undefined;
  if (typeof b === 'number') return b === 0 ? a.value : undefined;
  if (dimensionIn(a) !== dimensionIn(b)) return undefined;
  if (a.dimension !== TEMPERATURE || !(a.absolute || b.absolute)) {
    return difference(a.value, b.value, TOLERANCE * Math.abs(a.value + b.value));
  }
  const [from, to] = [asReading(a), asReading(b)];
  // A temperature's rounding follows its distance from absolute zero, not from 0 °C.
  const slack = TOLERANCE * (546 + Math.abs(from.value + to.value));
  return from.absolute && to.absolute ? difference(from.value, to.value, slack) : undefined;
}

const difference = (a: number, b: number, slack: number) => (Math.abs(a - b) <= slack ? 0 : a - b);
