import { isMainThread } from 'node:worker_threads';

/** How much of the file may gather in memory. */
const MAPPED_BYTES = 96 * 1024 * 1024;
const ITEMS_BETWEEN_LOOKS = 1000;

/**
 * A memory-mapped database that is reopened now and then. Every page that is read stays in the
 * process's resident memory until then, so a scan would seem to need as much as the whole file.
 */
export class Remapping<Db extends { close(): Promise<void> }> {
  readonly #open: () => Db;
  readonly #limit: number;
  readonly #underWay = new Set<Promise<unknown>>();
  #db: Db;
  #reopening?: Promise<void>;
  #items = 0;
  #baseline = outsideTheHeap();

  constructor(open: () => Db, limit = MAPPED_BYTES) {
    this.#open = open;
    this.#limit = limit;
    this.#db = open();
  }

  /** `items` is about how many it will touch. Work starts in the order in which it was given. */
  async use<Result>(items: number, work: (db: Db) => Result | Promise<Result>): Promise<Result> {
    if (!this.#reopening && this.#isDue(items)) this.#reopening = this.#reopen();
    while (this.#reopening) await this.#reopening;
    const result = work(this.#db);
    if (!(result instanceof Promise)) return result;
    this.#underWay.add(result);
    return result.finally(() => this.#underWay.delete(result));
  }

  async close(): Promise<void> {
    this.#items = -Infinity;
    await this.#reopening?.catch(() => undefined);
    await this.#db.close();
  }

  /** Threads share one mapping, which a worker could not release. */
  #isDue(items: number): boolean {
    if (!isMainThread || (this.#items += items) < ITEMS_BETWEEN_LOOKS) return false;
    this.#items = 0;
    return outsideTheHeap() - this.#baseline > this.#limit;
  }

  async #reopen(): Promise<void> {
    await Promise.allSettled(this.#underWay);
    await this.#db.close();
    this.#db = this.#open();
    this.#baseline = outsideTheHeap();
    this.#reopening = undefined;
  }
}

function outsideTheHeap(): number {
  const { rss, heapTotal, external } = process.memoryUsage();
  return rss - heapTotal - external;
}
