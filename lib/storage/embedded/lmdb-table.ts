import { inBatches } from '../../concurrency.ts';
import { messageOf, WayleaveError } from '../../errors.ts';
import { checkBatchKeys, checkKey, checkKeyRange, encodeData, MAX_PAGE_BYTES } from '../limits.ts';
import type { Condition, Item, Key, KeyRange, Page, Table } from '../table.ts';
import { ITEMS_AT_ONCE, LmdbFile } from './lmdb-file.ts';
import type { Database, Reopening } from './lmdb-file.ts';

/**
 * The table in an LMDB file. LMDB's own thread checks conditions and commits, so writes that are
 * started together share one commit, and a worker that is stopped never holds the lock.
 */
export class LmdbTable implements Table {
  readonly #file: LmdbFile;
  readonly #folder: string;

  private constructor(file: LmdbFile, folder: string) {
    this.#file = file;
    this.#folder = folder;
  }

  static async open(folder: string, reopening?: Reopening): Promise<LmdbTable> {
    return new LmdbTable(await LmdbFile.open(folder, reopening), folder);
  }

  async get<Data>(key: Key): Promise<Item<Data> | undefined> {
    return (await this.getMany<Data>([key]))[0];
  }

  async getMany<Data>(keys: readonly Key[]): Promise<(Item<Data> | undefined)[]> {
    const found: (Item<Data> | undefined)[] = [];
    for (const some of inBatches(keys, ITEMS_AT_ONCE)) {
      await this.#read(some.length, (db) => {
        for (const key of some) {
          checkKey(key);
          const entry = db.getEntry(encodeKey(key));
          found.push(entry && decodeItem<Data>(key.pk, key.sk, entry));
        }
      });
    }
    return found;
  }

  async put<Data>(item: Item<Data>, condition?: Condition): Promise<boolean> {
    checkKey(item);
    return this.#writeIf(item, condition, putting(item));
  }

  async delete(key: Key, condition?: Condition): Promise<boolean> {
    checkKey(key);
    return this.#writeIf(key, condition, removing(key));
  }

  async write(batch: { put?: readonly Item[]; delete?: readonly Key[] }): Promise<void> {
    const { put = [], delete: gone = [] } = batch;
    checkBatchKeys([...put, ...gone]);
    for (const some of inBatches([...put.map(putting), ...gone.map(removing)], ITEMS_AT_ONCE)) {
      await this.#commit(some.length, (db) => db.batch(() => some.forEach((write) => write(db))));
    }
  }

  query<Data>(range: KeyRange): Promise<Page<Data>> {
    return this.#read(range.limit ?? ITEMS_AT_ONCE, (db) => {
      checkKeyRange(range);
      const skAt = encodeKey({ pk: range.pk, sk: '' }).length;
      const items: Item<Data>[] = [];
      let bytes = 0;
      for (const entry of db.getRange({ ...boundsOf(range), versions: true })) {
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
    return this.#file.close();
  }

  #read<Result>(items: number, read: (db: Database) => Result): Promise<Result> {
    return this.#file.use(items, (db) => {
      // LMDB would go on reading its snapshot, and miss what another thread has just written.
      db.resetReadTxn();
      return read(db);
    });
  }

  #writeIf(key: Key, condition: Condition | undefined, write: Write): Promise<boolean> {
    return this.#commit(1, (db) => {
      if (!condition) return db.batch(() => write(db));
      return condition === 'absent'
        ? db.ifNoExists(encodeKey(key), () => write(db))
        : db.ifVersion(encodeKey(key), condition.revision, () => write(db));
    });
  }

  async #commit(items: number, commit: (db: Database) => Promise<boolean>): Promise<boolean> {
    try {
      return await this.#file.use(items, commit);
    } catch (error) {
      // The reason, such as a full disk, comes in a second promise.
      const { commitError } = error as { commitError?: Promise<unknown> };
      const cause = (await commitError?.catch((reason: unknown) => reason)) ?? error;
      throw new WayleaveError(`Cannot write to ${this.#folder}: ${messageOf(cause)}`, { cause });
    }
  }
}

type Write = (db: Database) => void;

const NO_REVISION = -Infinity;

function putting(item: Item): Write {
  const value = Buffer.from(encodeData(item));
  return (db) => void db.put(encodeKey(item), value, item.revision ?? NO_REVISION);
}

function removing(key: Key): Write {
  return (db) => void db.remove(encodeKey(key));
}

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
