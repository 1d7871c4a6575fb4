import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { refuseIfTooLargeForLambda } from '../../../lib/lidar/ingest/limits.ts';
import { openLas } from '../../../lib/lidar/las/las-file.ts';
import { wayleave } from '../../support/cli.ts';
import { openWithCopcJs } from '../../support/laz-perf.ts';
import { plainLas } from '../../support/plain-las.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { randomNumbers, surveyPoints } from '../../support/survey.ts';
import { convert, pointsOf, sourceOf } from './converted.ts';

function randomPoints(format) {
  const random = randomNumbers(format);
  const below = (limit) => Math.floor(random() * limit);
  const isModern = format >= 6;
  return Array.from({ length: 400 }, (_, at) => ({
    ...{ x: 1000 + at, y: 2000 + below(400), z: below(50), intensity: below(65536) },
    returnNumber: 1 + below(isModern ? 15 : 7),
    numberOfReturns: 1 + below(isModern ? 15 : 7),
    classification: below(isModern ? 256 : 32),
    ...{ synthetic: below(2), keyPoint: below(2), withheld: below(2) },
    ...{ scanDirection: below(2), edge: below(2), userData: below(256) },
    scannerChannel: isModern ? below(4) : 0,
    scanAngle: 3 * (below(60) - 30),
    pointSourceId: below(65536),
    gpsTime: [0, 2].includes(format) ? 0 : random() * 1e9,
    ...([2, 3, 5, 7, 8, 10].includes(format) && {
      ...{ red: below(65536), green: below(65536), blue: below(65536) },
    }),
    ...([8, 10].includes(format) && { nir: below(65536) }),
    extra: [below(256)],
  }));
}

const AS_COPC_JS_CALLS_THEM = {
  edge: 'EdgeOfFlightLine',
  scanDirection: 'ScanDirectionFlag',
  nir: 'Infrared',
};

test.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10])(
  'keeps every attribute of format %i',
  async (format) => {
    const points = randomPoints(format);
    const described = Buffer.alloc(192).fill(1, 2, 3);
    described.write('Extra', 4);
    const vlrs = [{ userId: 'LASF_Spec', recordId: 4, data: described }];
    const minorVersion = format < 4 ? 2 : 4;
    const { file } = await convert(plainLas(points, { format, minorVersion, extraBytes: 1, vlrs }));
    const renamed = points.map((point) =>
      Object.fromEntries(
        Object.entries(point).map(([name, value]) => [
          AS_COPC_JS_CALLS_THEM[name] ?? name[0].toUpperCase() + name.slice(1),
          expect.closeTo(Number(value), 6),
        ]),
      ),
    );
    expect((await pointsOf(file)).sort((a, b) => a.X - b.X)).toMatchObject(renamed);
  },
);

test('spilling to disk changes no byte, and leaves no file behind', async () => {
  const las = plainLas([...surveyPoints(60_000)], { format: 7 });
  const scratch = scratchFolder();
  const spilled = await convert(las, { nodePoints: 2000, memoryBytes: 200_000, scratch });
  expect(spilled.file.equals((await convert(las, { nodePoints: 2000 })).file)).toBe(true);
  expect((await openWithCopcJs(spilled.file)).nodes.length).toBeGreaterThan(30);
  expect(readdirSync(scratch)).toEqual([]);
});

test('keeps any number of points that lie in one place', async () => {
  const points = Array(5000).fill({ x: 1, y: 2, z: 3 });
  const { file } = await convert(plainLas(points), { nodePoints: 100 });
  expect(await pointsOf(file, ['X'])).toHaveLength(5000);
});

test('a Lambda refuses a tile past its limit, and says what to do', async () => {
  const { header } = await openLas(sourceOf(plainLas([])));
  const ask = (pointCount) => () => refuseIfTooLargeForLambda('a.las', { ...header, pointCount });
  expect(ask(150_000_000)).not.toThrow();
  expect(ask(150_000_001)).toThrow(/a\.las.*wayleave ingest/);
});

test('the command converts what it can, names what it cannot, and spares the originals', async () => {
  const cwd = scratchFolder();
  const las = plainLas(randomPoints(1), { format: 1, extraBytes: 1 });
  writeFileSync(join(cwd, 'good.las'), las);
  writeFileSync(join(cwd, 'short.las'), las.subarray(0, 1000));
  const args = ['ingest', 'short.las', 'good.las', 'absent.laz', '--out', 'copc'];
  const { code, stdout, stderr } = await wayleave(args, { cwd });
  expect([code, readdirSync(join(cwd, 'copc'))]).toEqual([1, ['good.copc.laz']]);
  expect(stdout).toMatch(/good\.copc\.laz: 400 points/);
  for (const line of [/short\.las: .*truncated/, /absent\.laz/, /good\.las: it declares no CRS/]) {
    expect(stderr).toMatch(line);
  }
  expect(readFileSync(join(cwd, 'good.las')).equals(las)).toBe(true);

  await wayleave(['ingest', 'good.las', '--out', 'copc', '--crs', 'EPSG:28992'], { cwd });
  expect((await openWithCopcJs(join(cwd, 'copc/good.copc.laz'))).copc.wkt).toMatch(/RD.New/);
});
