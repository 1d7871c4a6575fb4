import { describeType, eitherOf, T, type Type } from '../types.ts';
import { Quantity } from '../units/quantity.ts';
import { HostValue } from './host.ts';
import { Timestamp } from './timestamp.ts';
import { isList, isRecord, type Value } from './value.ts';
import { Vector } from './vector.ts';

export function typeOf(value: Value): Type {
  if (value === null) return T.null;
  if (typeof value === 'boolean') return T.boolean;
  if (typeof value === 'string') return T.text;
  if (typeof value === 'number') return value === 0 ? { ...T.number, constant: 0 } : T.number;
  if (value instanceof Quantity) {
    return { kind: 'number', dimension: value.dimension, absolute: value.absolute };
  }
  if (value instanceof Vector) {
    const { dimension, absolute, size } = value;
    return { kind: 'vector', dimension, absolute, size };
  }
  if (value instanceof Timestamp) return T.timestamp;
  if (value instanceof HostValue) return value.type;
  if (isList(value)) return T.list(eitherOf(value.map(typeOf)));
  if (!isRecord(value)) return { kind: 'function' };
  return { kind: 'record', fields: new Map([...value].map(([key, item]) => [key, typeOf(item)])) };
}

/** For messages: "a length", "a Pole". */
export function describeValue(value: Value): string {
  if (isRecord(value)) return 'a map';
  if (!isList(value)) return describeType(typeOf(value));
  // A message is not worth reading a large value for.
  const isSmall = value.length <= 100 && !value.some((item) => isList(item) || isRecord(item));
  return isSmall ? describeType(typeOf(value)) : 'a list';
}
