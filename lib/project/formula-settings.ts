import { WayleaveError } from '../errors.ts';
import type { ServiceHost } from '../formula/functions/text/urls.ts';
import { parseQuantity, Quantity } from '../formula/units/quantity.ts';
import { fromJson } from '../formula/values/json.ts';
import { isList, isRecord, recordOf } from '../formula/values/value.ts';
import type { RecordValue, Value } from '../formula/values/value.ts';
import type { DataRecord } from '../network/records.ts';
import { toFormulaValue } from '../network/values.ts';
import { FIELD_OWNERS } from '../spatial/objects/model.ts';
import { readSecret } from '../storage/secrets.ts';
import { registry } from './registry.ts';
import type { ProjectSettings } from './schema.ts';

export type FieldOwner = keyof typeof FIELD_OWNERS;

export interface TableRows {
  columns: string[];
  records: DataRecord[];
}

/** What both the checker and a session need to know of a project. */
export function formulaSettings(settings: ProjectSettings, tables: ReadonlyMap<string, TableRows>) {
  const owners = Object.keys(FIELD_OWNERS) as FieldOwner[];
  return {
    registry,
    dialect: settings.dialect,
    params: withQuantities(fromJson(settings.params)) as RecordValue,
    tables: new Map([...tables].map(([name, table]) => [name, rowsOf(table)])),
    fields: Object.fromEntries(
      owners.map((owner) => [FIELD_OWNERS[owner].name, settings.fields[owner]]),
    ),
  };
}

/** Formulas learn only whether a service's credential is there, never what it is. */
export function servicesOf({ services }: ProjectSettings): ServiceHost['services'] {
  const entries = Object.entries(services).map(([name, { url, credential }]) => {
    let isThere = credential === undefined;
    const hasCredential = async () => (isThere ||= (await readSecret(credential!)) !== undefined);
    return [name, { url, hasCredential }] as const;
  });
  return new Map(entries);
}

/** The tables that a project's formulas, and any `more`, may reach. No other is ever loaded. */
export function tablesNamed(settings: ProjectSettings, more: readonly string[] = []): string[] {
  return tablesReachedBy(JSON.stringify([settings.fields, settings.reports, more]), settings);
}

/** `$tables.name` reaches one. Any other use may reach all: `$tables[kind]`, `$tables.keys()`. */
export function tablesReachedBy(formulas: string, { tables }: ProjectSettings): string[] {
  const text = formulas.toLowerCase();
  const reachesAll = [...text.matchAll(/\$tables(?:\.([\p{L}\p{N}_]+))?/gu)].some(
    ([, member]) => member === undefined || registry.find(member) !== undefined,
  );
  return Object.keys(tables).filter(
    (name) => reachesAll || text.includes(`$tables.${name.toLowerCase()}`),
  );
}

function rowsOf({ columns, records }: TableRows): RecordValue[] {
  return records.map(({ id, fields }) => {
    const stored = new Map(Object.entries(fields));
    const cells = columns.map((name) => [name, toFormulaValue(stored.get(name))] as const);
    return recordOf({ id, ...Object.fromEntries(cells) });
  });
}

/** Text that reads as a number with a unit is that quantity. */
function withQuantities(value: Value): Value {
  if (isList(value)) return value.map(withQuantities);
  if (isRecord(value)) return new Map([...value].map(([key, item]) => [key, withQuantities(item)]));
  if (typeof value !== 'string') return value;
  try {
    const parsed = parseQuantity(value);
    return parsed instanceof Quantity ? parsed : value;
  } catch (error) {
    if (error instanceof WayleaveError) return value;
    throw error;
  }
}
