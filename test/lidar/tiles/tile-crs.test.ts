import { join } from 'node:path';
import proj4 from 'proj4';
import { expect, test } from 'vitest';
import { regionOfBox } from '../../../lib/lidar/cloud/box-region.ts';
import { catalogOf, rowsOf, woodland } from '../../support/clouds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { writeTile } from '../../support/tiles.ts';

const US_FOOT = 1200 / 3937;
const truth = woodland(3000).map(({ x, y, z }) => ({
  x: x + 150_000,
  y: y - 380_000,
  z,
  classification: 5,
}));
const around = regionOfBox({
  minX: 300_020,
  minY: 70_020,
  minZ: 15,
  maxX: 300_080,
  maxY: 70_080,
  maxZ: 30,
});

/** Writes the same points in another system, and gives how far any comes back from its place. */
async function worstError({ convert, project, dataset = {}, ...tile }) {
  const path = await writeTile(
    join(scratchFolder(), 'a.laz'),
    truth.map((point) => ({ ...point, ...convert(point) })),
    { nodePoints: 100, ...tile },
  );
  const { open, tiles } = await catalogOf({ a: { files: path, ...dataset } }, project);
  const found = rowsOf(await (await open().select(around)).points());
  const expected = truth.filter(({ x, y, z }) => around.contains(x, y, z));
  expect(found).toHaveLength(expected.length);
  const gaps = expected.map(({ x, y, z }) =>
    Math.min(...found.map((point) => Math.hypot(point.x - x, point.y - y, point.z - z))),
  );
  return { error: Math.max(...gaps), warnings: tiles[0].warnings };
}

const inUnits =
  (across, up) =>
  ({ x, y, z }) => ({ x: x / across, y: y / across, z: z / up });

test.each([
  ['US survey feet', 'EPSG:2263', 'EPSG:2263', inUnits(US_FOOT, US_FOOT)],
  [
    'US survey feet, in a project in metres',
    'EPSG:2263+6360',
    'EPSG:32118',
    inUnits(US_FOOT, US_FOOT),
  ],
  ['feet across and metres up', 'EPSG:2263+5703', 'EPSG:2263', inUnits(US_FOOT, 1)],
  ['international feet', 'EPSG:2992', 'EPSG:2992', inUnits(0.3048, 0.3048)],
])('a tile in %s is read in metres', async (_, crs, project, convert) => {
  const { error, warnings } = await worstError({ crs, project, convert });
  expect(error).toBeLessThan(0.001);
  expect(warnings).toEqual([]);
});

test('a tile that is silent about heights has them as its dataset says', async () => {
  const tile = { crs: 'EPSG:2263', project: 'EPSG:32118', convert: inUnits(US_FOOT, 1) };
  const { error } = await worstError({ ...tile, dataset: { crs: 'EPSG:2263+5703' } });
  expect(error).toBeLessThan(0.001);
});

test('heights with no unit, in degrees, are a warning in a project in feet', async () => {
  const points = [{ x: -74, y: 40.7, z: 30, classification: 2 }];
  const files = await writeTile(join(scratchFolder(), 'a.laz'), points, { crs: 'EPSG:4269' });
  const { tiles } = await catalogOf({ a: { files } }, 'EPSG:2263');
  expect(tiles[0].warnings).toEqual([expect.stringContaining('taken to be in metres')]);
});

const UTM_31 = '+proj=utm +zone=31 +datum=WGS84';
const projectedTo =
  (target) =>
  ({ x, y }) =>
    proj4(UTM_31, target, { x, y });

test('a tile in the next UTM zone is reprojected', async () => {
  const convert = projectedTo('+proj=utm +zone=30 +datum=WGS84');
  expect(
    (await worstError({ crs: 'EPSG:32630', project: 'EPSG:32631', convert })).error,
  ).toBeLessThan(0.001);
});

test('a tile in degrees is reprojected', async () => {
  const tile = { crs: 'EPSG:4326', scale: [1e-8, 1e-8, 0.001], convert: projectedTo('EPSG:4326') };
  expect((await worstError({ ...tile, project: 'EPSG:32631' })).error).toBeLessThan(0.001);
});

test("a tile without a CRS takes its dataset's, else the project's with a warning", async () => {
  const told = await worstError({
    project: 'EPSG:32118',
    dataset: { crs: 2263 },
    convert: inUnits(US_FOOT, US_FOOT),
  });
  expect(told).toEqual({ error: expect.closeTo(0, 2), warnings: [] });
  const untold = await worstError({ project: 'EPSG:32118', convert: inUnits(1, 1) });
  expect(untold).toEqual({
    error: expect.closeTo(0, 5),
    warnings: [expect.stringContaining('declare no CRS')],
  });
});

test("a tile's own CRS outranks its dataset's", async () => {
  const { error } = await worstError({
    crs: 'EPSG:32118',
    project: 'EPSG:32118',
    dataset: { crs: 2263 },
    convert: inUnits(1, 1),
  });
  expect(error).toBeLessThan(1e-6);
});

test('another vertical datum is a warning', async () => {
  const { warnings } = await worstError({
    crs: 'EPSG:32118+7968',
    project: 'EPSG:32118+5703',
    convert: inUnits(1, 1),
  });
  expect(warnings).toEqual([expect.stringMatching(/^LiDAR dataset "a": .*height/i)]);
});

test('a CRS that cannot be understood makes the tile unreadable, and is not guessed', async () => {
  const files = await writeTile(join(scratchFolder(), 'a.laz'), truth, {
    crs: 'PROJCS["Site grid"',
  });
  const { tiles } = await catalogOf({ a: { files } });
  expect(tiles[0]).toMatchObject({
    status: 'unreadable',
    cause: expect.stringMatching(/a\.laz: its CRS cannot be used.*`crs`/),
  });
  expect(tiles[0].box).toBeUndefined();
});
