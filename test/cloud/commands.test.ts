import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { blobKeys } from '../../lib/pipeline/keys.ts';
import { getPlan } from '../../lib/pipeline/plan.ts';
import { findRow } from '../../lib/pipeline/row-items.ts';
import { putStored } from '../../lib/pipeline/stored.ts';
import { wayleave } from '../support/cli.ts';
import { mockSlack } from '../support/mock-receivers.ts';
import { GAP, woods } from '../support/woods.ts';
import { latestCsv, publish, runsOf, runToEnd } from './harness/outcomes.ts';
import { isAllowed, statementsOf } from './harness/permissions.ts';
import { useCloud } from './harness/use-cloud.ts';

const cloud = useCloud();

const nightly = { cron: '30 2 * * MON-FRI', timezone: 'Europe/Amsterdam' };
const near = 'get_points("near", Cables, 6m, "veg")';
const REPORTS = {
  'Tree gaps': { source: 'Spans', columns: { Gap: GAP, near, run: '1' }, schedule: nightly },
  poles: { source: 'Poles', schedule: nightly },
  monthly: { source: 'Poles', schedule: '0 0 1 * *' },
};

let scene, stack, slack;

beforeAll(async () => {
  slack = await mockSlack();
  const notify = { slack: { secret: 'wayleave/slack' }, email: { to: 'grid@example.com' } };
  scene = await woods({ count: 2, name: 'Woods', reports: REPORTS, notify });
  stack = await cloud.deploy();
  stack.services.secrets.set('wayleave/slack', slack.url);
});
afterAll(() => slack.close());

const refusal = (text) => ({ code: 2, stdout: '', stderr: expect.stringContaining(text) });

describe('before anything is published', () => {
  test('an unknown stack, and one with no project, are named as such', async () => {
    const parameters = new Map(stack.services.parameters);
    stack.services.parameters.clear();
    expect(await stack.cli(['runs'])).toEqual(refusal('no stack named wayleave in us-east-1'));
    for (const entry of parameters) stack.services.parameters.set(...entry);
    expect(await stack.cli(['run'])).toEqual(refusal('no project yet'));
  });

  test('publish names every mistake, with its line, and changes nothing', async () => {
    const wrong = await woods({
      count: 1,
      lidar: { up: { files: '../*.none' }, far: { files: 's3://other/*.laz' } },
      reports: {
        'a b': { source: 'Spans', columns: { gap: 'lenght' } },
        a_b: { source: 'Spans', schedule: '61 * * * *' },
      },
    });
    const start = stack.calls.length;
    const { code, stderr } = await stack.cli(['publish', wrong.folder, '--no-tiles']);
    expect(code).toBe(2);
    for (const text of [
      'outside the project',
      'bucket other',
      'lenght',
      'Athena table, a_b',
      '61',
    ]) {
      expect(stderr).toMatch(new RegExp(`wayleave.yaml:\\d+.*${text}`));
    }
    const changes = stack.calls
      .slice(start)
      .filter(
        ({ service, method }) => service !== 'dynamodb' && service !== 'ssm' && method !== 'GET',
      );
    expect(changes).toEqual([]);
  });
});

