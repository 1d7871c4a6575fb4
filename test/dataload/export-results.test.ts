import { expect, test } from 'vitest';
import { parseDataload } from '../../lib/dataload/definition/dataload.ts';
import { localFiles } from '../../lib/dataload/files.ts';
import { load } from '../../lib/dataload/load.ts';
import { loadProject } from '../../lib/project/project.ts';
import { readCsv } from '../support/csv.ts';
import { sceneOf } from '../support/scene.ts';
import { embeddedYard } from './embedded-yard.ts';
import { polesOf, range } from './yard.ts';

test("an earlier run's cells become one file, and no mapping hides missing LiDAR", async () => {
  const poles = polesOf(30);
  // Ground under the first poles only.
  const points = range(900).map((n) => ({
    x: 150_035 + (n % 30),
    y: 449_985 + Math.floor(n / 30),
    z: 0,
    classification: 2,
  }));
  const columns = { tall: 'height', near: 'len(get_points("near", location, 3m))' };
  const project = { reports: { all: { source: 'Poles', columns } } };
  const scene = await sceneOf({
    poles: poles.map((p) => ({ ...p, ground_z: 0 })),
    points,
    project,
  });
  const workspace = { project: await loadProject(scene.folder), store: await scene.store() };
  const run = (...steps) => {
    const dataload = parseDataload({ file: 'load.yaml', text: JSON.stringify({ steps }) });
    return load(workspace, dataload, localFiles(scene.folder));
  };
  expect((await scene.run()).cells.total).toBeGreaterThan(2);
  const first = scene.rows('all');
  await run({ sql_update: 'UPDATE Poles SET height = 20m' });
  await scene.run();

  const only = { mapping: { id: 'id', tall: 'tall' }, other_columns: 'skip' };
  const { cause } = await run(
    { export_results: { report: 'ALL', run: 1 }, to: 'out/then.csv', ...only },
    { export_results: { report: 'all' }, to: 'out/now.csv', ...only },
    { export: 'SELECT id, tall FROM all', to: 'out/asked.csv' },
    { export_results: { report: 'al' }, to: 'out/none.csv' },
  );
  const kept = (rows) => rows.map(({ id, tall, _coverage }) => ({ id, tall, _coverage }));
  expect(new Set(first.map(({ _coverage }) => _coverage))).toEqual(new Set(['0', '1']));
  expect(scene.rows('then')).toEqual(kept(first));
  expect(scene.rows('now')).toEqual(kept(scene.rows('all')));
  expect(readCsv(scene.csv('asked'))).toEqual(scene.rows('now'));
  expect(cause).toMatch(/No run has published a report "al"/);
});

test("a job's failed rows can be exported until ten newer jobs have run", async () => {
  const yard = await embeddedYard();
  await yard.loadRows({ name: 'in', update: 'Poles' }, 'id,height\nP9,3\n');
  const step = { export_results: { job: 1, step: 'in', rows: 'failed' }, to: 'out.csv' };
  for (const job of range(10).slice(1)) {
    expect(await yard.load(step)).toMatchObject({ job, status: 'succeeded' });
  }
  expect(yard.csv('out.csv')).toEqual([
    { _row: '2', _error: 'Poles has no "P9".', id: 'P9', height: '3' },
  ]);
  expect((await yard.load(step)).cause).toMatch(/job 1 of "load" are no longer kept/);
  expect((await yard.store.blobs.list('dataloads/jobs/load/1/').next()).done).toBe(true);
});
