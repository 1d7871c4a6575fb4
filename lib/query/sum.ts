import { describeValue } from '../formula/values/type-of.ts';
import { amountOf, compareKeys, unitOf, valueOfKey } from './terms/scalars.ts';
import type { Key } from './terms/scalars.ts';

export const KINDS = ['count', 'sum', 'min', 'max', 'avg'] as const;
export type Kind = (typeof KINDS)[number];

/** A value, or why there is none. */
export type Slot = Key | { error: string };

export const isFailure = (slot: Slot): slot is { error: string } =>
  typeof slot === 'object' && slot !== null && 'error' in slot;

/** One total of one group. It passes over nulls. */
export class Sum {
  readonly #kind: Kind;
  #count = 0;
  #sum = 0;
  #lost = 0;
  /** The least or greatest so far, or else one that shows the unit. */
  #kept: Key = null;
  #failure?: { error: string };

  constructor(kind: Kind) {
    this.#kind = kind;
  }

  add(slot: Slot): void {
    if (isFailure(slot)) this.#failure ??= slot;
    if (isFailure(slot) || slot === null) return;
    this.#count++;
    if (this.#kind === 'count') return;
    const kept = this.#kept ?? slot;
    const areAlike = typeof kept === typeof slot && unitOf(kept) === unitOf(slot);
    if (!areAlike && !(kept === 0 && unitOf(slot)) && !(slot === 0 && unitOf(kept))) {
      const [a, b] = [kept, slot].map((key) => describeValue(valueOfKey(key)));
      this.#failure ??= { error: `Cannot total ${a} with ${b}.` };
    } else if (this.#kind === 'min' || this.#kind === 'max') {
      this.#kept = compareKeys(slot, kept) * (this.#kind === 'min' ? 1 : -1) < 0 ? slot : kept;
    } else if (typeof slot === 'number' || unitOf(slot)) {
      this.#kept = kept === 0 ? slot : kept;
      this.#addAmount(amountOf(slot));
    } else this.#failure ??= { error: `Cannot add up ${describeValue(valueOfKey(slot))}.` };
  }

  result(): Slot {
    if (this.#failure) return this.#failure;
    if (this.#kind === 'count') return this.#count;
    if (this.#kept === null || this.#kind === 'min' || this.#kind === 'max') return this.#kept;
    const value = (this.#sum + this.#lost) / (this.#kind === 'avg' ? this.#count : 1);
    return typeof this.#kept === 'object' ? { ...this.#kept, value } : value;
  }

  /** Neumaier's summation, so that a million tenths come to a round number. */
  #addAmount(amount: number): void {
    const [before, sum] = [this.#sum, this.#sum + amount];
    this.#lost +=
      Math.abs(before) >= Math.abs(amount) ? before - sum + amount : amount - sum + before;
    this.#sum = sum;
  }
}
