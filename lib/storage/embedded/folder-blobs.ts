import type { BigIntStats } from 'node:fs';
import { open, readdir, readFile, rmdir, stat, unlink } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { mapConcurrently, mapInBatches } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import { ignoreMissing, writeFileAtomically } from '../atomic-file.ts';
import type { BlobInfo, Blobs, ByteRange } from '../blobs.ts';
import { checkBlobKey, checkRange, pastTheEnd } from '../limits.ts';
import { keyPartOf, namesOfKey } from './key-paths.ts';

/** Blobs as files under a folder. */
export class FolderBlobs implements Blobs {
  readonly #root: string;

  constructor(folder: string) {
    this.#root = resolve(folder);
  }

  async get(key: string, range?: ByteRange): Promise<Uint8Array | undefined> {
    const path = this.locate(key);
    return (range ? readRange(path, range) : readFile(path)).catch(ignoreMissing);
  }

  async *stream(key: string): AsyncGenerator<Uint8Array> {
    const file = await open(this.locate(key)).catch(ignoreMissing);
    if (!file) throw new WayleaveError(`${this.locate(key)} is missing.`);
    yield* file.createReadStream({ highWaterMark: 256 * 1024 });
  }

  async head(key: string): Promise<BlobInfo | undefined> {
    const stats = await stat(this.locate(key), { bigint: true }).catch(ignoreMissing);
    return stats && describe(key, stats);
  }

  async put(key: string, body: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    await writeFileAtomically(this.locate(key), body, join(this.#root, '.drafts'));
  }

  copy(from: string, to: string): Promise<void> {
    return this.put(to, this.stream(from));
  }

  list(prefix: string): AsyncGenerator<BlobInfo> {
    const known = prefix.slice(0, prefix.lastIndexOf('/') + 1);
    return this.#walk(join(this.#root, ...namesOfKey(known).slice(0, -1)), known, prefix);
  }

  async delete(keys: readonly string[]): Promise<void> {
    const paths = keys.map((key) => this.locate(key));
    await mapConcurrently(paths, FILES_AT_ONCE, (path) => unlink(path).catch(ignoreMissing));
    for (let folder of new Set(paths.map((path) => dirname(path)))) {
      while (folder !== this.#root && (await removeIfEmpty(folder))) folder = dirname(folder);
    }
  }

  locate(key: string): string {
    checkBlobKey(key);
    return join(this.#root, ...namesOfKey(key));
  }

  async *#walk(folder: string, known: string, prefix: string): AsyncGenerator<BlobInfo> {
    const entries = (await readdir(folder, { withFileTypes: true }).catch(ignoreMissing)) ?? [];
    const wanted = entries
      .flatMap((entry) => {
        const part = keyPartOf(entry.name, entry.isDirectory());
        if (part === undefined) return [];
        const key = known + part;
        const fits = key.startsWith(prefix) || (entry.isDirectory() && prefix.startsWith(key));
        return fits ? [{ entry, key, bytes: Buffer.from(key) }] : [];
      })
      .sort((a, b) => Buffer.compare(a.bytes, b.bytes));

    const looked = mapInBatches(wanted, FILES_AT_ONCE, async ({ entry, key }) => {
      if (entry.isDirectory()) return this.#walk(join(folder, entry.name), key, prefix);
      const info = await this.head(key);
      return info ? [info] : [];
    });
    for await (const found of looked) yield* found;
  }
}

const FILES_AT_ONCE = 32;

function describe(key: string, { ino, mtime, mtimeNs, size }: BigIntStats): BlobInfo {
  return { key, size: Number(size), version: `${ino}-${mtimeNs}-${size}`, modified: mtime };
}

async function readRange(path: string, range: ByteRange): Promise<Uint8Array> {
  const file = await open(path);
  try {
    checkRange(range, (await file.stat()).size, path);
    const bytes = Buffer.alloc(range.end - range.start);
    for (let done = 0; done < bytes.length;) {
      const { bytesRead } = await file.read(bytes, done, bytes.length - done, range.start + done);
      if (bytesRead === 0) throw pastTheEnd(range, path);
      done += bytesRead;
    }
    return bytes;
  } finally {
    await file.close();
  }
}

function removeIfEmpty(folder: string): Promise<boolean> {
  return rmdir(folder).then(
    () => true,
    () => false,
  );
}
