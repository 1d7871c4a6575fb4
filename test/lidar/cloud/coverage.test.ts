import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { boxVolume } from '../../../lib/geometry/volumes/prism.ts';
import { coverageOf } from '../../../lib/lidar/cloud/coverage.ts';
import { catalogOf, EAST, grid, NORTH, writeTiles } from '../../support/clouds.ts';
import { scratchFolder } from '../../support/scratch.ts';

const at = (x, y) => ({ x: EAST + x, y: NORTH + y });
const line = (...points) => [{ kind: 'line', points }];
const square = (west, south, east, north) => [
  at(west, south),
  at(east, south),
  at(east, north),
  at(west, north),
  at(west, south),
];
const polygon = (...rings) => ({ kind: 'polygon', rings });

// 100 m square, with a lake that gave no returns but for withheld ones.
const points = grid([0, 0, 100, 100], 1, (x, y) => ({
  z: 3,
  classification: 5,
  withheld: Math.hypot(x - 50, y - 50) < 20,
}));
let whole, tiled;
beforeAll(async () => {
  whole = await catalogOf({ a: { files: await writeTiles(scratchFolder(), points) } });
  tiled = await catalogOf({
    a: { files: await writeTiles(scratchFolder(), points, { tileSize: 23, nodePoints: 60 }) },
  });
});

test('a point is covered when LiDAR lies within 2.5 m of it in plan', async () => {
  const cover = (x, y) =>
    coverageOf(whole.open(), [{ kind: 'point', point: { ...at(x, y), z: 900 } }]);
  expect([await cover(102.5, 10), await cover(102.51, 10), await cover(50, 50)]).toEqual([1, 0, 0]);
});

test('an upright line counts as its point', async () => {
  expect(await coverageOf(whole.open(), line({ ...at(5, 5), z: 0 }, { ...at(5, 5), z: 12 }))).toBe(
    1,
  );
});

test("a line's coverage is what a slow count gives, and the same for any tiling", async () => {
  const seen = points.filter(({ withheld }) => !withheld);
  const place = fc
    .tuple(fc.integer({ min: -60, max: 160 }), fc.integer({ min: -60, max: 160 }))
    .map(([x, y]) => at(x, y));
  const property = fc.asyncProperty(place, place, async (from, to) => {
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    const stations = Array.from({ length: 400 }, (_, i) => [
      from.x + ((to.x - from.x) * (i + 0.5)) / 400,
      from.y + ((to.y - from.y) * (i + 0.5)) / 400,
    ]);
    const slow =
      stations.filter(([x, y]) =>
        seen.some((point) => (point.x - x) ** 2 + (point.y - y) ** 2 <= 6.25),
      ).length / 400;
    const coverage = await coverageOf(whole.open(), line(from, to));
    expect(Math.abs(coverage - slow) * length).toBeLessThan(3);
    expect(await coverageOf(tiled.open(), line(from, to))).toBe(coverage);
  });
  await fc.assert(property, { seed: 5, numRuns: 12 });
});

test('a surveyed line is exactly 1, from the coarse nodes alone', async () => {
  const cloud = whole.open();
  expect(await coverageOf(cloud, line(at(1, 3), at(97, 21)))).toBe(1);
  expect(cloud.reader.stats.pointsDecoded).toBeLessThan(points.length / 4);
});

test('an area counts its holes out, and its overlaps once', async () => {
  const cloud = whole.open();
  const lake = (Math.PI * 17.7 ** 2) / 10_000;
  expect(await coverageOf(cloud, [polygon(square(0, 0, 100, 100))])).toBeCloseTo(1 - lake, 2);
  expect(await coverageOf(cloud, [polygon(square(0, 0, 100, 100), square(25, 25, 75, 75))])).toBe(
    1,
  );
  const overlapping = [polygon(square(0, 0, 100, 20)), polygon(square(0, 0, 200, 20).reverse())];
  expect(await coverageOf(cloud, overlapping)).toBeCloseTo(102.5 / 200, 2);
});

test('a volume counts as the ground under it', async () => {
  const volume = boxVolume({ ...at(100, 10), z: 50 }, { x: 50, y: 5, z: 2 });
  expect(await coverageOf(whole.open(), [{ kind: 'volume', volume }])).toBeCloseTo(0.525, 2);
});

test('nothing has no coverage to give', async () => {
  expect(await coverageOf(whole.open(), [])).toBeNull();
});
