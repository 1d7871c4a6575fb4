import { afterAll, beforeAll, describe } from 'vitest';
import { openStore } from '../../lib/storage/open-store.ts';
import { startEmulators } from './emulators.ts';
import { scratchFolder } from './scratch.ts';

/** Emulators for the enclosing file or `describe`. The object is filled before its first test. */
export function useEmulators() {
  const emulators = {} as Awaited<ReturnType<typeof startEmulators>>;
  beforeAll(async () => void Object.assign(emulators, await startEmulators()));
  afterAll(() => emulators.stop?.());
  return emulators;
}

/** Declares the same tests twice: on a folder with LMDB, and on S3 with DynamoDB. */
export function describeEachStore(title, declare) {
  describe.each(['embedded', 'aws'])(`${title} (%s)`, (kind) => {
    const emulators = kind === 'aws' ? useEmulators() : undefined;
    const opened = [];
    afterAll(() => Promise.all(opened.map((store) => store.close())));

    const newAddress = async () => emulators?.createStore() ?? { kind, folder: scratchFolder() };
    const newStore = async (address?) => {
      const store = await openStore(address ?? (await newAddress()));
      opened.push(store);
      return store;
    };
    declare({ kind, newAddress, newStore, emulators });
  });
}
