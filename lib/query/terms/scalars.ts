// Single values, as conditions compare them and as sorts keep them on disk.
import { WayleaveError } from '../../errors.ts';
import { T } from '../../formula/types.ts';
import type { Type } from '../../formula/types.ts';
import { displayOf, metres, Quantity, quantity, tidy } from '../../formula/units/quantity.ts';
import { HostValue } from '../../formula/values/host.ts';
import { toText } from '../../formula/values/text.ts';
import { Timestamp } from '../../formula/values/timestamp.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import type { Value } from '../../formula/values/value.ts';
import { compareIds } from '../../id-order.ts';
import { MeasurementValue } from '../../spatial/measure/measurement-value.ts';
import { SelectionValue } from '../../spatial/points/selection-value.ts';

/** A value as plain data. A timestamp has no unit. */
export type Key = null | boolean | number | string | { value: number; unit?: string };

/** As in a report, a selection is its count, a measurement its distance, and an object its id. */
export async function plainOf(value: Value): Promise<Value> {
  if (value === '') return null;
  if (Number.isNaN(value)) throw new WayleaveError('The result is NaN, not a number.');
  if (!(value instanceof HostValue)) return value;
  if (value instanceof MeasurementValue) return metres(value.distance);
  return value instanceof SelectionValue ? value.selection.count() : toText(value);
}

/** The type of what `plainOf` gives. */
export function plainType(type: Type): Type {
  if (type.orList) return T.any;
  if (type.kind !== 'host') return type;
  if (type.item) return T.list(type.item());
  return type.name === 'Measurement' ? T.length : type.name === 'Selection' ? T.number : T.text;
}

export function keyOf(plain: Value): Key {
  if (plain === null || typeof plain === 'string' || typeof plain === 'boolean') return plain;
  if (typeof plain === 'number') return tidy(plain) + 0;
  if (plain instanceof Quantity) return displayOf(plain);
  if (plain instanceof Timestamp) return { value: plain.milliseconds };
  throw new WayleaveError(`Expected a single value, not ${describeValue(plain)}.`);
}

export function valueOfKey(key: Key): Value {
  if (key === null || typeof key !== 'object') return key;
  return key.unit === undefined ? new Timestamp(key.value) : quantity(key.value, key.unit);
}

/** A total order, with null first. Text is in the order of ids: S2 before S10. */
export function compareKeys(a: Key, b: Key): number {
  const rank = rankOf(a) - rankOf(b);
  if (rank !== 0 || a === null) return rank;
  if (typeof a === 'string') return compareIds(a, b as string);
  return amountOf(a) - amountOf(b) || compareIds(unitOf(a), unitOf(b));
}

export const amountOf = (key: Key): number =>
  Number(key !== null && typeof key === 'object' ? key.value : key);

export const unitOf = (key: Key): string => (typeof key === 'object' && key?.unit) || '';

const rankOf = (key: Key) =>
  key === null ? 0 : typeof key === 'boolean' ? 1 : typeof key === 'string' ? 3 : 2;
