import { expect, test } from 'vitest';
import { parseDataload } from '../../lib/dataload/definition/dataload.ts';
import { localFiles } from '../../lib/dataload/files.ts';
import { advanceJob } from '../../lib/dataload/jobs/advance-job.ts';
import { beginJob } from '../../lib/dataload/jobs/begin-job.ts';
import { TransientError } from '../../lib/errors.ts';
import { loadProject } from '../../lib/project/project.ts';
import { Database } from '../../lib/query/database.ts';
import { embeddedYard } from './embedded-yard.ts';
import { polesOf, range } from './yard.ts';

const poles = polesOf(10);
const files = {
  'ids.csv': poles.map(({ id }) => ({ id })),
  'new.csv': range(8).map((n) => ({ id: `N${n}`, x: n, y: n, height: 20 })),
  'gone.csv': 'id\nN1\nN2\n',
};
const TALLER = { sql_update: 'UPDATE Poles SET height = "value.get() * 1.05"' };
const DOUBLE = {
  update: 'Poles',
  from: 'ids.csv',
  mapping: { height: { formula: 'old.height * 2' } },
};
const STEPS = [
  { insert: 'Poles', from: 'new.csv' },
  DOUBLE,
  TALLER,
  { hard_delete: 'Poles', from: 'gone.csv' },
  { export: 'SELECT id, height FROM Poles', to: 'out.csv', split: 9 },
];
const HEIGHTS = Object.fromEntries([
  ...poles.map(({ id, height }) => [id, height * 2.1]),
  ...range(8)
    .slice(2)
    .map((n) => [`N${n}`, 21]),
]);
const COUNTS = [
  { inserted: 8 },
  { updated: 10 },
  { updated: 18 },
  { deleted: 2 },
  { exported: 16 },
];

const newYard = () => embeddedYard({ poles, spans: undefined, files });
const close = (heights) =>
  Object.fromEntries(Object.entries(heights).map(([id, h]) => [id, expect.closeTo(h, 9)]));
const heightsOf = (rows) => Object.fromEntries(rows.map(({ id, height }) => [id, Number(height)]));
const heights = async (yard) => heightsOf(Object.values(await yard.all('Poles')));

/**
 * As a process that dies at a write that `isLast` picks: half of that write is made, and nothing
 * after it. Only the edit lease is given back, which a real death does by the process's id.
 */
function dying({ store, folder }, isLast) {
  let isDead = false;
  const mortal = (target, names) =>
    new Proxy(target, {
      get: (_, name) => {
        if (!names.includes(name)) return target[name].bind(target);
        return async (first, ...rest) => {
          if (first.sk === 'lease') return target[name](first, ...rest);
          if (!isDead && !(isDead = isLast(first))) return target[name](first, ...rest);
          if (first.put && !mortal.halved) await target.write({ put: first.put.slice(0, 3) });
          mortal.halved = true;
          throw new TransientError('Killed.');
        };
      },
    });
  const table = mortal(store.table, ['put', 'write', 'delete']);
  return {
    store: { ...store, table, blobs: mortal(store.blobs, ['put', 'delete']) },
    files: mortal(localFiles(folder), ['write', 'remove']),
  };
}

const inABatch = (first) => first.put?.[0]?.data.job !== undefined;

const times = (factor) => poles.map(({ id, height }) => ({ id, height: height * factor }));

test.each([
  ['an insert', STEPS[0], { inserted: 8 }, [...poles, ...files['new.csv']]],
  ['an update', DOUBLE, { updated: 10 }, times(2)],
  ['a statement', TALLER, { updated: 10 }, times(1.05)],
  ['a hard delete', { hard_delete: 'Poles', from: 'ids.csv' }, { deleted: 10 }, []],
])(
  'dying at each of its writes in turn, %s applies every row once',
  async (_, step, rows, after) => {
    let deaths = 0;
    for (; ; deaths++) {
      const yard = await newYard();
      await Database.open({ project: await loadProject(yard.folder), store: yard.store });
      let writes = 0;
      const mortal = dying(yard, () => writes++ === deaths);
      if (
        await yard.load(step, mortal).catch(({ message }) => void expect(message).toBe('Killed.'))
      )
        break;
      const [resumed] = (await yard.load(step)).steps;
      expect(await heights(yard), `write ${deaths}`).toEqual(close(heightsOf(after)));
      expect(resumed.rows).toEqual(rows);
      expect(yard.csv(resumed.succeededFile)).toHaveLength(Object.values(rows)[0]);
    }
    expect(deaths).toBeGreaterThan(12);
  },
);

