import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compareKeys } from '../../network/store/items.ts';
import { digest } from '../../pipeline/stored.ts';
import type { BlobInfo, Blobs } from '../../storage/blobs.ts';
import { mergeSorted } from '../../storage/external-sort.ts';
import { openStore } from '../../storage/open-store.ts';
import type { Store } from '../../storage/store.ts';
import type { DataloadFiles } from '../files.ts';
import { OverlayTable } from './overlay-table.ts';

/**
 * Lends a store and files whose changes go to a temporary folder. A dry run is then the real thing,
 * so each step sees what the steps before it would have done.
 */
export async function withOverlays<Out>(
  real: { store: Store; files: DataloadFiles },
  use: (overlays: { store: Store; files: DataloadFiles }) => Promise<Out>,
): Promise<Out> {
  const folder = await mkdtemp(join(tmpdir(), 'wayleave-dry-run-'));
  const scratch = await openStore({ kind: 'embedded', folder });
  const nothing = () => Promise.resolve();
  try {
    const table = new OverlayTable(real.store.table, scratch.table);
    const blobs = overlayBlobs(real.store.blobs, scratch.blobs);
    const files = overlayFiles(real.files, scratch.blobs);
    return await use({ store: { table, blobs, sweep: nothing, close: nothing }, files });
  } finally {
    await scratch.close();
    await rm(folder, { recursive: true, force: true });
  }
}

function overlayBlobs(base: Blobs, scratch: Blobs): Blobs {
  const touched = new Set<string>();
  const holder = (key: string) => (touched.has(key) ? scratch : base);
  const put: Blobs['put'] = async (key, body) => {
    await scratch.put(key, body);
    touched.add(key);
  };
  async function* untouched(prefix: string) {
    for await (const info of base.list(prefix)) if (!touched.has(info.key)) yield info;
  }
  return {
    get: (key, range) => holder(key).get(key, range),
    stream: (key) => holder(key).stream(key),
    head: (key) => holder(key).head(key),
    locate: (key) => holder(key).locate(key),
    put,
    copy: (from, to) => put(to, holder(from).stream(from)),
    list: (prefix) =>
      mergeSorted<BlobInfo>([untouched(prefix), scratch.list(prefix)], (a, b) =>
        compareKeys(a.key, b.key),
      ),
    delete(keys) {
      for (const key of keys) touched.add(key);
      return scratch.delete(keys);
    },
  };
}

function overlayFiles(base: DataloadFiles, scratch: Blobs): DataloadFiles {
  const touched = new Set<string>();
  const keyOf = (path: string) => `dry-run/${digest(base.locate(path))}`;
  return {
    stat: (path) => (touched.has(keyOf(path)) ? scratch.head(keyOf(path)) : base.stat(path)),
    stream: (path) => (touched.has(keyOf(path)) ? scratch.stream(keyOf(path)) : base.stream(path)),
    locate: (path) => base.locate(path),
    async write(path, body) {
      await scratch.put(keyOf(path), body);
      touched.add(keyOf(path));
    },
    remove(path) {
      touched.add(keyOf(path));
      return scratch.delete([keyOf(path)]);
    },
  };
}
