import { FormulaError } from '../errors.ts';
import { limitError, LIMITS } from '../limits.ts';
import { PLAIN } from '../units/dimension.ts';
import { displayOf, Quantity } from '../units/quantity.ts';
import { HostValue } from './host.ts';
import { toText } from './text.ts';
import { Timestamp } from './timestamp.ts';
import { isList, isRecord, type Json, type Value } from './value.ts';
import { Vector } from './vector.ts';

/** For people and other programs. A quantity is `{value, unit}`, and so is a vector that has units. */
export function toJson(value: Value): Json {
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (value === null || typeof value !== 'object') return value;
  if (value instanceof Quantity || value instanceof Vector) {
    const result = toResult(value);
    return result.unit === undefined ? result.value : result;
  }
  if (isList(value)) return value.map(toJson);
  if (isRecord(value)) return Object.fromEntries([...value].map(([key, v]) => [key, toJson(v)]));
  return value instanceof HostValue && value.toJson ? value.toJson() : toText(value);
}

/** A whole result, as `eval --json` prints it: the unit stands beside the value. */
export function toResult(value: Value): { value: Json; unit?: string } {
  if (value instanceof Quantity) return displayOf(value);
  if (!(value instanceof Vector)) return { value: toJson(value) };
  if (value.dimension === PLAIN) return { value: value.components };
  const parts = value.components.map((part) => displayOf(new Quantity(part, value.dimension)));
  return { value: parts.map((part) => part.value), unit: parts[0]!.unit };
}

/** Parsed JSON or YAML as a value. Objects become maps, and values pass through. */
export function fromJson(data: unknown, depth = 0): Value {
  if (depth > LIMITS.valueDepth) {
    throw limitError('The value is nested too deeply', LIMITS.valueDepth, 'levels');
  }
  if (data === null || data === undefined) return null;
  if (typeof data === 'string' || typeof data === 'number' || typeof data === 'boolean')
    return data;
  if (typeof data !== 'object') throw new FormulaError(`A ${typeof data} is not a value.`);
  if (Array.isArray(data)) return data.map((item) => fromJson(item, depth + 1));
  if (data instanceof Date) return new Timestamp(data.getTime());
  if (data instanceof Quantity || data instanceof Vector || data instanceof Timestamp) return data;
  if (data instanceof HostValue || isRecord(data)) return data;
  return new Map(Object.entries(data).map(([key, item]) => [key, fromJson(item, depth + 1)]));
}
