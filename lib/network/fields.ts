import { WayleaveError } from '../errors.ts';
import { inUnit, quantity } from '../formula/units/quantity.ts';
import { findUnit } from '../formula/units/unit.ts';
import { builtInsOf, isReserved, SI_UNITS } from './built-in-fields.ts';
import type { BuiltIn } from './built-in-fields.ts';
import { STRINGING, wireId } from './records.ts';
import type { DataRecord, StoredValue, Wire } from './records.ts';
import type { ColumnType } from './settings.ts';

export interface FieldInfo {
  name: string;
  /** `mixed` once edits have given it values of different types. */
  type: ColumnType | 'mixed';
  /** For a quantity, a unit that shows its dimension. */
  unit?: string;
  builtIn?: true;
}

export function builtInFields(type: string): FieldInfo[] {
  return builtInsOf(type).map(({ name, measure }) =>
    measure
      ? { name, type: 'quantity', unit: SI_UNITS[measure], builtIn: true }
      : { name, type: 'text', builtIn: true },
  );
}

export function fieldInfoOf(name: string, value: StoredValue): FieldInfo {
  if (typeof value === 'object') return { name, type: 'quantity', unit: value.unit };
  const type =
    typeof value === 'string' ? 'text' : typeof value === 'number' ? 'number' : 'boolean';
  return { name, type };
}

/** A built-in or extra value, by its name in any case. */
export function storedValue(
  type: string,
  record: DataRecord,
  name: string,
): StoredValue | undefined {
  const field = builtInNamed(type, name);
  if (!field) {
    const key = extraKey(record, name);
    return key === undefined ? undefined : record.fields[key];
  }
  const value = ownValues(record)[field.name];
  if (typeof value !== 'number' || !field.measure) return value;
  return { value, unit: SI_UNITS[field.measure] };
}

/**
 * A copy with one value set, or cleared by `undefined`. A bare number in a built-in field is in
 * SI units, as in a report. Setting a sag, tension or catenary constant clears the other two.
 */
export function withValue<Own extends DataRecord>(
  type: string,
  record: Own,
  name: string,
  value: StoredValue | undefined,
): Own {
  const field = builtInNamed(type, name);
  if (!field) return withExtra(type, record, name, value);
  const copy = { ...record };
  const given = value === undefined || value === '' ? undefined : builtInValue(field, value);
  const isStringing = given !== undefined && STRINGING.some((key) => key === field.name);
  const cleared: readonly string[] = isStringing ? STRINGING : [field.name];
  for (const key of cleared) delete ownValues(copy)[key];
  if (given !== undefined) ownValues(copy)[field.name] = given;
  copy.defaulted &&= copy.defaulted.filter((key) => !cleared.includes(key));
  if (!copy.defaulted?.length) delete copy.defaulted;
  if (type === 'Wires' && (field.name === 'span' || field.name === 'name')) {
    const wire = copy as Partial<Wire>;
    copy.id = wireId(wire.span ?? '', wire.name ?? '');
  }
  return copy;
}

/** A record's built-in values by name. */
export function ownValues(record: DataRecord): Record<string, string | number | undefined> {
  return record as unknown as Record<string, string | number | undefined>;
}

/** How the record spells the name of an extra field, if it has it. */
function extraKey({ fields }: DataRecord, name: string): string | undefined {
  if (Object.hasOwn(fields, name)) return name;
  const lower = name.toLowerCase();
  return Object.keys(fields).find((key) => key.toLowerCase() === lower);
}

function builtInNamed(type: string, name: string): BuiltIn | undefined {
  const lower = name.toLowerCase();
  return builtInsOf(type).find((field) => field.name === lower);
}

function builtInValue({ name, measure }: BuiltIn, value: StoredValue): string | number {
  if (!measure) {
    if (typeof value === 'string' || typeof value === 'number') return String(value);
    throw new WayleaveError(`${name} must be text, not ${show(value)}.`);
  }
  if (typeof value === 'number') return value;
  const unit = SI_UNITS[measure];
  if (typeof value === 'object' && findUnit(value.unit)?.dimension === findUnit(unit)?.dimension) {
    return inUnit(quantity(value.value, value.unit), unit);
  }
  throw new WayleaveError(`${name} must be ${findUnit(unit)?.dimension.name}, not ${show(value)}.`);
}

function withExtra<Own extends DataRecord>(
  type: string,
  record: Own,
  name: string,
  value: StoredValue | undefined,
): Own {
  if (isReserved(type, name)) throw new WayleaveError(`${name} is worked out, and cannot be set.`);
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_]{0,127}$/u.test(name)) {
    throw new WayleaveError(
      `${JSON.stringify(name)} cannot name a field. Use letters, digits and _, but not _ first.`,
    );
  }
  const fields = { ...record.fields };
  const key = extraKey(record, name) ?? name;
  if (value === undefined || value === '') delete fields[key];
  else fields[key] = value;
  return { ...record, fields };
}

const show = (value: StoredValue) =>
  typeof value === 'object' ? `${value.value} ${value.unit}` : JSON.stringify(value).slice(0, 60);
