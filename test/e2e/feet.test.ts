import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { pointsOf } from '../lidar/ingest/converted.ts';
import { readCsv } from '../support/csv.ts';
import { sceneOf } from '../support/scene.ts';
import { hasSharedData, sharedPath } from '../support/shared-data.ts';
import { writeLas } from '../support/tiles.ts';

const village = (...parts) => sharedPath('data/village', ...parts);
const text = (file) => readFileSync(village(file), 'utf8');
const LENGTHS = ['x', 'y', 'ground_z', 'height', 'offset1', 'offset2', 'z1', 'z2', 'sag'];

/** The village moved to Long Island, with every number in a unit of this many metres. */
async function rowsIn(crs, unit) {
  const moved = { x: -470_000, y: -6_217_000 };
  const convert = (value, name) => (Number(value) + (moved[name] ?? 0)) / unit;
  const table = (name) =>
    readCsv(text(`${name}.csv`)).map((row) => {
      const lengths = LENGTHS.filter((key) => row[key]).map((key) => [key, convert(row[key], key)]);
      return { ...row, ...Object.fromEntries(lengths) };
    });
  const scene = await sceneOf({
    ...Object.fromEntries(['poles', 'spans', 'wires'].map((name) => [name, table(name)])),
    project: { ...parse(text('wayleave.yaml')), crs, lidar: { ign: { files: 'lidar/*.las' } } },
  });
  for (const tile of readdirSync(village('lidar'))) {
    const points = await pointsOf(village('lidar', tile), ['X', 'Y', 'Z', 'Classification']);
    const converted = points.map(({ X, Y, Z, Classification: classification }) => {
      return { x: convert(X, 'x'), y: convert(Y, 'y'), z: convert(Z, 'z'), classification };
    });
    await writeLas(scene.path('lidar', `${tile}.las`), converted, { crs });
  }
  await scene.run();
  return scene.rows('clearance');
}

describe.skipIf(!hasSharedData)('a scene in US survey feet', () => {
  test('gives the distances that it gives in metres, within 5 mm', async () => {
    const [metres, feet] = [await rowsIn('EPSG:32118', 1), await rowsIn('EPSG:2263', 1200 / 3937)];
    expect(feet).toHaveLength(5);
    for (const [at, row] of feet.entries()) {
      for (const column of ['distance', 'horizontal', 'vertical', 'ground', 'top']) {
        expect(parseFloat(row[column])).toBeCloseTo(parseFloat(metres[at][column]), 2);
      }
    }
  });
});
