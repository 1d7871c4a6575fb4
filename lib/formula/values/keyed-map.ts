import { FormulaError } from '../errors.ts';
import { Quantity } from '../units/quantity.ts';
import { HostValue } from './host.ts';
import { toText } from './text.ts';
import { describeValue } from './type-of.ts';
import { isList, isRecord, Lambda, type RecordValue, type Value } from './value.ts';

/** What `map()` makes. It is a record like any other, but remembers keys that were not text. */
export class KeyedMap extends Map<string, Value> {
  readonly #keys = new Map<string, Value>();
  /** For each key that is an object, its text and then the text under which it is held. */
  readonly #objects = new Map<string, string>();

  static of(pairs: Iterable<readonly [Value, Value]>): KeyedMap {
    const map = new KeyedMap();
    for (const [key, value] of pairs) {
      const text = keyText(key);
      map.set(text, value).#keys.set(text, key);
      if (key instanceof HostValue) map.#objects.set(toText(key), text);
    }
    return map;
  }

  underObjectNamed(name: string): Value | undefined {
    const text = this.#objects.get(name);
    return text === undefined ? undefined : this.get(text);
  }

  pairs(): [Value, Value][] {
    return [...this].map(([text, value]) => [this.#keys.get(text) ?? text, value]);
  }
}

/** An object and its text are the same key, as they are equal for `=`. */
export function valueUnder(map: RecordValue, key: Value): Value | undefined {
  const found = map.get(keyText(key));
  if (found !== undefined) return found;
  if (key instanceof HostValue) return map.get(toText(key));
  return typeof key === 'string' && map instanceof KeyedMap ? map.underObjectNamed(key) : undefined;
}

/** The text under which a map holds a key. 11kV and 11000V have the same. */
export function keyText(key: Value): string {
  if (key instanceof Quantity) {
    return toText(new Quantity(Number(key.value.toPrecision(13)), key.dimension, key.absolute));
  }
  if (key instanceof HostValue && key.key) return `${key.type.name} ${key.key()}`;
  const isComposite = isList(key) || isRecord(key) || key instanceof HostValue;
  if (key === null || isComposite || key instanceof Lambda) {
    throw new FormulaError(`A map cannot have ${describeValue(key)} as a key.`);
  }
  return toText(key);
}
