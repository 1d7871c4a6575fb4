import { open, type RootDatabase } from 'lmdb';
import { mkdir } from 'node:fs/promises';
import { messageOf, WayleaveError } from '../../errors.ts';
import { checkBatchKeys, checkKey, checkKeyRange, encodeData, MAX_PAGE_BYTES } from '../limits.ts';
import type { Condition, Item, Key, KeyRange, Page, Table } from '../table.ts';

/**
 * The table in an LMDB file. LMDB's own thread checks conditions and commits, so writes that are
 * started together share one commit, and a worker that is stopped never holds the lock.
 */
export class LmdbTable implements Table {
  readonly #db: Database;
  readonly #folder: string;

  private constructor(db: Database, folder: string) {
    this.#db = db;
    this.#folder = folder;
  }

  static async open(folder: string): Promise<LmdbTable> {
    try {
      await mkdir(folder, { recursive: true });
      const db: Database = open({
        path: folder,
        noSubdir: false,
        encoding: 'binary',
        keyEncoding: 'binary',
        useVersions: true,
        // Smaller pages cannot hold DynamoDB's longest keys.
        pageSize: 8192,
        overlappingSync: false,
        maxReaders: 1024,
      });
      // Frees the places of readers that were killed.
      db.readerCheck();
      return new LmdbTable(db, folder);
    } catch (cause) {
      throw new WayleaveError(`Cannot open the store in ${folder}: ${messageOf(cause)}`, { cause });
    }
  }

  async get<Data>(key: Key): Promise<Item<Data> | undefined> {
    return (await this.getMany<Data>([key]))[0];
  }

  getMany<Data>(keys: readonly Key[]): Promise<(Item<Data> | undefined)[]> {
    return this.#read(() =>
      keys.map((key) => {
        checkKey(key);
        const entry = this.#db.getEntry(encodeKey(key));
        return entry && decodeItem<Data>(key.pk, key.sk, entry);
      }),
    );
  }

  async put<Data>(item: Item<Data>, condition?: Condition): Promise<boolean> {
    checkKey(item);
    const value = Buffer.from(encodeData(item));
    return this.#writeIf(item, condition, () => this.#put(item, value));
  }

  async delete(key: Key, condition?: Condition): Promise<boolean> {
    checkKey(key);
    return this.#writeIf(key, condition, () => void this.#db.remove(encodeKey(key)));
  }

  async write(batch: { put?: readonly Item[]; delete?: readonly Key[] }): Promise<void> {
    const { put = [], delete: gone = [] } = batch;
    checkBatchKeys([...put, ...gone]);
    const values = put.map((item) => Buffer.from(encodeData(item)));
    await this.#committed(
      this.#db.batch(() => {
        put.forEach((item, index) => this.#put(item, values[index]!));
        for (const key of gone) void this.#db.remove(encodeKey(key));
      }),
    );
  }

  query<Data>(range: KeyRange): Promise<Page<Data>> {
    return this.#read(() => {
      checkKeyRange(range);
      const skAt = encodeKey({ pk: range.pk, sk: '' }).length;
      const items: Item<Data>[] = [];
      let bytes = 0;
      for (const entry of this.#db.getRange({ ...boundsOf(range), versions: true })) {
        if (items.length === range.limit || bytes >= MAX_PAGE_BYTES) {
          return { items, next: items.at(-1)!.sk };
        }
        items.push(decodeItem(range.pk, entry.key.toString('utf8', skAt), entry));
        bytes += entry.key.length + entry.value.length;
      }
      return { items };
    });
  }

  close(): Promise<void> {
    return this.#db.close();
  }

  #read<Result>(read: () => Result): Promise<Result> {
    return new Promise((resolve) => {
      // LMDB would go on reading its snapshot, and miss what another thread has just written.
      this.#db.resetReadTxn();
      resolve(read());
    });
  }

  #put(item: Item, value: Buffer): void {
    void this.#db.put(encodeKey(item), value, item.revision ?? NO_REVISION);
  }

  #writeIf(key: Key, condition: Condition | undefined, write: () => void): Promise<boolean> {
    if (!condition) return this.#committed(this.#db.batch(write));
    return this.#committed(
      condition === 'absent'
        ? this.#db.ifNoExists(encodeKey(key), write)
        : this.#db.ifVersion(encodeKey(key), condition.revision, write),
    );
  }

  async #committed(commit: Promise<boolean>): Promise<boolean> {
    try {
      return await commit;
    } catch (error) {
      // The reason, such as a full disk, comes in a second promise.
      const { commitError } = error as { commitError?: Promise<unknown> };
      const cause = (await commitError?.catch((reason: unknown) => reason)) ?? error;
      throw new WayleaveError(`Cannot write to ${this.#folder}: ${messageOf(cause)}`, { cause });
    }
  }
}

type Database = RootDatabase<Buffer, Buffer>;

const NO_REVISION = -Infinity;

/** The partition key's length comes first, so that no partition's keys run into another's. */
function encodeKey({ pk, sk }: Key): Buffer {
  const key = Buffer.from(`  ${pk}${sk}`);
  key.writeUInt16BE(Buffer.byteLength(pk));
  return key;
}

function decodeItem<Data>(
  pk: string,
  sk: string,
  { value, version }: { value: Buffer; version?: number },
): Item<Data> {
  const data = JSON.parse(value.toString()) as Data;
  return version === NO_REVISION ? { pk, sk, data } : { pk, sk, revision: version, data };
}

function boundsOf({ pk, prefix = '', after, descending }: KeyRange) {
  const low = encodeKey({ pk, sk: prefix });
  // No text has this byte in UTF-8.
  const high = Buffer.concat([low, Buffer.of(0xff)]);
  const from = after === undefined ? undefined : encodeKey({ pk, sk: after });
  const exclusiveStart = !!from && (descending ? from.compare(high) < 0 : from.compare(low) >= 0);
  return descending
    ? { start: exclusiveStart ? from : high, end: low, exclusiveStart, ...BACKWARDS }
    : { start: exclusiveStart ? from : low, end: high, exclusiveStart };
}

const BACKWARDS = { reverse: true, inclusiveEnd: true };
