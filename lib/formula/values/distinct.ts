import type { Context } from '../evaluate/context.ts';
import { amountOf, isNumeric } from '../units/quantity.ts';
import { equal } from './compare.ts';
import { HostValue } from './host.ts';
import { toText } from './text.ts';
import { isList, isRecord, type List, type Value } from './value.ts';
import { Vector } from './vector.ts';
import { Timestamp } from './timestamp.ts';

/** The items without those that equal an earlier one, in about linear time. */
export function distinct(items: List, context: Context): Value[] {
  const buckets = new Map<string, Value[]>();
  return items.filter((item) => {
    const key = bucketOf(item);
    const alike = buckets.get(key) ?? [];
    context.spend(alike.length * (1 + key.length / 8));
    if (alike.some((other) => Object.is(other, item) || equal(other, item))) return false;
    buckets.set(key, [...alike, item]);
    return true;
  });
}

function bucketOf(value: Value): string {
  // The odd factor keeps round numbers away from the edges of buckets, where rounding would part them.
  if (isNumeric(value)) return (amountOf(value) * Math.SQRT2).toPrecision(10);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Timestamp) return value.toString();
  if (value instanceof Vector) return bucketOf(value.components);
  if (isList(value)) return value.map(bucketOf).join();
  if (isRecord(value))
    return [...value]
      .map(([key, item]) => key + bucketOf(item))
      .sort()
      .join();
  return value instanceof HostValue ? toText(value) : '';
}
