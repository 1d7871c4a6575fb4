import { WayleaveError } from '../errors.ts';
import { displayOf, inUnit, Quantity, quantity, tidy } from '../formula/units/quantity.ts';
import { Timestamp } from '../formula/values/timestamp.ts';
import { describeValue } from '../formula/values/type-of.ts';
import type { Value } from '../formula/values/value.ts';
import type { StoredValue } from './records.ts';

export function toFormulaValue(stored: StoredValue | undefined): Value {
  return typeof stored === 'object' ? quantity(stored.value, stored.unit) : (stored ?? null);
}

/** Undefined for null and for empty text, which a record does not keep. */
export function toStoredValue(value: Value): StoredValue | undefined {
  if (value === null || value === '') return undefined;
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (value instanceof Timestamp) return value.toString();
  if (typeof value !== 'number' && !(value instanceof Quantity)) {
    throw new WayleaveError(`A field cannot hold ${describeValue(value)}.`);
  }
  const amount = typeof value === 'number' ? value : value.value;
  if (!Number.isFinite(amount)) throw new WayleaveError(`A field cannot hold ${amount}.`);
  if (typeof value === 'number') return value;
  const { unit, absolute } = value;
  // In °C, a change of temperature would be read back as a temperature.
  const keepsUnit = unit && absolute === (unit.freezing !== undefined);
  return keepsUnit ? { value: tidy(inUnit(value, unit)), unit: unit.symbol } : displayOf(value);
}
