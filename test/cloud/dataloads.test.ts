import { readFileSync } from 'node:fs';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { jobsOf } from '../../lib/dataload/jobs/job.ts';
import { polesOf, spansOf, yardOf } from '../dataload/yard.ts';
import { readCsv, toCsv } from '../support/csv.ts';
import { mockSlack } from '../support/mock-receivers.ts';
import { gate, publish } from './harness/outcomes.ts';
import { useCloud } from './harness/use-cloud.ts';

const cloud = useCloud();

const poles = polesOf(6);
const files = {
  'loads/raise.yaml': `
    on_upload: raises.csv
    notify: { slack: { secret: wayleave/slack } }
    steps:
      - update: Poles
        from: raises.csv
        mapping:
          id: { column: plate, lookup: { file: ../poles.csv, match: tag } }
          height: { formula: old.height + raise }
        other_columns: skip`,
  'loads/grow.yaml': `
    schedule: 0 3 * * *
    steps:
      - sql_update: UPDATE Poles SET height = "value.get() * 1.05"
      - { export: "SELECT id, height FROM Poles", to: "out/{job}.csv", split: 4 }`,
};
const raises = (...plates) => toCsv(plates.map((plate) => ({ plate, raise: '1 m' })));

let stack, yard, slack;
const heights = async () => Object.values(await yard.all('Poles')).map(({ height }) => height);
const lastJob = async (name) => (await jobsOf(stack.store.table, name).next()).value.job;
const grown = (before) => before.map((height) => expect.closeTo(height * 1.05, 9));

beforeAll(async () => {
  // With no time in a turn, each Lambda does one piece of work and gives way.
  stack = await cloud.deploy({ environment: { WAYLEAVE_TURN_SECONDS: '0' } });
  slack = await mockSlack();
  stack.services.secrets.set('wayleave/slack', slack.url);
  const project = { name: 'North', dataloads: Object.keys(files) };
  yard = yardOf(stack.store, { poles, spans: spansOf(2), files, project });
  await publish(stack, yard.folder);
  return slack.close;
});

test('the command sends its input, follows turn after turn, and fetches the failed rows', async () => {
  yard.write('loads/raises.csv', raises('T-1', 'T-9'));
  const { code, stdout } = await stack.cli(['load', yard.path('loads/raise.yaml'), '--json']);
  const [step] = JSON.parse(stdout).steps;
  expect([code, step.rows]).toEqual([1, { updated: 1, failed: 1 }]);
  expect(readCsv(readFileSync(step.failedFile))).toMatchObject([{ plate: 'T-9' }]);
  expect(await heights()).toEqual([12, 12, 13, 14, 10, 11]);
  const turns = stack.invocations.filter(({ handler }) => handler === 'dataload-work');
  expect(turns.length).toBeGreaterThan(2);
  const subject = 'North: dataload raise finished with 1 failed row';
  expect([stack.notices().at(-1).subject, slack.posts[0].text]).toEqual([subject, subject]);
});

test('uploads take turns, and an event that comes twice or late loads nothing more', async () => {
  await stack.upload('dataloads/inbox/raise/b.csv', raises('T-4'));
  await stack.upload('dataloads/inbox/raise/a + b.csv', raises('T-2', 'T-3'));
  const early = await stack.takeUploadEvents();
  await stack.upload('dataloads/inbox/raise/b.csv', raises('T-3'));
  const events = [...early, ...(await stack.takeUploadEvents())];
  stack.pending.push(...events, ...events);
  await stack.settle();
  expect(await heights()).toEqual([12, 13, 15, 14, 10, 11]);
  expect(await lastJob('raise')).toMatchObject({ id: 3, trigger: 'upload', status: 'succeeded' });
  expect(stack.executions.filter(({ status }) => status !== 'SUCCEEDED')).toEqual([]);
});

test('the schedule runs it, and a Lambda that dies in a write changes no row twice', async () => {
  const [{ Target, ScheduleExpression }] = stack.services.schedules.values();
  expect([Target.Arn, ScheduleExpression]).toEqual([
    stack.address.dataloadMachine,
    'cron(0 3 * * ? *)',
  ]);
  const before = await heights();
  let writes = 0;
  stack.fault = (call) => {
    const isPole = call.operation === 'PutItem' && call.body.includes('records/Poles/');
    if (isPole && ++writes === 3) call.kill();
  };
  onTestFinished(() => void (stack.fault = undefined));
  const execution = stack.start('Dataloads', JSON.parse(Target.Input));
  await stack.settle();
  expect([execution.status, writes >= 3]).toEqual(['SUCCEEDED', true]);
  expect(await heights()).toEqual(grown(before));
  const read = (n) =>
    stack.text(`dataloads/files/grow/out/1-000${n}.csv`, stack.address.uploadBucket);
  expect([readCsv(await read(1)).length, readCsv(await read(2)).length]).toEqual([4, 2]);
});

test('an execution that is stopped is told of, and the command finishes its job', async () => {
  const [before, stop] = [await heights(), gate()];
  stack.beforeInvoke = async (handler) => {
    if (handler === 'dataload-work' && (await lastJob('grow')).steps[0]?.finished)
      await stop.hold();
  };
  const execution = stack.start('Dataloads', { dataload: 'grow' });
  await stop.reached;
  execution.abort();
  stack.beforeInvoke = undefined;
  await stack.settle();
  stop.open();
  expect(stack.notices().at(-1).message).toMatch(/grow failed.*execution was stopped/s);

  const { stdout } = await stack.cli(['load', yard.path('loads/grow.yaml'), '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ job: 2, resumed: true, status: 'succeeded' });
  expect(await heights()).toEqual(grown(before));
  expect(yard.csv('loads/out/2-0002.csv')).toHaveLength(2);
});

test.each([
  ['rase/a.csv', /no dataload "rase".*raise/],
  ['raise/c.csv', /There is no column "plate"/],
])('an upload to %s that cannot be loaded fails, with one notice of why', async (key, cause) => {
  const notices = stack.notices().length;
  await stack.upload(`dataloads/inbox/${key}`, 'pole,raise\nP1,1\n');
  await stack.settle();
  expect(stack.executions.at(-1).status).toBe('FAILED');
  expect(stack.notices().slice(notices)).toMatchObject([{ message: expect.stringMatching(cause) }]);
});

test('a dry run on the stack writes nothing there', async () => {
  const from = stack.calls.length;
  const { stdout } = await stack.cli(['load', yard.path('loads/grow.yaml'), '--dry-run']);
  expect(stdout).toMatch(/6 updated/);
  const actions = stack.calls.slice(from).flatMap(({ needs }) => needs.map(({ action }) => action));
  expect(actions.filter((action) => /Put|Write|Delete|Start|Publish/.test(action))).toEqual([]);
});
