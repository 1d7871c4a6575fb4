import { randomUUID } from 'node:crypto';
import { mapConcurrently } from '../concurrency.ts';
import { WayleaveError } from '../errors.ts';
import type { Blobs } from './blobs.ts';
import { checkKey, describeKey, fitsInItem, jsonOf } from './limits.ts';
import { OWN_PARTITION } from './store.ts';
import { queryAll } from './table.ts';
import type { Condition, Item, Key, KeyRange, Page, Table } from './table.ts';

/** A table without a limit on its data: what is too large goes to a blob, which the item names. */
export class SpillingTable implements Table {
  readonly #table: Table;
  readonly #blobs: Blobs;

  constructor(table: Table, blobs: Blobs) {
    this.#table = table;
    this.#blobs = blobs;
  }

  async get<Data>(key: Key): Promise<Item<Data> | undefined> {
    return this.#restore(await this.#table.get(key));
  }

  async getMany<Data>(keys: readonly Key[]): Promise<(Item<Data> | undefined)[]> {
    return this.#restoreAll(await this.#table.getMany(keys));
  }

  async put<Data>(item: Item<Data>, condition?: Condition): Promise<boolean> {
    return this.#table.put<unknown>(mustSpill(item) ? await this.#spill(item) : item, condition);
  }

  delete(key: Key, condition?: Condition): Promise<boolean> {
    return this.#table.delete(key, condition);
  }

  async write(batch: { put?: readonly Item[]; delete?: readonly Key[] }): Promise<void> {
    if (!batch.put?.some(mustSpill)) return this.#table.write(batch);
    const put = await mapConcurrently(batch.put, BLOBS_AT_ONCE, async (item) =>
      mustSpill(item) ? this.#spill(item) : item,
    );
    return this.#table.write({ ...batch, put });
  }

  async query<Data>(range: KeyRange): Promise<Page<Data>> {
    const page = await this.#table.query(range);
    // A page of small pointers could stand for gigabytes.
    let bytes = 0;
    const last = page.items.findIndex(({ data }) => {
      return isPointer(data) && (bytes += data.bytes) > SPILLED_BYTES_IN_PAGE;
    });
    const kept = last < 0 ? page.items : page.items.slice(0, last + 1);
    const next = kept.length < page.items.length ? kept.at(-1)!.sk : page.next;
    const items = (await this.#restoreAll<Data>(kept)).filter((item) => item !== undefined);
    return next === undefined ? { items } : { items, next };
  }

  /** Removes blobs that no item names. Young ones stay, as their items may be on the way. */
  async sweep(): Promise<void> {
    const notes = queryAll<SpillNote>(this.#table, { pk: OWN_PARTITION, prefix: SPILL_PREFIX });
    for await (const note of notes) {
      if (Date.now() - note.data.written < GRACE_MS) continue;
      const data = (await this.#table.get(note.data.owner))?.data;
      if (isPointer(data) && data.$spilled === note.sk) continue;
      await this.#blobs.delete([note.sk]);
      await this.#table.delete(note);
    }
  }

  async #spill(item: Item): Promise<Item<Pointer>> {
    checkKey(item);
    const key = `${SPILL_PREFIX}${randomUUID()}.json`;
    const bytes = Buffer.from(jsonOf(item.data));
    // The note comes first, so that no crash leaves a blob that a sweep cannot find.
    const note: SpillNote = { owner: { pk: item.pk, sk: item.sk }, written: Date.now() };
    await this.#table.put({ pk: OWN_PARTITION, sk: key, data: note });
    await this.#blobs.put(key, bytes);
    return { ...item, data: { $spilled: key, bytes: bytes.length } };
  }

  async #restoreAll<Data>(items: (Item | undefined)[]): Promise<(Item<Data> | undefined)[]> {
    if (!items.some((item) => isPointer(item?.data))) return items as (Item<Data> | undefined)[];
    return mapConcurrently(items, BLOBS_AT_ONCE, (item) => this.#restore<Data>(item));
  }

  async #restore<Data>(item: Item | undefined): Promise<Item<Data> | undefined> {
    if (!item || !isPointer(item.data)) return item as Item<Data> | undefined;
    const key = item.data.$spilled;
    const bytes = await this.#blobs.get(key);
    if (bytes) return { ...item, data: JSON.parse(new TextDecoder().decode(bytes)) as Data };

    // The item may have been replaced, and its blob swept, since we read it.
    const latest = await this.#table.get(item);
    if (!isPointer(latest?.data) || latest.data.$spilled !== key) return this.#restore(latest);
    throw new WayleaveError(
      `The data of ${describeKey(item)} was kept in ${this.#blobs.locate(key)}, which is missing.`,
    );
  }
}

const SPILL_PREFIX = 'spill/';
const BLOBS_AT_ONCE = 8;
const SPILLED_BYTES_IN_PAGE = 8 * 1024 * 1024;
const GRACE_MS = 60 * 60 * 1000;

interface Pointer {
  $spilled: string;
  bytes: number;
}

interface SpillNote {
  owner: Key;
  written: number;
}

function isPointer(data: unknown): data is Pointer {
  return typeof data === 'object' && data !== null && Object.hasOwn(data, '$spilled');
}

/** Data that merely looks like a pointer is spilled too, so that it is never followed. */
const mustSpill = ({ data }: Item) => isPointer(data) || !fitsInItem(jsonOf(data));
