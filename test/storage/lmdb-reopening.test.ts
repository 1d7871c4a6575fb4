import { expect, test } from 'vitest';
import { LmdbTable } from '../../lib/storage/embedded/lmdb-table.ts';
import { queryAll } from '../../lib/storage/table.ts';
import { scratchFolder } from '../support/scratch.ts';
import { randomNumbers } from '../support/survey.ts';

test('reads and writes that are under way while the file is opened again are all kept', async () => {
  // With no growth allowed, it is opened again after every few hundred items.
  const table = await LmdbTable.open(scratchFolder(), { leastSize: 0, mostGrowth: -Infinity });
  const counter = { pk: 'count', sk: 'n' };
  await table.put({ ...counter, revision: 0, data: 0 });
  const lane = async (pk) => {
    for (let round = 0; round < 5; round++) {
      const put = Array.from({ length: 1200 }, (_, at) => ({ pk, sk: `${round}-${at}`, data: at }));
      await table.write({ put });
      expect(await table.getMany(put)).toEqual(put);
      for (let isCounted = false; !isCounted;) {
        const { revision } = await table.get(counter);
        isCounted = await table.put({ ...counter, revision: revision + 1, data: 0 }, { revision });
      }
    }
    let count = 0;
    for await (const item of queryAll(table, { pk, limit: 500 })) count += Number(item.pk === pk);
    return count;
  };
  expect(await Promise.all(['a', 'b', 'c'].map(lane))).toEqual([6000, 6000, 6000]);
  expect((await table.get(counter)).revision).toBe(15);
  await table.close();
});

// lmdb 3.5 fails on this seed, at a commit that frees about 500 pages soon after an opening.
test('scattered edits, each by a new command, are all kept', async () => {
  const folder = scratchFolder();
  const random = randomNumbers(3);
  const written = new Set();
  for (let command = 0; command < 130; command++) {
    const keys = new Set(Array.from({ length: 490 }, () => String(Math.floor(random() * 1e9))));
    const table = await LmdbTable.open(folder);
    await table.write({ put: [...keys].map((sk) => ({ pk: 'p', sk, data: sk.padEnd(200) })) });
    await table.close();
    for (const sk of keys) written.add(sk);
  }
  const table = await LmdbTable.open(folder);
  const kept = [];
  for await (const { data } of queryAll(table, { pk: 'p' })) kept.push(data.trim());
  await table.close();
  expect(kept).toEqual([...written].sort());
});
