import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Copc } from 'copc';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WayleaveError } from '../../../lib/errors.ts';
import { regionOfBox } from '../../../lib/lidar/cloud/box-region.ts';
import { coverageOf } from '../../../lib/lidar/cloud/coverage.ts';
import { copcFromPoints } from '../../../lib/lidar/ingest/write-points.ts';
import { TileChangedError } from '../../../lib/lidar/source/tile-source.ts';
import { boxAt, catalogOf, CRS, EAST, NORTH, woodland } from '../../support/clouds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { writeLas } from '../../support/tiles.ts';

const points = woodland(40_000).filter(({ withheld }) => !withheld);
const west = copcFromPoints(woodland(500).map((point) => ({ ...point, x: point.x - 200 })));
const good = copcFromPoints(points, { nodePoints: 1500, pageDepth: 2 });
const copc = await Copc.create(async (start, end) => good.subarray(start, end));
const rootPage = copc.info.rootHierarchyPage.pageOffset;
const [here, elsewhere] = [
  regionOfBox(boxAt(-5, -5, 105, 105)),
  regionOfBox(boxAt(-180, 20, -120, 80)),
];
const count = async (cloud, region) => (await cloud.select(region)).count();

/** A good tile, and east of it one that `damage` has changed or replaced. */
async function damaged(damage) {
  const folder = scratchFolder();
  const bytes = Buffer.from(good);
  const replaced = damage(bytes);
  const path = join(folder, 'east.laz');
  writeFileSync(join(folder, 'west.laz'), west);
  writeFileSync(path, replaced instanceof Uint8Array ? replaced : bytes);
  return { path, ...(await catalogOf({ a: { files: folder, crs: CRS } })) };
}

describe('a bad tile is an error that names it, on what needs it and nothing else', () => {
  test.each([
    ['cut short', (bytes) => bytes.subarray(0, bytes.length >> 1), /truncated/],
    ['cut in its hierarchy', (bytes) => bytes.subarray(0, -40), /truncated/],
    ['empty', () => new Uint8Array(), /extent is unknown/],
    ['a web page', () => Buffer.from('<html>Not found</html>'.repeat(99)), /extent is unknown/],
    ['without a scale', (bytes) => bytes.writeDoubleLE(0, 131), /scale/],
    [
      'with a blank hierarchy',
      (bytes) => bytes.fill(0, rootPage, rootPage + 64),
      /lists \d+ of its/,
    ],
    [
      'with a node past its end',
      (bytes) => bytes.writeUInt32LE(2 ** 30, rootPage + 16),
      /cut short/,
    ],
    [
      'with a node outside the octree',
      (bytes) => bytes.writeInt32LE(9, rootPage + 4),
      /outside the octree/,
    ],
    ['with a vast node', (bytes) => bytes.writeInt32LE(2 ** 31 - 1, rootPage + 28), /claims more/],
    [
      'with a blank stretch',
      (bytes) => bytes.fill(0, bytes.length - 90_000, bytes.length - 50_000),
      /node \d+-\d+-\d+-\d+/,
    ],
  ])('%s', async (_, damage, cause) => {
    const { open, path } = await damaged(damage);
    const error = await count(open(), here).catch((error) => error);
    expect(error).toBeInstanceOf(WayleaveError);
    expect(error.message).toMatch(cause);
    expect(error.message).toContain(path);
    expect(await count(open(), elsewhere)).toBeGreaterThan(0);
  });

  test('and so it is for coverage and terrain', async () => {
    const { open } = await damaged((bytes) => bytes.subarray(0, 5000));
    const point = { x: EAST + 50, y: NORTH + 50 };
    await expect(coverageOf(open(), [{ kind: 'point', point }])).rejects.toThrow('east.laz');
    await expect(open().terrain.heightAt(point.x, point.y)).rejects.toThrow('east.laz');
  });

  test('a tile with a header spoils only its own box; one without, all that is unsurveyed', async () => {
    const far = regionOfBox(boxAt(900, 900, 910, 910));
    expect(await count((await damaged((bytes) => bytes.subarray(0, 5000))).open(), far)).toBe(0);
    await expect(
      count((await damaged((bytes) => bytes.subarray(0, 50))).open(), far),
    ).rejects.toThrow('east.laz');
  });
});

test('a changed byte among the positions never passes for other points', async () => {
  const { nodes } = await Copc.loadHierarchyPage(
    async (start, end) => good.subarray(start, end),
    copc.info.rootHierarchyPage,
  );
  const { pointDataOffset, pointDataLength } = nodes['1-1-1-0'];
  const property = fc.asyncProperty(
    fc.integer({ min: 80, max: pointDataLength >> 2 }),
    async (at) => {
      const { open } = await damaged((bytes) => (bytes[pointDataOffset + at] ^= 0x5a));
      await expect(count(open(), here)).rejects.toThrow(
        /east\.laz: the file is corrupt: node 1-1-1-0/,
      );
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 10 });
});

test.each([
  ['zero', (bytes) => bytes.fill(0, 179, 227)],
  ['not numbers', (bytes) => bytes.fill(255, 179, 227)],
  ['too narrow', (bytes) => bytes.writeDoubleLE(EAST + 90, 179)],
  ['too low', (bytes) => bytes.writeDoubleLE(11, 211)],
])('header bounds that are %s lose no point', async (_, damage) => {
  const { open, tiles } = await damaged(damage);
  expect(await count(open(), here)).toBe(points.length);
  expect(tiles[0].box.maxX).toBeCloseTo(EAST + 100, 1);
});

test('a hierarchy page that points at itself is read once', async () => {
  const { open } = await damaged((bytes) => {
    const entries = Array.from(
      { length: copc.info.rootHierarchyPage.pageLength / 32 },
      (_, at) => rootPage + 32 * at,
    );
    const link = entries.find((entry) => bytes.readInt32LE(entry + 28) === -1);
    bytes.writeUInt32LE(rootPage, link + 16);
  });
  await expect(count(open(), here)).rejects.toThrow(/lists \d+ of its/);
});

test.each([
  ['replaced', (path) => writeFileSync(path, west)],
  ['removed', (path) => rmSync(path)],
])('a tile that is %s during a run stops it', async (_, change) => {
  const { open, path } = await damaged(() => {});
  const selection = await open().select(here);
  change(path);
  await expect(selection.count()).rejects.toThrow(TileChangedError);
  await expect(selection.highest()).rejects.toThrow(TileChangedError);
});

test('plain LAS is told apart, and is never read as empty', async () => {
  const { open, tiles } = await catalogOf({
    a: { files: await writeLas(join(scratchFolder(), 'a.las'), points.slice(0, 9)) },
  });
  expect(tiles[0].status).toBe('plain');
  await expect(count(open(), here)).rejects.toThrow('wayleave ingest');
});

test('a tile without points is readable, and has no box', async () => {
  const { open, tiles } = await damaged(() => copcFromPoints([]));
  expect(tiles[0]).toMatchObject({ status: 'readable', pointCount: 0 });
  expect(tiles[0].box).toBeUndefined();
  expect(await count(open(), here)).toBe(0);
});
