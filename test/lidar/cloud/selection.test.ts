import fc from 'fast-check';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { boxAround } from '../../../lib/geometry/boxes.ts';
import { regionNearCables } from '../../../lib/geometry/cables/cable-regions.ts';
import { cablesTarget } from '../../../lib/geometry/cables/cable-target.ts';
import { catenaryWithSag } from '../../../lib/geometry/cables/catenary.ts';
import { regionWithin, targetOf } from '../../../lib/geometry/distance/target.ts';
import { regionOfBox } from '../../../lib/lidar/cloud/box-region.ts';
import { coarseRegion } from '../../../lib/lidar/cloud/coarse-region.ts';
import { TileReader } from '../../../lib/lidar/tiles/tile-reader.ts';
import {
  boxAt,
  byPlace,
  catalogOf,
  EAST,
  grid,
  listed,
  NORTH,
  readWithCopcJs,
  rowsOf,
  woodland,
  writeTiles,
} from '../../support/clouds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { hasSharedData, sharedPath } from '../../support/shared-data.ts';

const written = woodland(20_000);
const visible = written.filter(({ withheld }) => !withheld).sort(byPlace);
const isVeg = ({ classification }) => classification >= 3 && classification <= 5;
const inside =
  (region) =>
  ({ x, y, z }) =>
    region.contains(x, y, z);
const pointsOf = async (selection) => listed(rowsOf(await selection.points()));
const everything = regionOfBox(boxAt(-1, -1, 101, 101));

const place = fc.record({
  x: fc.integer({ min: EAST - 20, max: EAST + 120 }),
  y: fc.integer({ min: NORTH - 20, max: NORTH + 120 }),
});
const height = fc.integer({ min: 15, max: 50 });
const cables = fc
  .record({ from: place, to: place, z1: height, z2: height })
  .filter(({ from, to }) => Math.hypot(from.x - to.x, from.y - to.y) > 10)
  .map((ends) => [catenaryWithSag({ ...ends, offset1: 0, offset2: 0 }, 2)]);
const radius = fc.double({ min: 0.5, max: 25, noNaN: true });
const wire = [
  catenaryWithSag(
    {
      from: { x: EAST + 5, y: NORTH + 10 },
      to: { x: EAST + 95, y: NORTH + 30 },
      offset1: 0,
      offset2: 0,
      z1: 42,
      z2: 50,
    },
    2,
  ),
];

let whole, quartered;
beforeAll(async () => {
  whole = await catalogOf({
    a: { files: await writeTiles(scratchFolder(), written, { pageDepth: 1 }) },
  });
  const options = { tileSize: 37, nodePoints: 150, offset: [149_876.543, 450_321.987, -7.125] };
  quartered = await catalogOf({
    a: { files: await writeTiles(scratchFolder(), written, options) },
  });
});

