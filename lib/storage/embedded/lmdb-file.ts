import { open, type RootDatabase } from 'lmdb';
import { mkdir } from 'node:fs/promises';
import { messageOf, WayleaveError } from '../../errors.ts';

export type Database = RootDatabase<Buffer, Buffer>;

/** Each item may bring 64 KB of the file into memory, so this many may bring 64 MB. */
export const ITEMS_AT_ONCE = 1000;

const MOST_GROWTH = 64 * 2 ** 20;

/**
 * An LMDB file is mapped into memory, where every page that is touched stays, so a scan would grow
 * the process by the size of the store. Opening the file again lets those pages go.
 */
export class LmdbFile {
  readonly #folder: string;
  readonly #mostGrowth: number;
  #db: Promise<Database>;
  readonly #uses = new Set<Promise<unknown>>();
  #items = 0;
  #isClosed = false;
  #memory = process.memoryUsage.rss();

  private constructor(folder: string, mostGrowth: number) {
    this.#folder = folder;
    this.#mostGrowth = mostGrowth;
    this.#db = openIn(folder);
  }

  static async open(folder: string, mostGrowth = MOST_GROWTH): Promise<LmdbFile> {
    const file = new LmdbFile(folder, mostGrowth);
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
    if (this.#isClosed || process.memoryUsage.rss() - this.#memory < this.#mostGrowth) return;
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