test('with every deadline past, turn after turn gives the same result', async () => {
  const yard = await newYard();
  const dataload = parseDataload({ file: 'load.yaml', text: JSON.stringify({ steps: STEPS }) });
  const db = await Database.open({ project: await loadProject(yard.folder), store: yard.store });
  const setting = { db, dataload, files: localFiles(yard.folder), deadline: 0, rowsInPart: 4 };
  const start = { trigger: 'schedule', holder: { id: 'execution' } };
  const reread = async () =>
    (await beginJob(yard.store.table, dataload, setting.files, start)).handle;
  let turns = 1;
  while (!(await advanceJob(await reread(), setting))) expect(++turns).toBeLessThan(60);
  expect(turns).toBeGreaterThan(20);
  expect((await reread()).job.steps.map(({ counts }) => counts)).toEqual(COUNTS);
  const exported = ['out-0001.csv', 'out-0002.csv'].flatMap((path) => yard.csv(path));
  expect(heightsOf(exported)).toEqual(close(HEIGHTS));
});

test('a record that another edit changed meanwhile is reported, not changed again', async () => {
  const yard = await newYard();
  await expect(yard.load(DOUBLE, dying(yard, inABatch))).rejects.toThrow('Killed');
  await yard.load(
    `{ name: other, steps: [sql_update: "UPDATE Poles SET tag = 'x' WHERE id = 'P1'"] }`,
  );
  const [step] = (await yard.load(DOUBLE)).steps;
  expect(step.failures).toEqual([expect.stringMatching(/row 2: Another edit changed this record/)]);
  expect(await heights(yard)).toEqual(
    heightsOf(poles.map((p) => ({ ...p, height: p.height * 2 }))),
  );
});

test('an unfinished job is not resumed on a changed file, nor repeated unasked', async () => {
  const yard = await newYard();
  await expect(yard.load(DOUBLE, dying(yard, inABatch))).rejects.toThrow('Killed');
  yard.write('ids.csv', 'id\nP10\n');
  await expect(yard.load(DOUBLE)).rejects.toThrow(/ids.csv has changed since.*--restart/);
  const again = await yard.load(DOUBLE, { restart: true });
  expect(again).toMatchObject({
    job: 2,
    resumed: false,
    warnings: [expect.stringMatching(/given up/)],
  });
  expect(await heights(yard)).toMatchObject({ P1: 22, P4: 14, P10: 20 });
});

test('once a failed step is put right, the steps before it do not run again', async () => {
  const yard = await newYard();
  const wrong = await yard.load([TALLER, { sql_update: 'UPDATE Poles SET tag = heigth' }]);
  expect(wrong.cause).toMatch(/load.yaml:3:\d+: .*heigth/);
  const right = await yard.load([TALLER, { sql_update: "UPDATE Poles SET tag = 'x'" }]);
  expect(right).toMatchObject({ job: 1, resumed: true, status: 'succeeded' });
  expect((await yard.all('Poles')).P5).toMatchObject({ height: 10.5, tag: 'x' });
});

test('a job that is running is not joined by a second', async () => {
  const yard = await newYard();
  await yard.load({ export: 'SELECT id FROM Poles', to: 'out.csv' });
  const both = await Promise.allSettled([yard.load(TALLER), yard.load(TALLER)]);
  expect(both.flatMap(({ reason }) => reason?.message ?? [])).toEqual([
    expect.stringMatching(/job 2 of "load" is still running in process/),
  ]);
  expect((await heights(yard)).P5).toBe(10.5);
});
