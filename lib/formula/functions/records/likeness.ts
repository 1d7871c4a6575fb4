// How the record functions tell values apart and put them in order. Unlike `=`, they ignore case.
import type { Context } from '../../evaluate/context.ts';
import { isNotANumber, Quantity } from '../../units/quantity.ts';
import { compare } from '../../values/compare.ts';
import { HostValue } from '../../values/host.ts';
import { keyText } from '../../values/keyed-map.ts';
import { toText } from '../../values/text.ts';
import { Timestamp } from '../../values/timestamp.ts';
import { isList, isRecord, type List, type Value } from '../../values/value.ts';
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

/** The same content, where an object is also the same as its text, as it is for `=`. */
export function isAlike(a: Value, b: Value): boolean {
  const beside = (value: Value, other: Value) =>
    value instanceof HostValue && typeof other === 'string' ? toText(value) : value;
  return contentKey(beside(a, b)) === contentKey(beside(b, a));
}

/**
 * Finds the first item with the same content as a value, or where one is a text that spells the
 * other, as "11" does 11. Null matches nothing. The items are read once, however often it is asked.
 */
export function finderIn(items: List, context: Context): (value: Value) => number | undefined {
  context.spend(items.length * STEPS_OF_A_KEY);
  const [texts, spellings, contents] = [new Places(), new Places(), new Places()];
  items.forEach((item, place) => {
    if (item === null) return;
    const spelling = foldCase(toText(item));
    spellings.note(spelling, place);
    if (typeof item === 'string') texts.note(spelling, place);
    else contents.note(contentKey(item), place);
  });
  return (value) => {
    if (value === null) return undefined;
    context.spend(STEPS_OF_A_KEY);
    const spelling = foldCase(toText(value));
    if (typeof value === 'string') return spellings.get(spelling);
    const [asText, asContent] = [texts.get(spelling), contents.get(contentKey(value))];
    return asText === undefined ? asContent : Math.min(asText, asContent ?? asText);
  };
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

/** Sorts by keys that may be of mixed kinds: booleans, numbers, text, and nulls last. */
export function sortedBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => Value,
  context: Context,
): Item[] {
  context.spend(items.length * Math.log2(items.length + 1));
  return items
    .map((item) => {
      const key = keyOf(item);
      return { item, rank: rankOf(key), key: typeof key === 'string' ? foldCase(key) : key };
    })
    .sort((a, b) => a.rank - b.rank || (a.rank === MISSING ? 0 : compare(a.key, b.key)))
    .map(({ item }) => item);
}

/** What it costs to make a value's key and look it up. */
export const STEPS_OF_A_KEY = 10;

class Places extends Map<string, number> {
  note(key: string, place: number): void {
    if (!this.has(key)) this.set(key, place);
  }
}

const MISSING = 3;
const identities = new WeakMap<object, number>();
let identitiesGiven = 0;

function rankOf(value: Value): number {
  if (value === null || isNotANumber(value)) return MISSING;
  if (typeof value === 'boolean') return 0;
  return typeof value === 'string' ? 2 : 1;
}
