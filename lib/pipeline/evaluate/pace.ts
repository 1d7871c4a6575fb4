/**
 * Lets objects be evaluated side by side, so that each one's wait for its tiles is hidden by the
 * others' work. It admits fewer when they are heavy, or they would push each other's nodes out of
 * the cache. One serves every cell of a thread.
 */
export class Pace {
  readonly #decoded: () => number;
  readonly #waiting: (() => void)[] = [];
  #running = 0;
  #lastDecoded: number;
  /** A moving mean of the points decoded for each object. */
  #weight: number | undefined;

  /** `decoded` gives the thread's running total of points. */
  constructor(decoded: () => number) {
    this.#decoded = decoded;
    this.#lastDecoded = decoded();
  }

  /** Turns start in the order in which they were asked for. */
  async turn(work: () => Promise<void>): Promise<void> {
    await new Promise<void>((start) => {
      this.#waiting.push(start);
      this.#admit();
    });
    try {
      await work();
    } finally {
      const points = this.#decoded() - this.#lastDecoded;
      this.#lastDecoded += points;
      this.#weight ??= points;
      this.#weight += (points - this.#weight) / FEWEST_AT_ONCE;
      this.#running--;
      this.#admit();
    }
  }

  #admit(): void {
    const fit = this.#weight === undefined ? 0 : POINTS_AT_ONCE / this.#weight;
    const limit = Math.max(FEWEST_AT_ONCE, Math.min(MOST_AT_ONCE, fit));
    for (; this.#running < limit && this.#waiting.length > 0; this.#running++) {
      this.#waiting.shift()!();
    }
  }
}

export const MOST_AT_ONCE = 64;
const FEWEST_AT_ONCE = 8;
/** Under half of what a thread's cache of nodes holds. */
const POINTS_AT_ONCE = 4_000_000;
