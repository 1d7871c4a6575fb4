import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { beforeEach, expect, test } from 'vitest';
import { describeEachStore } from '../support/stores.ts';

const ODD_KEYS = [
  ...['a b', 'a+b', 'a%20b', 'é', 'e\u0301', '線/😀', '線/\uffee', 'A', 'a', 'a/b', 'a.b', 'a//b'],
  ...[
    '..',
    '../up',
    'a/../b',
    './a',
    '/a',
    'a/',
    'a?b#c',
    'a&<b>"\'',
    'a\\b',
    'con',
    'x'.repeat(1024),
  ],
];

const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

describeEachStore('blobs', ({ newStore }) => {
  let blobs;
  beforeEach(async () => void ({ blobs } = await newStore()));

  const put = (key, text = key) => blobs.put(key, Buffer.from(text));
  const textOf = async (key, range?) => {
    const bytes = await blobs.get(key, range);
    return bytes && Buffer.from(bytes).toString();
  };
  async function keysUnder(prefix) {
    const keys = [];
    for await (const { key } of blobs.list(prefix)) keys.push(key);
    return keys;
  }

  test('a missing blob is undefined, or an error where one is needed', async () => {
    expect(await blobs.get('no')).toBeUndefined();
    expect(await blobs.get('no', { start: 0, end: 1 })).toBeUndefined();
    expect(await blobs.head('no')).toBeUndefined();
    await expect(buffer(blobs.stream('no'))).rejects.toThrow('is missing');
    await expect(blobs.copy('no', 'to')).rejects.toThrow('is missing');
    expect(await keysUnder('')).toEqual([]);
  });

  test('a range gives exactly its bytes, or an error', async () => {
    await put('k', '0123456789');
    const read = (start, end) => textOf('k', { start, end });
    expect([await read(2, 5), await read(9, 10), await read(10, 10)]).toEqual(['234', '9', '']);
    for (const start of [5, 10, 11]) await expect(read(start, 11)).rejects.toThrow('past the end');
    await expect(read(3, 2)).rejects.toThrow('not a range');
    await expect(read(NaN, 2)).rejects.toThrow('not a range');
  });

  test('an empty blob is not a missing one', async () => {
    await put('k', '');
    expect(await textOf('k')).toBe('');
    expect(await blobs.head('k')).toMatchObject({ key: 'k', size: 0 });
  });

  test('the version follows the content, in a listing too', async () => {
    await put('k', 'one');
    const first = await blobs.head('k');
    await put('k', 'two');
    const { version } = await blobs.head('k');
    expect(version).not.toBe(first.version);
    expect((await blobs.list('k').next()).value).toMatchObject({ version, size: 3 });
  });

  test.each([8 * 2 ** 20, 17_000_000])('%i bytes stream in and out', async (size) => {
    const bytes = randomBytes(size);
    async function* pieces() {
      for (let at = 0; at < size; at += 999_983) yield bytes.subarray(at, at + 999_983);
    }
    await blobs.put('k', pieces());
    expect((await buffer(blobs.stream('k'))).equals(bytes)).toBe(true);
  });

  test.each([10, 9_000_000])('a writer that fails after %i bytes changes nothing', async (size) => {
    await put('k', 'old');
    async function* failing() {
      yield Buffer.alloc(size);
      throw new Error('no more rows');
    }
    await expect(blobs.put('k', failing())).rejects.toThrow('no more rows');
    expect([await textOf('k'), await keysUnder('')]).toEqual(['old', ['k']]);
  });

  test.each(ODD_KEYS)('odd key %# is stored, listed, copied and deleted', async (key) => {
    await put(key);
    expect([await textOf(key), await keysUnder(''), await keysUnder(key)]).toEqual([
      key,
      [key],
      [key],
    ]);
    await blobs.copy(key, key);
    await blobs.copy(key, 'copy');
    await blobs.delete([key, 'never there']);
    expect([await keysUnder(''), await textOf('copy')]).toEqual([['copy'], key]);
  });

  test('odd keys stay apart, and are listed in the order of their bytes', async () => {
    for (const key of ODD_KEYS) await put(key);
    expect(await Promise.all(ODD_KEYS.map((key) => textOf(key)))).toEqual(ODD_KEYS);
    for (const prefix of ['', 'a', 'a/', 'a ', '.', '線']) {
      const expected = ODD_KEYS.filter((key) => key.startsWith(prefix)).sort(byBytes);
      expect(await keysUnder(prefix)).toEqual(expected);
    }
  });

  test('listing and deleting go past a thousand keys', async () => {
    const keys = Array.from({ length: 1010 }, (_, at) => `many/${at}`).sort();
    for (let at = 0; at < keys.length; at += 101) {
      await Promise.all(keys.slice(at, at + 101).map((key) => put(key)));
    }
    expect(await keysUnder('many/')).toEqual(keys);
    await blobs.delete(keys.slice(1));
    expect(await keysUnder('')).toEqual([keys[0]]);
  });

  test.each([
    ['', 'cannot be empty'],
    ['é'.repeat(513), 'has 1026 bytes'],
    ['\ud800', 'not valid Unicode'],
  ])('impossible key %# is refused', async (key, message) => {
    await expect(put(key)).rejects.toThrow(message);
    await expect(blobs.get(key)).rejects.toThrow(message);
  });
});
