import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { evaluate } from '../../lib/pipeline/evaluate.ts';
import { merge } from '../../lib/pipeline/merge.ts';
import { plan, workItems } from '../../lib/pipeline/plan.ts';
import { publish } from '../../lib/pipeline/publish.ts';
import { findEdition, readRows } from '../../lib/pipeline/published.ts';
import { startRun } from '../../lib/pipeline/runs.ts';
import { loadProject } from '../../lib/project/project.ts';
import { BINARY, wayleave } from '../support/cli.ts';
import { GAP, square, treeOf, woods } from '../support/woods.ts';

const limits = { itemPoints: 1, cellPoints: 1e9, joinedPoints: 1e9, pointFiles: false };

/** Plans a run now, and gives the function that takes it through the other stages. */
async function planned(scene, store, options = {}) {
  const run = await startRun(store.table, { request: { cellSize: 100 }, trigger: 'command' });
  await plan(store, run, await loadProject(scene.folder), { limits: { ...limits, ...options } });
  const items = await workItems(store.blobs, run.id);
  const finish = async () => {
    for (const item of items) await evaluate(store, item);
    await merge(store, run.id, 'gaps');
    return publish(store, run.id);
  };
  return Object.assign(finish, { items });
}

async function firstCells(store) {
  const cells = [];
  for await (const row of readRows(store.blobs, await findEdition(store.table, 'gaps'))) {
    cells.push(row.cells[0]);
  }
  return cells;
}

const reportOf = (formula) => ({ gaps: { source: 'Spans', columns: { value: formula } } });

test('an edit after planning does not reach the run', async () => {
  const scene = await woods({ count: 2, reports: reportOf('pole1.height') });
  const store = await scene.store();
  const finish = await planned(scene, store);
  scene.write('poles.csv', readFileSync(scene.path('poles.csv'), 'utf8').replaceAll(',14', ',15'));
  const finishNewer = await planned(scene, store);
  await finish();
  expect(await firstCells(store)).toEqual([14, 14]);
  await finishNewer();
  expect(await firstCells(store)).toEqual([15, 15]);
});

test('an older run that finishes last does not replace newer results', async () => {
  const scene = await woods({ count: 2, reports: reportOf('"old"') });
  const store = await scene.store();
  const finishOlder = await planned(scene, store);
  scene.configure({ reports: reportOf('"new"') });
  await scene.run();
  expect((await finishOlder()).warnings).toEqual([expect.stringMatching(/Run 2 is newer/)]);
  expect(await firstCells(store)).toEqual(['new', 'new']);
});

test('stages that run twice give what they gave once', async () => {
  const scene = await woods({ count: 2 });
  const store = await scene.store();
  const finish = await planned(scene, store);
  expect(await finish()).toEqual(await finish());
  expect(await firstCells(store)).toEqual([3.162, 3.606]);
});

test('a cell that is too heavy is split', async () => {
  const scene = await woods({ reports: { gaps: { source: 'Poles' } } });
  const store = await scene.store();
  expect((await planned(scene, store)).items).toHaveLength(4);
  expect((await planned(scene, store, { cellPoints: 1 })).items).toHaveLength(8);
  expect((await planned(scene, store, { itemPoints: 1e9 })).items).toHaveLength(1);
});

test('a tile that is replaced during a run is not read as the old one', async () => {
  const scene = await woods({ count: 2 });
  const { items } = await planned(scene, await scene.store());
  await scene.writeTile('t2', square(1, [treeOf(1), { along: 50, aside: 0, height: 11 }]));
  const anotherWorker = await scene.store();
  await expect(evaluate(anotherWorker, items[1])).rejects.toThrow(/t2\.copc\.laz was replaced/);
});

test.each([
  ['evaluate', 2, 2],
  ['merge', 0, 0],
])('a run killed in %s leaves the last results whole', async (stage, done, left) => {
  const scene = await woods();
  await scene.run();
  const files = () =>
    readdirSync(scene.path('out')).map((name) => readFileSync(scene.path('out', name), 'latin1'));
  const before = files();
  scene.configure({ reports: reportOf(`${GAP} + 1m`) });

  const library = pathToFileURL(join(BINARY, '../index.js'));
  const script = `
    import { loadProject, runProject } from '${library}';
    await runProject(await loadProject('.'), { cellSize: 100, workers: 1, onProgress(at) {
      if (at.stage === '${stage}' && at.done >= ${done}) process.kill(process.pid, 'SIGKILL');
    } });`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], {
    cwd: scene.folder,
  });
  expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
  expect(files()).toEqual(before);
  expect(await firstCells(await scene.store())).toEqual([3.162, 3.606, 4.243, 5]);

  const inProject = { cwd: scene.folder };
  expect((await wayleave(['runs'], inProject)).stdout).toMatch(/^ *2 .* interrupted/m);
  const again = await wayleave(['run', ...(left > 0 ? ['--resume', '2'] : [])], inProject);
  expect(again.code, again.stderr).toBe(0);
  expect(scene.rows('gaps').map(({ value }) => value)).toEqual(['4.162', '4.606', '5.243', '6']);
});
