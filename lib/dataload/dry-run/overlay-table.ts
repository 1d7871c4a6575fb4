import { compareKeys } from '../../network/store/items.ts';
import type { Condition, Item, Key, KeyRange, Page, Table } from '../../storage/table.ts';

/** Null stands for an item that has been deleted. */
type Cover = { data: unknown } | null;

/** Reads through to `base`, and keeps every write in `scratch`. For one writer at a time. */
export class OverlayTable implements Table {
  readonly #base: Table;
  readonly #scratch: Table;

  constructor(base: Table, scratch: Table) {
    this.#base = base;
    this.#scratch = scratch;
  }

  async get<Data>(key: Key): Promise<Item<Data> | undefined> {
    return (await this.getMany<Data>([key]))[0];
  }

  async getMany<Data>(keys: readonly Key[]): Promise<(Item<Data> | undefined)[]> {
    const covers = await this.#scratch.getMany<Cover>(keys);
    const below = await this.#base.getMany<Data>(keys.filter((_, at) => !covers[at]));
    let next = 0;
    return covers.map((cover) => (cover ? uncover<Data>(cover) : below[next++]));
  }

  put<Data>(item: Item<Data>, condition?: Condition): Promise<boolean> {
    return this.#writeIf(covering(item), condition);
  }

  delete(key: Key, condition?: Condition): Promise<boolean> {
    return this.#writeIf(deleting(key), condition);
  }

  write(batch: { put?: readonly Item[]; delete?: readonly Key[] }): Promise<void> {
    const { put = [], delete: gone = [] } = batch;
    return this.#scratch.write({ put: [...put.map(covering), ...gone.map(deleting)] });
  }

  async query<Data>(range: KeyRange): Promise<Page<Data>> {
    const order = (a: string, b: string) => (range.descending ? -1 : 1) * compareKeys(a, b);
    const below = await this.#base.query<Data>(range);
    const above = await this.#scratch.query<Cover>(range);
    const merged = new Map<string, Item<Data> | undefined>(below.items.map((i) => [i.sk, i]));
    for (const cover of above.items) merged.set(cover.sk, uncover<Data>(cover));
    // Beyond the end of the shorter page, one side's items are not yet known.
    const [end] = [below.next, above.next].filter((next) => next !== undefined).sort(order);
    const known = [...merged.values()]
      .filter((item) => item !== undefined)
      .filter(({ sk }) => end === undefined || order(sk, end) <= 0)
      .sort((a, b) => order(a.sk, b.sk));
    if (known.length === 0 && end !== undefined) return this.query({ ...range, after: end });
    const items = known.slice(0, range.limit);
    const next = items.length < known.length ? items.at(-1)!.sk : end;
    return next === undefined ? { items } : { items, next };
  }

  async #writeIf(cover: Item<Cover>, condition?: Condition): Promise<boolean> {
    if (condition) {
      const found = await this.get({ pk: cover.pk, sk: cover.sk });
      if (condition === 'absent' ? found : found?.revision !== condition.revision) return false;
    }
    return this.#scratch.put(cover);
  }
}

const covering = (item: Item): Item<Cover> => ({ ...item, data: { data: item.data } });
const deleting = ({ pk, sk }: Key): Item<Cover> => ({ pk, sk, data: null });
const uncover = <Data>(cover: Item<Cover>): Item<Data> | undefined =>
  cover.data ? { ...cover, data: cover.data.data as Data } : undefined;
