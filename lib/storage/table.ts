/** The table port: what DynamoDB does without transactions. Reads are strongly consistent. */
export interface Table {
  get<Data>(key: Key): Promise<Item<Data> | undefined>;
  /** One answer for each key, in the keys' order. */
  getMany<Data>(keys: readonly Key[]): Promise<(Item<Data> | undefined)[]>;
  /** False, with nothing written, when the condition does not hold. */
  put<Data>(item: Item<Data>, condition?: Condition): Promise<boolean>;
  delete(key: Key, condition?: Condition): Promise<boolean>;
  /** Any number of unconditional writes to distinct keys. A failure may leave some of them done. */
  write(batch: { put?: readonly Item[]; delete?: readonly Key[] }): Promise<void>;
  /** One page of a partition, in the order of the sort keys' UTF-8 bytes. */
  query<Data>(range: KeyRange): Promise<Page<Data>>;
}

export interface Key {
  pk: string;
  sk: string;
}

export interface Item<Data = unknown> extends Key {
  /** What conditional writes compare. The writer chooses it. */
  revision?: number;
  /** Anything that JSON can hold. */
  data: Data;
}

/** The item must be missing, or stored with this revision. */
export type Condition = 'absent' | { revision: number };

export interface KeyRange {
  pk: string;
  prefix?: string;
  /** Only sort keys beyond this one, in the direction of the query. */
  after?: string;
  descending?: boolean;
  limit?: number;
}

export interface Page<Data> {
  items: Item<Data>[];
  /** Pass as `after` for the next page. Absent when there is none. */
  next?: string;
}

/** Every item of a range, page after page. */
export async function* queryAll<Data>(table: Table, range: KeyRange): AsyncGenerator<Item<Data>> {
  let after = range.after;
  do {
    const page = await table.query<Data>({ ...range, after });
    yield* page.items;
    after = page.next;
  } while (after !== undefined);
}
