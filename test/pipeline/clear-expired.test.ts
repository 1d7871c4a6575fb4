import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { clearExpired } from '../../lib/pipeline/clear-expired.ts';
import { listAll } from '../../lib/storage/blobs.ts';
import { writeLas } from '../support/tiles.ts';
import { square, treeOf, woods } from '../support/woods.ts';

test('conversions go with their replaced and deleted tiles, and the others stay', async () => {
  const scene = await woods({ count: 3, tiles: {}, lidar: { survey: { files: '*.las' } } });
  const deliver = (at, tree) =>
    writeLas(scene.path(`t${at}.las`), square(at, [tree]), { crs: 'EPSG:28992' });
  const store = await scene.store();
  const converted = async () => (await listAll(store.blobs, 'converted/')).map(({ key }) => key);

  await deliver(0, treeOf(0));
  await scene.run();
  const [unchanged] = await converted();
  await Promise.all([deliver(1, treeOf(1)), deliver(2, treeOf(2))]);
  await scene.run();
  const before = await converted();
  await deliver(1, treeOf(4));
  rmSync(scene.path('t2.las'));
  await scene.run();
  const replacement = (await converted()).find((key) => !before.includes(key));

  // The second run is kept at first, and with it the tiles that it read.
  expect(await clearExpired(store, 2)).toEqual([1]);
  expect(await converted()).toEqual([...before, replacement].sort());

  await scene.run({ full: true });
  const rows = scene.csv('gaps');
  await store.blobs.put('converted/awaits/its-run', Buffer.of(1));
  expect(await clearExpired(store, 1)).toEqual([3, 2]);
  expect(await converted()).toEqual([unchanged, replacement, 'converted/awaits/its-run'].sort());
  await scene.run({ full: true });
  expect(scene.csv('gaps')).toBe(rows);
});
