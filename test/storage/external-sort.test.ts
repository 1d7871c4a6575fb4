import fc from 'fast-check';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { mergeSorted, sortExternally } from '../../lib/storage/external-sort.ts';
import { Spool } from '../../lib/storage/spool.ts';
import { scratchFolder } from '../support/scratch.ts';

const byKey = (a, b) => a.key - b.key;

async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

afterEach(() => vi.unstubAllEnvs());

test('agrees with a stable sort in memory, whatever memory it has', async () => {
  const keys = fc.array(fc.nat(9), { size: 'medium' });
  const property = fc.asyncProperty(
    keys,
    fc.integer({ min: 1, max: 4000 }),
    async (keys, memory) => {
      const items = keys.map((key, at) => ({ key, at, odd: [NaN, null, 'é'] }));
      expect(await all(sortExternally(items, byKey, { memory }))).toEqual(items.toSorted(byKey));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('sorts runs of many blocks, and leaves no file', async () => {
  const folder = scratchFolder();
  vi.stubEnv('TMPDIR', folder);
  const items = Array.from({ length: 5000 }, (_, at) => ({
    key: (at * 7919) % 101,
    text: `${at}`.padEnd(500),
  }));
  expect(await all(sortExternally(items, byKey, { memory: 1e6 }))).toEqual(items.toSorted(byKey));
  expect(readdirSync(folder)).toEqual([]);
});

test('a merge that is left early closes its sources', async () => {
  let closed = 0;
  function* counting() {
    try {
      for (let key = 0; ; key++) yield { key };
    } finally {
      closed++;
    }
  }
  for await (const { key } of mergeSorted([counting(), counting()], byKey)) if (key > 3) break;
  expect(closed).toBe(2);
});

test('a spool gives back any range, from its file, its memory or both', () => {
  const pieces = fc.array(fc.uint8Array());
  const property = fc.property(pieces, fc.nat(40), fc.nat(), fc.nat(), (pieces, memory, a, b) => {
    const [spool, whole] = [new Spool(memory), Buffer.concat(pieces)];
    for (const piece of pieces) spool.append(piece);
    const [start, end] = [a, b].map((at) => at % (whole.length + 1)).sort((a, b) => a - b);
    expect(spool.read(start, end)).toEqual(whole.subarray(start, end));
    spool.close();
  });
  fc.assert(property, { seed: 1 });
});

test('a spool says where it could not write', () => {
  vi.stubEnv('TMPDIR', join(scratchFolder(), 'missing'));
  expect(() => new Spool(1).append(Buffer.alloc(2))).toThrow(/temporary file in .*missing.*TMPDIR/);
});
