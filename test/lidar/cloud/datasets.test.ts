import { describe, expect, test } from 'vitest';
import { regionOfBox } from '../../../lib/lidar/cloud/box-region.ts';
import { partition } from '../../../lib/lidar/cloud/partition.ts';
import { boxAt, catalogOf, EAST, grid, rowsOf, writeTiles } from '../../support/clouds.ts';
import { scratchFolder } from '../../support/scratch.ts';

const all = regionOfBox(boxAt(-10, -10, 400, 400));
const filesOf = (points, options) => writeTiles(scratchFolder(), points, options);
/** Ten points across, for each metre from `west` to `east`. */
const strip = (west, east, classification, rest = {}) =>
  grid([west, 0, east, 9], 1, () => ({ z: classification, classification, ...rest }));
const count = async (cloud, options, region = all) => (await cloud.select(region, options)).count();

describe('point types', () => {
  test("follow each dataset's own classes", async () => {
    const files = await filesOf([...strip(0, 0, 1), ...strip(0, 1, 5), ...strip(0, 3, 20)]);
    const { open } = await catalogOf({
      plain: { files },
      mapped: { files, classes: { veg: [1, 20] } },
    });
    expect(await count(open(), { types: ['veg'], datasets: ['plain'] })).toBe(20);
    expect(await count(open(), { types: ['veg'], datasets: ['mapped'] })).toBe(50);
    expect(await count(open(), { types: ['unclassified'], datasets: ['mapped'] })).toBe(0);
    expect(await count(open(), { types: ['veg', 'unclassified'] })).toBe(80);
  });

  test('that a dataset lacks or has no codes for select nothing, and warn once', async () => {
    const { open, warnings } = await catalogOf({
      a: { files: await filesOf([...strip(0, 1, 2), ...strip(0, 1, 5), ...strip(0, 1, 64)]) },
    });
    const cloud = open();
    for (const type of ['cond', 'fence', 'cond'])
      expect(await count(cloud, { types: [type] })).toBe(0);
    expect(await count(cloud, { types: ['veg'] })).toBe(20);
    expect(warnings).toEqual([
      'LiDAR dataset "a" has no "cond" points (class 13, 14). Its classes are: 2 (ground), 5 (veg), 64 (no type).',
      expect.stringContaining('has no class codes for "fence"'),
    ]);
  });

  test('are looked up in datasets that exist', async () => {
    const { open } = await catalogOf({ spring: { files: await filesOf(strip(0, 1, 5)) } });
    await expect(open().select(all, { datasets: ['sprnig'] })).rejects.toThrow(
      'Did you mean "spring"?',
    );
    await expect(open().select(all, { datasets: ['constructor'] })).rejects.toThrow(
      'The project has: spring',
    );
  });
});

describe('asking for vegetation', () => {
  const veg = { types: ['veg'] };

  test.each([1, 0, 42])('is an error where it may be hiding in class %i', async (code) => {
    const { open } = await catalogOf({
      a: { files: await filesOf([...strip(0, 9, 2), ...strip(0, 9, code)]) },
    });
    await expect(open().select(all, veg)).rejects.toThrow(
      /has no "veg" points.*2 \(ground\).*absent: \[veg\]/,
    );
    expect(await count(open(), { types: ['ground'] })).toBe(100);
  });

  test('finds none when the dataset says that there is none', async () => {
    const { open, warnings } = await catalogOf({
      a: { files: await filesOf(strip(0, 9, 1)), absent: 'veg' },
    });
    expect(await count(open(), veg)).toBe(0);
    expect(warnings).toEqual([]);
  });

  test('only warns when every point is classified as something else', async () => {
    const { open, warnings } = await catalogOf({ a: { files: await filesOf(strip(0, 9, 2)) } });
    expect(await count(open(), veg)).toBe(0);
    expect(warnings).toHaveLength(1);
  });

  test.each([1e6, 70])('is sound with one such point deep in tiles of %i m', async (tileSize) => {
    const points = grid([0, 0, 199, 199], 1, (x, y) => ({
      z: 0,
      classification: x === 198 && y === 197 ? 4 : 1 + (x % 2),
    }));
    const { open, warnings } = await catalogOf({
      a: { files: await filesOf(points, { tileSize, nodePoints: 2000 }) },
    });
    expect(await count(open(), veg, regionOfBox(boxAt(0, 0, 9, 9)))).toBe(0);
    expect(await count(open(), veg)).toBe(1);
    expect(warnings.filter((warning) => !warning.startsWith('In tile'))).toEqual([]);
  });

  const besideTrees = async (points, settings) => {
    const files = (await Promise.all([strip(0, 99, 5), points].map((p) => filesOf(p)))).flat();
    return catalogOf({ a: { files, ...settings } });
  };
  const upTo = (east) => regionOfBox(boxAt(0, 0, east, 9));

  test('fails among the points of a tile that was never classified', async () => {
    const { open } = await besideTrees(strip(150, 299, 1));
    expect(await count(open(), veg, upTo(140))).toBe(1000);
    await expect(open().select(upTo(160), veg)).rejects.toThrow(/In tile .*has no "veg"/);
    const trusted = await besideTrees(strip(150, 299, 1), { absent: ['veg'] });
    expect(await count(trusted.open(), veg, upTo(160))).toBe(1000);
  });

  test('warns among the unclassified points of a tile with ground and no vegetation', async () => {
    const { open, warnings } = await besideTrees([...strip(100, 149, 2), ...strip(150, 299, 1)]);
    expect([await count(open(), veg, upTo(140)), warnings]).toEqual([1000, []]);
    expect(await count(open(), veg, upTo(160))).toBe(1000);
    expect(warnings).toEqual([expect.stringMatching(/In tile .*has no "veg"/)]);
  });

  test('fails only where an unclassified survey shows, when another is classified', async () => {
    const { open } = await catalogOf({
      raw: { files: await filesOf(strip(0, 99, 1)) },
      good: { files: await filesOf(strip(50, 199, 5)), supersedes: 'raw' },
    });
    expect(await count(open(), veg, regionOfBox(boxAt(60, 0, 159, 9)))).toBe(1000);
    await expect(open().select(regionOfBox(boxAt(40, 0, 159, 9)), veg)).rejects.toThrow(
      '"raw" has no "veg"',
    );
  });
});

