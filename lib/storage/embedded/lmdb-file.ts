// lmdb is held at 2.9, which has LMDB's own list of free pages. Release 3 rewrote that list, and
// can crash in a commit soon after an opening. test/storage/lmdb-reopening.test.ts shows it.
import { open, type RootDatabase } from 'lmdb';
import { statSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, WayleaveError } from '../../errors.ts';

export type Database = RootDatabase<Buffer, Buffer>;

/** Each item may bring 64 KB of the file into memory. */
export const ITEMS_AT_ONCE = 500;

/** In bytes. A smaller file is never opened again, since all of it can stay in memory. */
const REOPENING = { leastSize: 128 * 2 ** 20, mostGrowth: 32 * 2 ** 20 };

export type Reopening = typeof REOPENING;

/**
 * An LMDB file is mapped into memory, where every page that is touched stays, so a scan would grow
 * the process by the size of the store. Opening the file again lets those pages go.
 */
export class LmdbFile {
  readonly #folder: string;
  readonly #reopening: Reopening;
  #db: Promise<Database>;
  readonly #uses = new Set<Promise<unknown>>();
  #items = 0;
  #isClosed = false;
  #memory = process.memoryUsage.rss();

  private constructor(folder: string, reopening: Reopening) {
    this.#folder = folder;
    this.#reopening = reopening;
    this.#db = openIn(folder);
  }

  static async open(folder: string, reopening = REOPENING): Promise<LmdbFile> {
    const file = new LmdbFile(folder, reopening);
    await file.#db;
    return file;
  }

  /** `items` is about how many the work touches. */
  use<Result>(items: number, work: (db: Database) => Result | Promise<Result>): Promise<Result> {
    if ((this.#items += items) >= ITEMS_AT_ONCE) this.#reopenIfGrown();
    const use = this.#db.then(work);
    const forget = () => this.#uses.delete(use);
    this.#uses.add(use);
    use.then(forget, forget);
    return use;
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#closeAfterUses();
  }

  #reopenIfGrown(): void {
    this.#items = 0;
    const { leastSize, mostGrowth } = this.#reopening;
    if (this.#isClosed || process.memoryUsage.rss() - this.#memory < mostGrowth) return;
    const file = statSync(join(this.#folder, 'data.mdb'), { throwIfNoEntry: false });
    if (!file || file.size < leastSize) return;
    this.#memory = Infinity;
    this.#db = this.#closeAfterUses().then(async () => {
      const db = await openIn(this.#folder);
      this.#memory = process.memoryUsage.rss();
      return db;
    });
  }

  async #closeAfterUses(): Promise<void> {
    const db = this.#db;
    await Promise.allSettled([...this.#uses]);
    await (await db).close();
  }
}

async function openIn(folder: string): Promise<Database> {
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
      // A map that has to grow is made again, and both then count as memory. A large one costs only
      // address space, except on Windows, where it may size the file.
      ...(process.platform !== 'win32' && { mapSize: 2 ** 30 }),
      overlappingSync: false,
      maxReaders: 1024,
    });
    // Frees the places of readers that were killed.
    db.readerCheck();
    return db;
  } catch (cause) {
    throw new WayleaveError(`Cannot open the store in ${folder}: ${messageOf(cause)}`, { cause });
  }
}
