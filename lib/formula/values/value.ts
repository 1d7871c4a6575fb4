import type { Context } from '../evaluate/context.ts';
import type { Maybe } from '../maybe.ts';
import type { Quantity } from '../units/quantity.ts';
import type { HostValue } from './host.ts';
import type { Timestamp } from './timestamp.ts';
import type { Vector } from './vector.ts';

/** Everything that a formula can give. Values never change once made. */
export type Value =
  | null
  | boolean
  | number
  | string
  | Quantity
  | Vector
  | Timestamp
  | List
  | RecordValue
  | Lambda
  | HostValue;

export type List = readonly Value[];

/** A Map and not an object, so that no key can reach a prototype. */
export type RecordValue = ReadonlyMap<string, Value>;

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** A function as a value: `x => x.height`. */
export class Lambda {
  /** Arguments beyond its parameters are ignored, and missing ones are null. */
  readonly call: (args: List, context: Context) => Maybe<Value>;

  constructor(call: Lambda['call']) {
    this.call = call;
  }
}

export const isList = (value: unknown): value is List => Array.isArray(value);

export const isRecord = (value: unknown): value is RecordValue => value instanceof Map;

export const recordOf = (fields: Readonly<Record<string, Value>>): RecordValue =>
  new Map(Object.entries(fields));

/** The entry of that exact name, or else the first that differs only in case. */
export function entryOf<T>(record: ReadonlyMap<string, T>, name: string): T | undefined {
  const exact = record.get(name);
  if (exact !== undefined) return exact;
  const lower = name.toLowerCase();
  for (const [key, value] of record) {
    if (key.length === name.length && key.toLowerCase() === lower) return value;
  }
  return undefined;
}

/** The items of nested lists, in order. */
export function flatten(values: List, into: Value[] = []): Value[] {
  for (const value of values) {
    if (isList(value)) flatten(value, into);
    else into.push(value);
  }
  return into;
}