describe('a newer survey', () => {
  test('hides the older wherever it has coverage, through a chain of them', async () => {
    const { open } = await catalogOf({
      first: { files: await filesOf(strip(0, 99, 5), { tileSize: 30 }) },
      second: { files: await filesOf(strip(40, 59, 4)), supersedes: 'first' },
      third: {
        files: await filesOf(strip(50, 79, 2), { tileSize: 11 }),
        supersedes: 'second',
        absent: 'veg',
      },
    });
    const trees = rowsOf(await (await open().select(all, { types: ['veg'] })).points());
    const stationsOf = (code) => [
      ...new Set(trees.filter((tree) => tree.classification === code).map(({ x }) => x - EAST)),
    ];
    const from = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
    // The older reaches right to the newer one's edge, so that no strip is left to neither.
    expect(stationsOf(5)).toEqual([...from(0, 40), ...from(79, 99)]);
    expect(stationsOf(4)).toEqual(from(40, 50));
    expect(await count(open(), { datasets: ['first'] })).toBe(1000);
  });

  test('hides all of an older one that ends where it does', async () => {
    const { open } = await catalogOf({
      first: { files: await filesOf(strip(0, 99, 5)) },
      second: { files: await filesOf(strip(0, 99, 4), { tileSize: 30 }), supersedes: 'first' },
    });
    expect(await count(open(), { types: ['veg'] })).toBe(1000);
  });
});

describe('partitions', () => {
  const summary = async (parts) =>
    Promise.all(
      parts.map(async ({ key, selection }) => [
        key,
        await selection.count(),
        (await selection.points()).length,
      ]),
    );

  test('go by dataset, constituent, type and class', async () => {
    const { open } = await catalogOf({
      north: { files: await filesOf([...strip(0, 0, 3), ...strip(0, 1, 5)]) },
      south: {
        files: await filesOf([...strip(0, 3, 5), ...strip(0, 0, 64)]),
        classes: { 5: 'building' },
      },
      both: { combines: ['north', 'south'] },
      drone: { files: await filesOf(strip(0, 7, 5)) },
    });
    const by = async (keys, datasets) =>
      summary(await partition(await open().select(all, { datasets }), keys));
    expect(await by({ dataset: true })).toEqual([
      [{ dataset: 'both' }, 80, 80],
      [{ dataset: 'drone' }, 80, 80],
    ]);
    expect(await by({ constituentDataset: true }, ['both'])).toEqual([
      [{ dataset: 'north' }, 30, 30],
      [{ dataset: 'south' }, 50, 50],
    ]);
    expect(await by({ pointType: true })).toEqual([
      [{ pointType: null }, 10, 10],
      [{ pointType: 'building' }, 40, 40],
      [{ pointType: 'veg' }, 110, 110],
    ]);
    expect(await by({ classification: true })).toEqual([
      [{ classification: 3 }, 10, 10],
      [{ classification: 5 }, 140, 140],
      [{ classification: 64 }, 10, 10],
    ]);
  });

  test('by time keep a pass together, wherever it falls on the clock', async () => {
    const passes = [1195, 1204, 1255, 9000].flatMap((gpsTime, at) => strip(0, at, 5, { gpsTime }));
    const { open } = await catalogOf({ a: { files: await filesOf(passes, { nodePoints: 20 }) } });
    expect(await summary(await partition(await open().select(all), { seconds: 60 }))).toEqual([
      [{ startTime: 1195 }, 30, 30],
      [{ startTime: 1255 }, 30, 30],
      [{ startTime: 9000 }, 40, 40],
    ]);
  });
});