describe('a selection', () => {
  test('has the points that copc.js reads from every page, less those withheld', async () => {
    const theirs = await readWithCopcJs(whole.tiles[0].location);
    const ours = await pointsOf(await whole.open().select(everything));
    expect(ours.toSorted()).toEqual(listed(theirs).sort());
    expect(ours).toEqual(listed(visible));
  });

  test('is what testing every point gives, however the survey is tiled or cached', async () => {
    const clouds = [whole.open(), quartered.open(), whole.open(new TileReader({ cacheBytes: 1 }))];
    const property = fc.asyncProperty(
      cables,
      radius,
      fc.boolean(),
      async (catenaries, reach, vegOnly) => {
        const region = regionNearCables(catenaries, reach);
        const target = cablesTarget(catenaries);
        const expected = visible.filter(inside(region)).filter((point) => !vegOnly || isVeg(point));
        const least = (score) =>
          expected.reduce(
            (best, point) => (score(point) < score(best) ? point : best),
            expected[0],
          );
        const placeOf = (point) => (point ? { x: point.x, y: point.y, z: point.z } : null);
        for (const cloud of clouds) {
          const selection = await cloud.select(region, { types: vegOnly ? ['veg'] : [] });
          expect((await selection.nearest(target))?.point ?? null).toEqual(
            placeOf(least(({ x, y, z }) => target.distanceTo(x, y, z))),
          );
          expect(await selection.highest()).toEqual(placeOf(least(({ z }) => -z)));
          expect(await selection.count()).toBe(expected.length);
          expect(await selection.bounds()).toEqual(
            expected.length > 0 ? boxAround(expected) : null,
          );
          expect((await pointsOf(selection)).join()).toBe(listed(expected).join());
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test('combines, intersects, excludes and filters exactly', async () => {
    const cloud = quartered.open();
    const property = fc.asyncProperty(cables, cables, radius, async (first, second, reach) => {
      const [one, other] = [regionNearCables(first, reach), regionNearCables(second, 20)];
      const [a, b] = [await cloud.select(one), await cloud.select(other, { types: ['veg'] })];
      const [inA, inB] = [inside(one), (point) => isVeg(point) && inside(other)(point)];
      const high = a.filter(({ z }) => Uint8Array.from(z, (height) => height > 25));
      const cases = [
        [a.union(b), (point) => inA(point) || inB(point)],
        [a.intersect(b), (point) => inA(point) && inB(point)],
        [a.exclude(b), (point) => inA(point) && !inB(point)],
        [b.exclude(a), (point) => inB(point) && !inA(point)],
        [b.union(a).exclude(high), (point) => (inA(point) ? point.z <= 25 : inB(point))],
      ];
      for (const [selection, holds] of cases) {
        const expected = visible.filter(holds);
        expect(await selection.count()).toBe(expected.length);
        expect((await pointsOf(selection)).join()).toBe(listed(expected).join());
        expect((await selection.lowest())?.z ?? Infinity).toBe(
          Math.min(...expected.map(({ z }) => z)),
        );
      }
    });
    await fc.assert(property, { seed: 2, numRuns: 10 });
  });

  test('comes in batches of bounded size, in the same order', async () => {
    const batches = [];
    for await (const batch of (await quartered.open().select(everything)).batches({ size: 3000 }))
      batches.push(rowsOf(batch));
    expect(Math.max(...batches.map(({ length }) => length))).toBeLessThanOrEqual(3000);
    expect(listed(batches.flat()).join()).toBe(listed(visible).join());
  });

  test('gives GPS times on request', async () => {
    const { gpsTime } = await (await whole.open().select(everything)).points({ gpsTime: true });
    expect([...gpsTime]).toEqual(visible.map((point) => point.gpsTime));
  });

  test('breaks ties by x, then y, then z', async () => {
    const flat = grid([0, 0, 40, 40], 1, () => ({ z: 5, classification: 5 }));
    const { open } = await catalogOf({
      a: {
        files: await writeTiles(scratchFolder(), flat.reverse(), { tileSize: 21, nodePoints: 50 }),
      },
    });
    const selection = await open().select(regionOfBox(boxAt(3, 7, 40, 40)));
    expect(await selection.highest()).toEqual({ x: EAST + 3, y: NORTH + 7, z: 5 });
    const between = targetOf([{ kind: 'point', point: { x: EAST + 20.5, y: NORTH + 20.5, z: 9 } }]);
    expect((await selection.nearest(between)).point).toEqual({ x: EAST + 20, y: NORTH + 20, z: 5 });
  });

  test('keeps both of two points in one place', async () => {
    const twin = { x: EAST, y: NORTH, z: 1, classification: 5 };
    const { open } = await catalogOf({
      a: { files: await writeTiles(scratchFolder(), Array(700).fill(twin)) },
    });
    const selection = await open().select(everything);
    expect(await selection.union(selection).count()).toBe(700);
  });
});

describe('reading', () => {
  test('picks nodes by the shape in 3D, and decodes each once', async () => {
    const cloud = whole.open();
    const { stats } = cloud.reader;
    const { nodes } = await cloud.reader.open(whole.tiles[0]);
    const region = regionNearCables(wire, 5);
    await Promise.all([1, 2, 3].map(async () => (await cloud.select(region)).count()));
    expect(stats.nodesDecoded).toBe(nodes.filter(({ box }) => region.meets(box)).length);
    const { minX, minY, maxX, maxY } = region.bounds;
    const under = nodes.filter(({ box }) =>
      regionOfBox({ minX, minY, maxX, maxY, minZ: -99, maxZ: 99 }).meets(box),
    );
    expect(stats.nodesDecoded).toBeLessThan(under.length);
  });

  test('finds the nearest point of a wide selection in few of its nodes', async () => {
    const cloud = whole.open();
    const selection = await cloud.select(regionNearCables(wire, 30), { types: ['veg'] });
    await selection.nearest(cablesTarget(wire));
    const forNearest = cloud.reader.stats.nodesDecoded;
    await selection.count();
    expect(forNearest).toBeLessThan(cloud.reader.stats.nodesDecoded / 2);
  });

  test('tests each point once for its count, bounds, points and top, and finds the same', async () => {
    const region = regionNearCables(wire, 12);
    const ask = (selection) =>
      Promise.all([
        selection.bounds(),
        selection.points(),
        selection.highest(),
        selection.lowest(),
      ]);
    const afresh = await ask(await whole.open().select(region));
    const contains = vi.spyOn(region, 'contains');
    const selection = await whole.open().select(region);
    expect(await selection.count()).toBeGreaterThan(100);
    const tested = contains.mock.calls.length;
    const again = await ask(selection);
    expect(contains.mock.calls.length).toBe(tested);
    expect(again).toEqual(afresh);
  });

  test('merges the ranges of neighbouring nodes', async () => {
    const cloud = quartered.open();
    await (await cloud.select(everything)).count();
    expect(cloud.reader.stats.requests).toBeLessThan(cloud.reader.stats.nodesDecoded / 2);
  });

  test('leaves the later layers of a chunk unread', async () => {
    const coloured = written.map((point, at) => ({
      ...point,
      red: (at * 7919) % 65536,
      green: (at * at) % 65536,
      blue: at,
    }));
    const { open, tiles } = await catalogOf({
      a: { files: await writeTiles(scratchFolder(), coloured, { nodePoints: 10_000 }) },
    });
    const cloud = open();
    expect(await (await cloud.select(everything)).count()).toBe(visible.length);
    expect(cloud.reader.stats.bytes).toBeLessThan(0.75 * tiles[0].size);
  });

  test('does not decode a node again to learn that it lacks a class', async () => {
    const cloud = whole.open(new TileReader({ cacheBytes: 2 ** 20 }));
    await (await cloud.select(everything)).count();
    await (await cloud.select(everything)).count();
    const { nodesDecoded } = cloud.reader.stats;
    expect(await (await cloud.select(everything, { types: ['water'] })).count()).toBe(0);
    expect(cloud.reader.stats.nodesDecoded).toBe(nodesDecoded);
  });

  test('asks the catalog even when every node is cached', async () => {
    const reader = new TileReader();
    await whole.open(reader).terrain.heightAt(EAST + 50, NORTH + 50);
    const [before, decoded] = [whole.asked.length, reader.stats.nodesDecoded];
    await whole.open(reader).terrain.heightAt(EAST + 50, NORTH + 50);
    expect(reader.stats.nodesDecoded).toBe(decoded);
    expect(whole.asked.length).toBeGreaterThan(before);
  });
});

describe('a coarse selection', () => {
  test('holds the exact one and nothing beyond its tolerance, whatever the tiling', async () => {
    const clouds = [whole.open(), quartered.open()];
    const property = fc.asyncProperty(
      cables,
      radius,
      fc.integer({ min: 0, max: 9 }),
      async (catenaries, reach, level) => {
        const [exact, tolerance] = [regionNearCables(catenaries, reach), 256 / 2 ** level];
        const [rough, retiled] = await Promise.all(
          clouds.map((cloud) => cloud.select(coarseRegion(exact, tolerance))),
        );
        expect(await rough.within(exact).count()).toBe(visible.filter(inside(exact)).length);
        expect(
          rowsOf(await rough.points()).every(
            inside(regionNearCables(catenaries, reach + tolerance)),
          ),
        ).toBe(true);
        expect((await pointsOf(retiled)).join()).toBe((await pointsOf(rough)).join());
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 20 });
  });

  test('makes far fewer tests in dense points', async () => {
    const { open } = await catalogOf({
      a: { files: await writeTiles(scratchFolder(), woodland(60_000, 24), { nodePoints: 20_000 }) },
    });
    const ball = regionWithin(
      [{ kind: 'point', point: { x: EAST + 12, y: NORTH + 12, z: 22 } }],
      9,
    );
    const testsFor = async (wrap) => {
      let tests = 0;
      const counted =
        (name) =>
        (...args) => (tests++, ball[name](...args));
      const region = {
        bounds: ball.bounds,
        meets: counted('meets'),
        encloses: counted('encloses'),
        contains: counted('contains'),
      };
      await (await open().select(wrap(region))).count();
      return tests;
    };
    expect(await testsFor((region) => coarseRegion(region, 8))).toBeLessThan(
      (await testsFor((region) => region)) / 4,
    );
  });
});

describe.skipIf(!hasSharedData)('on real tiles', () => {
  test.each([
    ['village/lidar/77055_627755.copc.laz', 2154],
    ['formats/copc/simple_with_page.copc.laz', 2991],
    ['formats/copc/ellipsoid.copc.laz', 3857],
  ])('picking the nodes of %s never loses a point', async (file, code) => {
    const path = sharedPath('data', file);
    const { open, tiles } = await catalogOf({ a: { files: path } }, code);
    const { vertical } = tiles[0].transform;
    const points = (await readWithCopcJs(path)).map(({ x, y, z }) => ({ x, y, z: z * vertical }));
    const cloud = open();
    const property = fc.asyncProperty(
      fc.nat(points.length - 1),
      fc.integer({ min: 1, max: 30 }),
      async (at, share) => {
        const reach = ((tiles[0].box.maxX - tiles[0].box.minX) * share) / 100 + 0.000123;
        const centre = points[at];
        const selection = await cloud.select(
          regionWithin([{ kind: 'point', point: centre }], reach),
        );
        const near = points.filter(
          ({ x, y, z }) => Math.hypot(x - centre.x, y - centre.y, z - centre.z) <= reach,
        );
        expect(await selection.count()).toBe(near.length);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 20 });
  });
});
