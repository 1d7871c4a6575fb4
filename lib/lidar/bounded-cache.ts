/** Keeps the values that were used last, up to a total size. A value is loaded once at a time. */
export class BoundedCache<Value> {
  readonly #kept = new Map<string, Value>();
  readonly #loading = new Map<string, Promise<Value>>();
  readonly #capacity: number;
  readonly #sizeOf: (value: Value) => number;
  #size = 0;

  constructor(capacity: number, sizeOf: (value: Value) => number) {
    this.#capacity = capacity;
    this.#sizeOf = sizeOf;
  }

  /** A failure is not kept. */
  get(key: string, load: () => Promise<Value>): Promise<Value> {
    const kept = this.#kept.get(key);
    if (kept !== undefined) {
      // A Map keeps the order of insertion, so this makes the value the newest.
      this.#kept.delete(key);
      this.#kept.set(key, kept);
      return Promise.resolve(kept);
    }
    let loading = this.#loading.get(key);
    if (!loading) {
      loading = load()
        .then((value) => this.#keep(key, value))
        .finally(() => this.#loading.delete(key));
      this.#loading.set(key, loading);
    }
    return loading;
  }

  /** Hands over a value that is kept, and keeps it no longer. */
  take(key: string): Value | undefined {
    const kept = this.#kept.get(key);
    if (kept !== undefined) this.#size -= this.#sizeOf(kept);
    this.#kept.delete(key);
    return kept;
  }

  #keep(key: string, value: Value): Value {
    this.#kept.set(key, value);
    this.#size += this.#sizeOf(value);
    for (const [oldestKey, oldest] of this.#kept) {
      if (this.#size <= this.#capacity) break;
      this.#kept.delete(oldestKey);
      this.#size -= this.#sizeOf(oldest);
    }
    return value;
  }
}
