// How the record functions tell values apart and put them in order. Unlike `=`, they ignore case.
import { Quantity } from '../../units/quantity.ts';
import { compare } from '../../values/compare.ts';
import { HostValue } from '../../values/host.ts';
import { keyText } from '../../values/keyed-map.ts';
import { toText } from '../../values/text.ts';
import { Timestamp } from '../../values/timestamp.ts';
import { isList, isRecord, type Value } from '../../values/value.ts';
import { Vector } from '../../values/vector.ts';
import { numberIn } from '../lenient.ts';
import { foldCase } from '../text/characters.ts';

/** The same text for values with the same content. */
export function contentKey(value: Value): string {
  if (typeof value === 'string') return JSON.stringify(foldCase(value));
  if (value === null || typeof value !== 'object') return String(value);
  if (isList(value)) return `[${value.map(contentKey).join()}]`;
  if (isRecord(value)) {
    return `{${[...value]
      .map(([key, item]) => `${contentKey(key)}:${contentKey(item)}`)
      .sort()
      .join()}}`;
  }
  const isMeasure =
    value instanceof Quantity || value instanceof Vector || value instanceof Timestamp;
  if (isMeasure || (value instanceof HostValue && value.key)) return `(${keyText(value)})`;
  if (!identities.has(value)) identities.set(value, identitiesGiven++);
  return `#${identities.get(value)}`;
}

/** The same content, or a text that spells the other value, as "11" does 11. */
export function matches(a: Value, b: Value): boolean {
  if (a === null || b === null) return a === b;
  if (typeof a === 'string' || typeof b === 'string')
    return foldCase(toText(a)) === foldCase(toText(b));
  return contentKey(a) === contentKey(b);
}

/** -1, 0 or 1. Null comes first, and text that spells a number is one beside a number. */
export function order(a: Value, b: Value): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  if (typeof a === 'string' && typeof b === 'string') {
    const [first, second] = [foldCase(a), foldCase(b)];
    return Number(first > second) - Number(first < second);
  }
  return Math.sign(compare(numberIn(a) ?? a, numberIn(b) ?? b)) || 0;
}

/** An order for a whole list, where kinds may be mixed: booleans, numbers, text, and nulls last. */
export function sortingOrder(a: Value, b: Value): number {
  const rank = rankOf(a);
  return rank - rankOf(b) || (rank === MISSING ? 0 : order(a, b));
}

const MISSING = 3;
const identities = new WeakMap<object, number>();
let identitiesGiven = 0;

function rankOf(value: Value): number {
  if (value === null || Number.isNaN(value)) return MISSING;
  if (typeof value === 'boolean') return 0;
  return typeof value === 'string' ? 2 : 1;
}
