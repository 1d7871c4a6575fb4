import { Bounds, Key, Las } from 'copc';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { WayleaveError } from '../../../lib/errors.ts';
import { codeOf } from '../../../lib/geometry/crs/crs.ts';
import { resolveCrs } from '../../../lib/geometry/crs/resolve.ts';
import { readRecords } from '../../../lib/lidar/ingest/read-records.ts';
import { declaredCrs } from '../../../lib/lidar/las/declared-crs.ts';
import { openLas } from '../../../lib/lidar/las/las-file.ts';
import { openWithCopcJs } from '../../support/laz-perf.ts';
import { hasSharedData, sharedPath } from '../../support/shared-data.ts';
import { randomNumbers } from '../../support/survey.ts';
import { convert, pointsOf, sourceOf } from './converted.ts';

const read = (file) => readFileSync(sharedPath('data/formats', file));
const lines = hasSharedData ? read('expected.jsonl').toString().trim().split('\n') : [];
const cases = lines.map((line) => JSON.parse(line));

const REFUSED = {
  'las/fullwave.laz': /LAZ with waveform packets \(point format 10\)/,
  'las/simple-laszip-compressor-version-1.2r0.laz': /first LAZ format, as written by LASzip 1\.2r0/,
};

async function recordsOf(bytes) {
  const source = sourceOf(bytes);
  const batches = [];
  for await (const batch of readRecords(source, await openLas(source))) batches.push(batch);
  return Buffer.concat(batches);
}

describe.skipIf(!hasSharedData)('ingest, on public files', () => {
  test.each(cases.filter(({ file }) => !(file in REFUSED)))(
    'keeps the count, classes and mean of $file, each point inside its node',
    async ({ file, points: count, classes, mean }) => {
      const converted = await convert(read(file));
      const { copc } = await openWithCopcJs(converted.file);
      const points = await pointsOf(converted.file, ['X', 'Y', 'Z', 'Classification']);
      expect([converted.pointCount, copc.header.pointCount, points.length]).toEqual([
        count,
        count,
        count,
      ]);
      expect(converted.bytes).toBe(converted.file.length);

      const found = {};
      for (const { Classification: code } of points) found[code] = (found[code] ?? 0) + 1;
      expect(found).toEqual(classes ?? {});
      mean?.forEach((expected, axis) => {
        const sum = points.reduce((total, point) => total + (point['XYZ'[axis]] - expected), 0);
        // The figures have ten significant digits.
        expect(Math.abs(sum / count)).toBeLessThan(1e-9 * Math.max(1, Math.abs(expected)));
      });
      const boxes = {};
      const strays = points.filter(({ key, X, Y, Z }) => {
        const box = (boxes[key] ??= Bounds.stepTo(copc.info.cube, Key.parse(key)));
        return [X, Y, Z].some((value, axis) => value < box[axis] || value > box[axis + 3]);
      });
      expect(strays).toEqual([]);
    },
  );

  test.each(Object.entries(REFUSED))('refuses %s by the cause', async (file, cause) => {
    await expect(convert(read(file))).rejects.toThrow(cause);
  });

  test.each(cases.filter(({ file }) => /^las\/(1_4_w_evlr|test_data_770).*laz$/.test(file)))(
    'decodes every byte of $file as laz-perf does',
    async ({ file }) => {
      const expected = await Las.PointData.decompressFile(read(file));
      expect(Buffer.compare(await recordsOf(read(file)), expected)).toBe(0);
    },
  );

  test.each([
    ['point10.las.laz', 'point10.las'],
    ['point-time.las.laz', 'point-time.las'],
    ['point-color.las.laz', 'point-color.las'],
    ['point-color-time.las.laz', 'point-color-time.las'],
    ['extrabytes.laz', 'extrabytes.las'],
  ])('reads the same records from %s as from %s', async (...files) => {
    const [compressed, plain] = await Promise.all(files.map((f) => recordsOf(read(`las/${f}`))));
    expect(compressed.length).toBeGreaterThan(30_000);
    expect(Buffer.compare(compressed, plain)).toBe(0);
  });

  test.each([
    ['las/1.0_0.las', 'EPSG:26915'],
    ['las/epsg_4326.las', 'EPSG:4326'],
    ['las/utm17.las', 'EPSG:32617'],
    ['las/test_data_77050_627755_LA93_IGN69.laz', 'EPSG:2154'],
    ['copc/test_data_77050_627755_LA93_IGN69_buildings.copc.laz', 'EPSG:2154'],
  ])('carries the CRS of %s over as WKT', async (file, code) => {
    const { copc } = await openWithCopcJs((await convert(read(file))).file);
    expect(codeOf(await resolveCrs(copc.wkt))).toBe(code);
  });

  test('reads a user-defined projection in GeoTIFF keys as the WKT beside it says', async () => {
    const { vlrs } = await openLas(sourceOf(read('las/autzen_trim.laz')));
    const fromWkt = await resolveCrs(await declaredCrs(vlrs));
    const fromKeys = await resolveCrs(await declaredCrs(vlrs.filter((v) => v.recordId !== 2112)));
    const terms = ({ projection }) =>
      projection.replace(/\d+\.\d+/g, (n) => String(+Number(n).toPrecision(9))).split(' ');
    expect(terms(fromKeys).sort()).toEqual(terms(fromWkt).sort());
    expect(fromKeys.metresPerUnit).toBe(0.3048);
  });

  test.each(['las/autzen_trim.laz', 'las/1_4_w_evlr.laz', 'las/point10.las.laz'])(
    'refuses %s when it is cut short or has a hole',
    async (file) => {
      const bytes = read(file);
      const start = bytes.readUInt32LE(96);
      const random = randomNumbers(5);
      for (let tried = 0; tried < 5; tried++) {
        const at = start + 100 + Math.floor(random() * 0.9 * (bytes.length - start - 100));
        await expect(convert(bytes.subarray(0, at))).rejects.toThrow(/^tile.las: .*truncated/);
        const holed = convert(Buffer.from(bytes).fill(0, at, at + 40));
        await expect(holed).rejects.toThrow(WayleaveError);
        await expect(holed).rejects.toThrow(/^tile.las: the chunk at byte \d+ is corrupt/);
      }
    },
  );

  test('takes older LAZ whose header has the wrong bounds, but not the wrong count', async () => {
    const bytes = read('las/point-color-time.las.laz');
    const { pointCount, warnings } = await convert(Buffer.from(bytes).fill(0, 179, 227));
    expect(pointCount).toBe(1065);
    expect(warnings).toEqual([expect.stringMatching(/outside the bounds/)]);
    for (const count of [1000, 1100]) {
      bytes.writeUInt32LE(count, 107);
      await expect(convert(bytes)).rejects.toThrow(`does not end where its ${count} points do`);
    }
  });
});
