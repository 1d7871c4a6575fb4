import { afterEach, beforeEach, expect, test } from 'vitest';
import { DynamoTable } from '../../lib/storage/aws/dynamo-table.ts';
import { LmdbTable } from '../../lib/storage/embedded/lmdb-table.ts';
import { MAX_DATA_BYTES } from '../../lib/storage/limits.ts';
import { queryAll } from '../../lib/storage/table.ts';
import { describeEachStore } from '../support/stores.ts';

const KEY = { pk: 'p', sk: 's' };
const ODD_KEYS = [
  'a',
  'a b',
  'a+b',
  'a/b',
  'ab',
  'b',
  'B',
  '..',
  'é',
  'e\u0301',
  '10',
  '9',
  'a\0',
  '😀',
];

const compare = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

describeEachStore('a table', ({ kind, newAddress }) => {
  let table;
  beforeEach(async () => {
    const address = await newAddress();
    table = kind === 'aws' ? new DynamoTable(address.table) : await LmdbTable.open(address.folder);
  });
  afterEach(() => table.close());

  async function keysIn(range) {
    const keys = [];
    for await (const { sk } of queryAll(table, range)) keys.push(sk);
    return keys;
  }

  test('keeps data as JSON does, NaN included', async () => {
    const data = { z: 0.1 + 0.2, a: [NaN, -Infinity, 5e-324], gone: undefined, text: '\0é\ud800' };
    await table.put({ ...KEY, data });
    expect(JSON.stringify(await table.get(KEY))).toBe(JSON.stringify({ ...KEY, data }));
    await expect(table.put({ ...KEY, revision: NaN, data })).rejects.toThrow('revision');
  });

  test('writes and deletes only when the condition holds', async () => {
    const put = (revision, condition?) => table.put({ ...KEY, revision, data: 'x' }, condition);
    expect(await put(1, { revision: 0 })).toBe(false);
    expect(await table.delete(KEY, { revision: 0 })).toBe(false);
    expect(await put(0, 'absent')).toBe(true);
    expect(await put(1, 'absent')).toBe(false);
    expect(await put(1, { revision: 7 })).toBe(false);
    expect(await put(1, { revision: 0 })).toBe(true);
    expect(await table.delete(KEY, { revision: 0 })).toBe(false);
    expect(await table.delete(KEY, 'absent')).toBe(false);
    expect(await table.get(KEY)).toEqual({ ...KEY, revision: 1, data: 'x' });
    expect(await table.delete(KEY, { revision: 1 })).toBe(true);
    expect(await table.get(KEY)).toBeUndefined();
    expect(await table.delete(KEY)).toBe(true);
    await put(undefined);
    expect(await put(1, { revision: 0 })).toBe(false);
  });

  test.each(['absent', { revision: 1 }])(
    'lets one of many racing writers win on %j',
    async (when) => {
      if (when !== 'absent') await table.put({ ...KEY, revision: 1, data: 'first' });
      const won = await Promise.all(
        Array.from({ length: 12 }, (_, data) => table.put({ ...KEY, revision: 2, data }, when)),
      );
      expect(won.filter(Boolean)).toHaveLength(1);
      expect((await table.get(KEY)).data).toBe(won.indexOf(true));
    },
  );

  test('takes batches of any length, and answers in the order asked', async () => {
    const items = Array.from({ length: 230 }, (_, data) => ({ pk: 'p', sk: `${data}`, data }));
    await table.write({ put: items });
    await table.write({ delete: items.slice(0, 30) });
    await table.write({});
    const asked = [...items.toReversed(), items[40]];
    expect(await table.getMany(asked)).toEqual(
      asked.map((item) => (item.data < 30 ? undefined : item)),
    );
    await expect(table.write({ put: [items[0]], delete: [items[0]] })).rejects.toThrow('twice');
  });

  test('holds the largest item under the longest keys, and not a byte more', async () => {
    const key = { pk: 'p'.repeat(2048), sk: 's'.repeat(1024) };
    const data = 'x'.repeat(MAX_DATA_BYTES - 2);
    expect(await table.put({ ...key, revision: 1, data }, 'absent')).toBe(true);
    expect(await keysIn({ pk: key.pk, prefix: key.sk })).toEqual([key.sk]);
    const put = [
      { ...KEY, data: 1 },
      { ...key, data: `é${data.slice(1)}` },
    ];
    await expect(table.write({ put })).rejects.toThrow('an item may hold');
    expect(await table.get(KEY)).toBeUndefined();
    await expect(table.get({ ...key, sk: `${key.sk}s` })).rejects.toThrow('may have 1024');
    await expect(table.get({ pk: '', sk: 's' })).rejects.toThrow('cannot be empty');
  });

  test('takes a batch that escaping would carry past 16 MB', async () => {
    const data = '"'.repeat(200_000);
    const put = Array.from({ length: 25 }, (_, at) => ({ pk: 'p', sk: `${at}`, data }));
    await table.write({ put });
    expect(await table.get(put[24])).toEqual(put[24]);
  });

  test('pages past 1 MB', async () => {
    const keys = Array.from({ length: 25 }, (_, at) => `${100 + at}`);
    await table.write({ put: keys.map((sk) => ({ pk: 'p', sk, data: 'x'.repeat(100_000) })) });
    expect((await table.query({ pk: 'p' })).items.length).toBeLessThan(12);
    expect(await keysIn({ pk: 'p' })).toEqual(keys);
    expect(await keysIn({ pk: 'p', descending: true, limit: 20 })).toEqual(keys.toReversed());
  });

  test('offers a next page only when there is one', async () => {
    await table.write({ put: ['a', 'b'].map((sk) => ({ pk: 'p', sk, data: 0 })) });
    expect((await table.query({ pk: 'p', limit: 1 })).next).toBe('a');
    expect((await table.query({ pk: 'p', limit: 2 })).next).toBeUndefined();
  });

  test.each([false, true])('agrees with a sorted list (descending: %s)', async (descending) => {
    const put = ['p', 'pa', 'o'].flatMap((pk) => ODD_KEYS.map((sk) => ({ pk, sk, data: 0 })));
    await table.write({ put });
    const sign = descending ? -1 : 1;
    for (const prefix of [undefined, 'a', 'a ', 'é', 'z']) {
      for (const after of [undefined, '0', 'a', 'a+b', 'aa', 'b', '😀']) {
        const expected = ODD_KEYS.filter(
          (sk) => sk.startsWith(prefix ?? '') && (!after || sign * compare(sk, after) > 0),
        ).sort((a, b) => sign * compare(a, b));
        const range = { pk: 'p', prefix, after, descending, limit: 4 };
        expect(await keysIn(range), JSON.stringify(range)).toEqual(expected);
      }
    }
  });
});
