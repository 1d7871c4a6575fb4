// A statement settles what it will do before it writes, and keeps that here with how far it has got.
import { deserialize, serialize } from 'node:v8';
import { WayleaveError } from '../errors.ts';
import { checkFormat, digest, findStored, FORMAT, putStored } from '../pipeline/stored.ts';
import type { Versioned } from '../pipeline/stored.ts';
import { deleteUnder } from '../storage/blobs.ts';
import { Spool } from '../storage/spool.ts';
import type { Store } from '../storage/store.ts';

export interface Progress {
  /** A digest of the statement's text. */
  statement: string;
  /** Names this plan's pages, and marks the records that it changes. */
  mark: string;
  type: string;
  included: string[];
  moves: boolean;
  now: number;
  pages: number;
  /** How many pages have been applied. */
  done: number;
  /** The next page may be partly applied. */
  writing: boolean;
  counts: { changed: number; unchanged: number; failed: number };
}

export interface Journal {
  read(): Promise<Progress | undefined>;
  /** Gives the plan to follow, which is another's if that was first. */
  begin(progress: Progress): Promise<Progress>;
  /** Call it only while holding the edit lease. */
  advance(progress: Progress): Promise<void>;
  putPage(name: string, items: readonly unknown[]): Promise<void>;
  getPage<Item>(name: string): Promise<Item[]>;
  close(): void;
}

/** It outlives the process, so that the job can be resumed. */
export function storedJournal({ table, blobs }: Store, job: string): Journal {
  const { key, prefix } = placeOf(job);
  const itemOf = (progress: Progress) => ({ ...key, data: { format: FORMAT, ...progress } });
  const read = async () => {
    const item = await table.get<Progress & Versioned>(key);
    return item && checkFormat(item.data, `The journal of ${job}`);
  };
  return {
    read,
    begin: async (plan) => ((await table.put(itemOf(plan), 'absent')) ? plan : (await read())!),
    advance: async (progress) => void (await table.put(itemOf(progress))),
    putPage: (name, items) => putStored(blobs, prefix + name, { items }),
    async getPage<Item>(name: string) {
      const page = await findStored<{ items: Item[] }>(blobs, prefix + name);
      if (page) return page.items;
      throw new WayleaveError(`${blobs.locate(prefix + name)} is missing, so ${job} cannot go on.`);
    },
    close: () => undefined,
  };
}

/** Removes a job's journal. Its name may then be used for a new job. */
export async function forgetJob({ table, blobs }: Store, job: string): Promise<void> {
  const { key, prefix } = placeOf(job);
  await table.delete(key);
  await deleteUnder(blobs, prefix);
}

/** It leaves nothing behind. */
export function passingJournal(): Journal {
  const spool = new Spool();
  const pages = new Map<string, [start: number, end: number]>();
  let current: Progress | undefined;
  return {
    read: () => Promise.resolve(current),
    begin: (plan) => Promise.resolve((current = plan)),
    advance: (progress) => Promise.resolve(void (current = progress)),
    putPage(name, items) {
      const start = spool.size;
      spool.append(serialize(items));
      return Promise.resolve(void pages.set(name, [start, spool.size]));
    },
    getPage: <Item>(name: string) =>
      Promise.resolve(deserialize(spool.read(...pages.get(name)!)) as Item[]),
    close: () => spool.close(),
  };
}

const placeOf = (job: string) => ({
  key: { pk: `statement#${digest(job)}`, sk: 'progress' },
  prefix: `statements/${digest(job)}/`,
});
