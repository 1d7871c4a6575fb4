import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { embeddedYard } from './embedded-yard.ts';

async function correct(yard, step, failedFile, from, to) {
  yard.write('fixed.csv', yard.text(failedFile).replaceAll(from, to));
  return (await yard.load(step, { only: ['fix'], input: 'fixed.csv' })).steps[0];
}

test('corrected rows are read as the original was: its marks, its mapping and its text', async () => {
  const text =
    'Export\nof poles\nNR|Höhe|cost|ground_z|note\nP1|12,5|3,5|0|a\nQ2|11,25|1,250|-1,5|=a;"b"\n';
  const yard = await embeddedYard({ files: { 'in.csv': Buffer.from(text, 'latin1') } });
  const from = { file: 'in.csv', delimiter: '|', header_row: 3, encoding: 'windows-1252' };
  const step = { name: 'fix', update: 'Poles', from, mapping: { id: 'NR', height: 'Höhe' } };
  const { failedFile } = (await yard.load(step)).steps[0];
  expect(yard.csv(failedFile, ';')).toMatchObject([{ _row: '5', _error: 'Poles has no "Q2".' }]);

  expect((await correct(yard, step, failedFile, 'Q2', 'P2')).rows).toEqual({ updated: 1 });
  const { x: _x, y: _y, tag: _tag, ...loaded } = (await yard.all('Poles')).P2;
  expect(loaded).toEqual({ id: 'P2', height: 11.25, cost: 1.25, ground_z: -1.5, note: '=a;"b"' });
});

test('a row with too many cells keeps them, and fails until it is corrected', async () => {
  const yard = await embeddedYard({ files: { 'in.csv': 'id,height,tag\nP1,12,5,A\nP2,9,B\n' } });
  const step = { name: 'fix', update: 'Poles', from: 'in.csv' };
  const { failedFile } = (await yard.load(step)).steps[0];
  expect((await correct(yard, step, failedFile, 'P1', 'P1')).rows).toEqual({ failed: 1 });
  await correct(yard, step, failedFile, '12,5', '12.5');
  expect((await yard.all('Poles')).P1).toMatchObject({ height: 12.5, tag: 'A' });
});

test("a layer's failed point keeps its place and its coordinate system", async () => {
  const features = ['9', 'tall'].map((height, at) => ({
    type: 'Feature',
    properties: { id: `N${at}`, height },
    geometry: { type: 'Point', coordinates: [5.38720621, 52.1551744] },
  }));
  const files = { 'in.geojson': JSON.stringify({ type: 'FeatureCollection', features }) };
  const yard = await embeddedYard({ files });
  const step = { name: 'fix', insert: 'Poles', from: 'in.geojson' };
  await correct(yard, step, (await yard.load(step)).steps[0].failedFile, 'tall', '9');
  const { N0, N1 } = await yard.all('Poles');
  expect(N1).toEqual({ ...N0, id: 'N1' });
  // The origin of the Dutch grid, at Amersfoort.
  expect(Math.hypot(N1.x - 155_000, N1.y - 463_000)).toBeLessThan(1);
});

test("a statement's failed rows load by an update step", async () => {
  const yard = await embeddedYard();
  const { steps } = await yard.load({ sql_update: `update Poles set height = "value * 40"` });
  expect(steps[0].rows).toEqual({ updated: 2, failed: 2 });
  const step = {
    name: 'fix',
    update: 'Poles',
    from: 'other.csv',
    mapping: { height: { formula: '52m' } },
  };
  await yard.load(step, { input: steps[0].failedFile });
  expect(Object.values(await yard.all('Poles')).map(({ height }) => height)).toEqual([
    440, 480, 52, 52,
  ]);
});

test('record errors stop the dataload only where that is asked for', async () => {
  const yard = await embeddedYard({ files: { 'in.csv': 'id,height\nP1,20\nP9,20\n' } });
  const steps = (fail_on_record_errors) => [
    { update: 'Poles', from: 'in.csv', fail_on_record_errors },
    { export: 'SELECT id FROM Poles', to: 'out.csv' },
  ];
  const strict = await yard.load(steps(true));
  expect(strict.cause).toBe('Step "1-update" failed: 1 row had errors.');
  expect(strict.steps.map(({ status }) => status)).toEqual(['failed', 'not run']);
  expect(yard.csv(strict.steps[0].failedFile)).toHaveLength(1);
  expect(readdirSync(yard.folder)).not.toContain('out.csv');
  expect(await yard.load(steps(false))).toMatchObject({ status: 'succeeded', job: 1 });
});

test('a file that breaks off changes nothing', async () => {
  const rows = `id,height\n${'P1,20\n'.repeat(30)}P2,"20\n`;
  const yard = await embeddedYard({ files: { 'in.csv': rows } });
  const { cause } = await yard.load({ update: 'Poles', from: 'in.csv' });
  expect(cause).toMatch(/in.csv:32: A quote opens here/);
  expect((await yard.all('Poles')).P1.height).toBe(11);
});
