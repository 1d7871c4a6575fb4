import { FormulaError } from '../errors.ts';
import { dimensionOf } from '../units/dimension.ts';
import { Quantity, UnitValue } from '../units/quantity.ts';
import { parseUnit } from '../units/unit.ts';
import { HostValue } from './host.ts';
import { KeyedMap } from './keyed-map.ts';
import { Timestamp } from './timestamp.ts';
import { describeValue } from './type-of.ts';
import { isList, isRecord, type Json, type Value } from './value.ts';
import { Vector, vectorOf } from './vector.ts';

type Tagged =
  | { is: 'number'; text: string }
  | { is: 'quantity'; value: Json; powers: number[]; absolute: boolean; unit: string | null }
  | { is: 'unit'; unit: string }
  | { is: 'vector'; parts: Json[]; powers: number[]; absolute: boolean }
  | { is: 'timestamp'; milliseconds: number }
  | { is: 'record'; entries: [string, Json][] }
  | { is: 'map'; entries: [Json, Json][] }
  | { is: 'host'; data: Json };

/** JSON from which `decodeValue` makes the very same value. Whatever stores it gives it a version. */
export function encodeValue(
  value: Value,
  encodeHost?: (host: HostValue) => Json | undefined,
): Json {
  const encode = (item: Value) => encodeValue(item, encodeHost);
  const tagged = (data: Tagged): Json => data;
  if (typeof value === 'number' && !Number.isFinite(value)) {
    return tagged({ is: 'number', text: String(value) });
  }
  if (value === null || typeof value !== 'object') return value;
  if (isList(value)) return value.map(encode);
  if (value instanceof UnitValue) return tagged({ is: 'unit', unit: value.unit.symbol });
  if (value instanceof Quantity || value instanceof Vector) {
    const measure = { powers: [...value.dimension.powers], absolute: value.absolute };
    return value instanceof Vector
      ? tagged({ is: 'vector', parts: value.components.map(encode), ...measure })
      : tagged({
          is: 'quantity',
          value: encode(value.value),
          unit: value.unit?.symbol ?? null,
          ...measure,
        });
  }
  if (value instanceof Timestamp)
    return tagged({ is: 'timestamp', milliseconds: value.milliseconds });
  if (value instanceof KeyedMap) {
    return tagged({ is: 'map', entries: value.pairs().map(([k, v]) => [encode(k), encode(v)]) });
  }
  if (isRecord(value)) {
    return tagged({ is: 'record', entries: [...value].map(([key, item]) => [key, encode(item)]) });
  }
  const data = value instanceof HostValue ? encodeHost?.(value) : undefined;
  if (data === undefined) throw new FormulaError(`Cannot store ${describeValue(value)}.`);
  return tagged({ is: 'host', data });
}

export function decodeValue(json: Json, decodeHost?: (data: Json) => Value): Value {
  const decode = (item: Json) => decodeValue(item, decodeHost);
  if (json === null || typeof json !== 'object') return json;
  if (Array.isArray(json)) return json.map(decode);
  const data = json as Tagged;
  switch (data.is) {
    case 'number':
      return Number(data.text);
    case 'quantity': {
      const unit = data.unit === null ? undefined : parseUnit(data.unit);
      const amount = decode(data.value) as number;
      return new Quantity(amount, dimensionOf(data.powers), data.absolute, unit);
    }
    case 'unit':
      return new UnitValue(parseUnit(data.unit));
    case 'vector':
      return vectorOf(data.parts.map(decode) as number[], dimensionOf(data.powers), data.absolute);
    case 'timestamp':
      return new Timestamp(data.milliseconds);
    case 'record':
      return new Map(data.entries.map(([key, item]) => [key, decode(item)]));
    case 'map':
      return KeyedMap.of(data.entries.map(([key, item]) => [decode(key), decode(item)]));
    case 'host':
      if (decodeHost) return decodeHost(data.data);
  }
  throw new FormulaError('A stored value is of a kind that cannot be read here.');
}
