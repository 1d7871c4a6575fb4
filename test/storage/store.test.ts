import { afterEach, expect, test, vi } from 'vitest';
import { openStore } from '../../lib/storage/open-store.ts';
import { OWN_PARTITION } from '../../lib/storage/store.ts';
import { describeEachStore } from '../support/stores.ts';

const KEY = { pk: 'p', sk: 's' };
const large = (letter, length = 450_000) => letter.repeat(length);

afterEach(() => vi.useRealTimers());

async function spilledIn({ blobs }) {
  const keys = [];
  for await (const { key } of blobs.list('spill/')) keys.push(key);
  return keys;
}

describeEachStore('a store', ({ newStore, newAddress }) => {
  test('keeps a value too large for an item, by every way in and out', async () => {
    const store = await newStore();
    const items = [large('a'), 'small', large('é', 210_000)].map((data, at) => ({
      pk: 'p',
      sk: `${at}`,
      revision: at,
      data,
    }));
    await store.table.put(items[0], 'absent');
    await store.table.write({ put: items.slice(1) });
    expect(await store.table.get(items[0])).toEqual(items[0]);
    expect(await store.table.getMany([...items, KEY])).toEqual([...items, undefined]);
    expect(await store.table.query({ pk: 'p' })).toEqual({ items });
    expect(await spilledIn(store)).toHaveLength(2);
  });

  test('never follows data that only looks like a pointer', async () => {
    const { table, blobs } = await newStore();
    await blobs.put('other', Buffer.from('"not yours"'));
    const data = { $spilled: 'other', bytes: 11 };
    await table.put({ ...KEY, data });
    expect((await table.get(KEY)).data).toEqual(data);
  });

  test('bounds a page of large values', async () => {
    const { table } = await newStore();
    await table.write({
      put: [...'abc'].map((sk) => ({ pk: 'p', sk, data: large(sk, 4_300_000) })),
    });
    const first = await table.query({ pk: 'p' });
    const second = await table.query({ pk: 'p', after: first.next });
    expect([first, second].map(({ items }) => items.map(({ data }) => data[0]))).toEqual([
      ['a', 'b'],
      ['c'],
    ]);
  });

  test('sweeps replaced, refused and deleted values once they are old, and no others', async () => {
    const store = await newStore();
    const other = { pk: 'p', sk: 'other' };
    await store.table.put({ ...KEY, data: large('a') });
    await store.table.put({ ...KEY, data: large('b') });
    await store.table.put({ ...KEY, data: large('c') }, 'absent');
    await store.table.put({ ...other, data: large('d') });
    await store.table.delete(other);
    await store.sweep();
    expect(await spilledIn(store)).toHaveLength(4);
    vi.setSystemTime(Date.now() + 2 * 60 * 60 * 1000);
    await store.sweep();
    expect(await spilledIn(store)).toHaveLength(1);
    expect((await store.table.get(KEY)).data).toBe(large('b'));
  });

  test('reports a lost value, and does not call the item missing', async () => {
    const store = await newStore();
    await store.table.put({ ...KEY, data: large('a') });
    await store.blobs.delete(await spilledIn(store));
    await expect(store.table.get(KEY)).rejects.toThrow(/"s" in "p" was kept in .*spill.*missing/);
  });

  test('refuses a format from a later Wayleave', async () => {
    const address = await newAddress();
    const store = await openStore(address);
    await store.table.put({ pk: OWN_PARTITION, sk: 'format', data: 99 });
    await store.close();
    await expect(openStore(address)).rejects.toThrow('has format 99');
  });
});