describe('a published project', () => {
  test('has its files and tiles sent once, and a schedule for each time', async () => {
    const first = await publish(stack, scene.folder);
    expect(first).toMatchObject({
      tiles: ['lidar/t1.copc.laz', 'lidar/t2.copc.laz'],
      warnings: [],
    });
    expect(first.files.toSorted()).toEqual([
      'poles.csv',
      'spans.csv',
      'wayleave.yaml',
      'wires.csv',
    ]);
    const start = stack.calls.length;
    expect(await publish(stack, scene.folder)).toMatchObject({ tiles: [] });
    const sent = ({ service, method }) => /s3|scheduler/.test(service) && !/GET|HEAD/.test(method);
    expect(stack.calls.slice(start).filter(sent)).toEqual([]);
    await stack.takeUploadEvents();
    expect([...stack.services.schedules.values()]).toMatchObject([
      {
        ScheduleExpression: 'cron(30 2 ? * 2-6 *)',
        ScheduleExpressionTimezone: 'Europe/Amsterdam',
      },
      { ScheduleExpression: 'cron(0 0 1 * ? *)', ScheduleExpressionTimezone: 'UTC' },
    ]);
  });

  test("is run by a schedule, for that schedule's reports alone, and tells Slack", async () => {
    const [{ Target }] = stack.services.schedules.values();
    const need = { action: 'states:StartExecution', resource: Target.Arn };
    expect(isAllowed(statementsOf(stack.resources, Target.RoleArn), need)).toBe(true);
    await stack.machines.start(Target.Arn, 'due', Target.Input).ended;
    const [{ trigger, summary }] = await runsOf(stack);
    expect([trigger, ...summary.reports.map(({ report }) => report)]).toEqual([
      'schedule',
      'Tree gaps',
      'poles',
    ]);
    expect(JSON.stringify(slack.posts)).toContain('Woods: run 1 finished');
  });

  test('has metrics, Glue tables and a log of the run', async () => {
    const metrics = () =>
      stack.lambdas.logs.filter((line) => line._aws && line.handler === 'publish');
    await expect
      .poll(metrics, { timeout: 60_000 })
      .toMatchObject([{ service: 'wayleave', Rows: [2, 4] }]);
    const folder = `s3://${stack.address.storeBucket}/history/tree_gaps/`;
    expect(stack.services.tables.get('tree_gaps').StorageDescriptor.Location).toBe(
      `${folder}run=1/`,
    );
    expect(stack.services.tables.get('tree_gaps_history')).toMatchObject({
      PartitionKeys: [{ Name: 'run_' }],
      StorageDescriptor: { Location: folder },
      Parameters: {
        'projection.run_.range': '1,1',
        'storage.location.template': `${folder}run=\${run_}/`,
      },
    });
    const [line] = (await stack.text('run-log/1.json')).split('\n');
    const { format: _, ...logged } = JSON.parse(line);
    const { Columns } = stack.resources.one('Glue::Table').props.TableInput.StorageDescriptor;
    expect(Object.keys(logged)).toEqual(Columns.map(({ Name }) => Name));
    expect(logged).toMatchObject({ report: 'Tree gaps', row_count: 2, started_by: 'schedule' });
  });

  test("has in each row's item a summary of its selections, and where their points are", async () => {
    const { selections } = await findRow(stack.store.table, 'Tree gaps', 'S1');
    expect(selections.near).toMatchObject([{ label: 'near', count: 5, bounds: { maxZ: 11 } }]);
    const [key] = selections.near[0].points.map((address) => address.split('/').slice(3).join('/'));
    expect(await stack.text(key)).toMatch(/^fgb/);
  });

  test('is run by the command, which gives the cost, and the files if asked', async () => {
    const shown = await stack.cli(['run', '--report', 'poles', '--full']);
    expect(shown).toMatchObject({ code: 0, stderr: '' });
    expect(shown.stdout).toMatch(
      /an estimated \$0\.00\d+ of AWS charges\.\nFiles in s3:.*\/latest: poles\.csv/,
    );

    const fetched = await stack.cli([
      'run',
      scene.folder,
      '--json',
      '--out',
      scene.path('fetched'),
    ]);
    expect(fetched).toMatchObject({ code: 0, stderr: '' });
    const { usage, estimatedCost } = JSON.parse(fetched.stdout);
    expect(Math.min(usage.s3Get, usage.s3Put, usage.tableRead, usage.tableWrite)).toBeGreaterThan(
      0,
    );
    expect(Math.min(...Object.values(estimatedCost))).toBeGreaterThan(0);
    await scene.run();
    expect(readFileSync(scene.path('fetched/Tree gaps.csv'), 'utf8')).toBe(scene.csv('Tree gaps'));
  });

  test('refuses a report that it lacks, and warns of changes that are not published', async () => {
    scene.configure({ params: { margin: 1 } });
    const { code, stderr } = await stack.cli(['run', '--report', 'pols'], { cwd: scene.folder });
    expect(code).toBe(2);
    expect(stderr).toMatch(
      /Changed since publishing: wayleave\.yaml.*\n.*no report named "pols".*poles/,
    );
    expect(await stack.cli(['run', '--workers', '2'])).toEqual(refusal('--workers'));
  });

  test('answers runs, eval and query, and an edit reaches the next run', async () => {
    await stack.settle();
    expect((await stack.cli(['runs'])).stdout).toMatch(/command +failed[^]*schedule +succeeded/);
    const { stdout } = await stack.cli(['eval', GAP, '--on', 'Spans:S1', '--json']);
    expect(JSON.parse(stdout).value).toBeCloseTo(Math.hypot(3, 1), 2);
    expect(await stack.cli(['query', "DELETE FROM Spans WHERE id = 'S2'"])).toMatchObject({
      code: 0,
    });
    await runToEnd(stack);
    expect(await latestCsv(stack, 'Tree gaps')).not.toContain('S2');
  });

  test('leaves a large selection in parts, with a listing among the latest files', async () => {
    const { blobs } = stack.store;
    stack.beforeInvoke = async (handler, { run }) => {
      if (handler !== 'merge') return;
      const plan = await getPlan(blobs, run);
      const limits = { ...plan.limits, joinedPoints: 1 };
      await putStored(blobs, blobKeys.plan(run), { ...plan, limits });
    };
    await runToEnd(stack, { full: true, reports: ['Tree gaps'] });
    stack.beforeInvoke = undefined;
    expect(await blobs.head('latest/Tree gaps.near.fgb')).toBeUndefined();
    const { points, parts } = JSON.parse(await stack.text('latest/Tree gaps.near.json'));
    expect([points, parts.length]).toEqual([5, 1]);
    expect(await stack.text(parts[0].location.split('/').slice(3).join('/'))).toMatch(/^fgb/);
  });

  test('keeps its tables, files and schedules in step when it changes', async () => {
    const columns = { long: 'length > 10m', essay: 'repeat("ab", 250000)' };
    scene.configure({ reports: { 'Tree gaps': { source: 'Spans', columns } } });
    const { warnings } = await publish(stack, scene.folder);
    expect(warnings.join()).toContain('no longer has the report poles');
    expect(stack.services.schedules.size).toBe(0);
    expect(await stack.store.blobs.head('latest/Tree gaps.near.json')).toBeDefined();
    await runToEnd(stack);
    expect(await stack.store.blobs.head('latest/Tree gaps.near.json')).toBeUndefined();
    for (const table of ['tree_gaps', 'tree_gaps_history']) {
      const { Columns } = stack.services.tables.get(table).StorageDescriptor;
      expect(Columns.map(({ Name, Type }) => `${Name} ${Type}`).join(', ')).toBe(
        'id string, long boolean, essay string, _coverage double, _error string, geometry binary',
      );
    }
    const { values } = await findRow(stack.store.table, 'Tree gaps', 'S1');
    expect(values.essay).toHaveLength(500_000);
    expect(stack.calls.some(({ by, path }) => by === 'evaluate' && path.includes('/spill/'))).toBe(
      true,
    );
  });
});

test('a local run tells of its end, and of its failure', async () => {
  const local = await woods({ count: 1, name: 'Local', notify: { slack: { env: 'HOOK' } } });
  const run = () => wayleave(['run', local.folder], { env: { HOOK: slack.url } });
  expect(await run()).toMatchObject({ code: 0 });
  expect(JSON.stringify(slack.posts.at(-1))).toContain('Local: run 1 finished');
  local.write('spans.csv', 'id,pole1,pole2\nS1,A1,Z9\n');
  expect(await run()).toMatchObject({ code: 2 });
  expect(JSON.stringify(slack.posts.at(-1))).toMatch(/failed.*Z9/);
});
