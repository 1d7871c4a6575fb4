import { checkTextLength } from '../limits.ts';
import { numeric, Quantity, tidyIn } from '../units/quantity.ts';
import { standardUnit } from '../units/unit.ts';
import { HostValue } from './host.ts';
import { Timestamp } from './timestamp.ts';
import { isList, isRecord, type Value } from './value.ts';
import { Vector } from './vector.ts';

/** A value as `&` joins it. Null and NaN are empty; a quantity keeps the unit it was written in. */
export function toText(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === null || Number.isNaN(value)) return '';
  if (typeof value !== 'object' || value instanceof Timestamp) return value.toString();
  if (value instanceof Quantity) {
    const unit = value.unit ?? standardUnit(value.dimension, value.absolute);
    return `${tidyIn(value, unit)}${unit.symbol.replace(/^1\//, '/')}`;
  }
  if (value instanceof Vector) {
    return `(${joined(value.components, (part) => toText(numeric(part, value.dimension)))})`;
  }
  if (isList(value)) return `[${joined(value, toText)}]`;
  if (isRecord(value)) return `{${joined([...value], ([key, item]) => `${key}=${toText(item)}`)}}`;
  if (!(value instanceof HostValue)) return 'function';
  return value.toText?.() ?? (value.key ? `${value.type.name} ${value.key()}` : value.type.name);
}

/** In code points, so that an emoji is one character. */
export function lengthOfText(text: string): number {
  return text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
}

function joined<Item>(items: readonly Item[], textOf: (item: Item) => string): string {
  let length = 0;
  const texts = items.map((item) => {
    const text = textOf(item);
    checkTextLength((length += text.length));
    return text;
  });
  return texts.join(', ');
}
