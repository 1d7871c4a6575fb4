import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { findRow } from '../../lib/pipeline/row-items.ts';
import { GAP, square, woods } from '../support/woods.ts';
import { gate, isWrite, latestCsv, publish, runsOf } from './harness/outcomes.ts';
import { runToEnd, stackWith } from './harness/outcomes.ts';
import { useCloud } from './harness/use-cloud.ts';

const cloud = useCloud();

const columns = { gap: GAP, near: 'get_points("near", Cables, 6m, "veg")' };
let scene, stack;
let changes = 0;

beforeAll(async () => {
  scene = await woods({ count: 3, reports: { gaps: { source: 'Spans', columns } } });
  stack = await stackWith(cloud, scene.folder);
});

/** Moves every tree, so that no earlier result or cached point can pass for the right one. */
async function changeTiles() {
  changes++;
  for (const at of [0, 1, 2]) {
    const tree = { along: 50, aside: 1 + changes / 10, height: 11 - at };
    const path = await scene.writeTile(`t${at + 1}`, square(at, [tree]));
    await stack.upload(`lidar/t${at + 1}.copc.laz`, readFileSync(path));
  }
}

async function expectTheRightRows() {
  stack.fault = stack.beforeInvoke = undefined;
  await scene.run();
  expect(await latestCsv(stack, 'gaps')).toBe(scene.csv('gaps'));
  const points = await stack.store.blobs.get('latest/gaps.near.fgb');
  expect(readFileSync(scene.path('out/gaps.near.fgb')).equals(points)).toBe(true);
  for (const { id, gap } of scene.rows('gaps')) {
    expect((await findRow(stack.store.table, 'gaps', id)).values.gap).toBe(Number(gap));
  }
  expect((await runsOf(stack)).filter(({ status }) => status === 'running')).toEqual([]);
}

const keyOf = ({ by, event }) => `${by} ${event.index ?? event.Records?.[0].messageId ?? ''}`;

describe('the rows come out the same', () => {
  test('when every invocation comes twice', async () => {
    await changeTiles();
    stack.beforeInvoke = async (_, event, fn) => void (await stack.lambdas.invoke(fn, event));
    await stack.settle();
    expect(await runsOf(stack)).toHaveLength(1);
    expect(stack.notices()).toHaveLength(1);
    await expectTheRightRows();
  });

  test('when every handler is killed after half its writes', async () => {
    const writesSince = (start) => {
      const counts = new Map();
      for (const call of stack.calls.slice(start).filter(isWrite)) {
        if (call.event) counts.set(call.by, (counts.get(call.by) ?? 0) + 1);
      }
      return counts;
    };
    let start = stack.calls.length;
    await changeTiles();
    await stack.settle();
    const [usual, killed] = [writesSince(start), new Set()];

    start = stack.calls.length;
    stack.fault = (call) => {
      if (!isWrite(call) || killed.has(call.by)) return undefined;
      if (writesSince(start).get(call.by) <= usual.get(call.by) / 2) return undefined;
      killed.add(call.by);
      call.kill();
      return { status: 500 };
    };
    await changeTiles();
    await stack.settle();
    expect([...killed].sort().join(' ')).toBe(
      'begin evaluate export merge notify plan publish upload',
    );
    await expectTheRightRows();
  });

  test('under throttling, 503s, unprocessed items, lost answers and bodies cut short', async () => {
    const faultsOf = ({ service, operation, method, body, range }) => {
      if (service === 's3') {
        const slow = { status: 503, code: 'SlowDown' };
        return [slow, method === 'GET' ? { cutAfter: range ? 50 : 10 } : { loseAnswer: true }];
      }
      const throttled = { status: 400, code: 'ThrottlingException' };
      if (!operation?.startsWith('Batch')) return [throttled, { loseAnswer: true }];
      const { RequestItems: left } = JSON.parse(body);
      return [{ answer: { UnprocessedItems: left, UnprocessedKeys: left } }];
    };
    const [turns, met] = [new Map(), new Set()];
    stack.fault = (call) => {
      const kind = `${call.by} ${call.operation ?? call.method} ${call.path.endsWith('.laz')}`;
      const turn = turns.set(kind, (turns.get(kind) ?? -1) + 1).get(kind);
      const fault = call.service === 'sns' ? undefined : faultsOf(call)[turn % 5];
      if (fault) met.add(`${Object.keys(fault)[0]}${call.path.endsWith('.laz') ? ' tile' : ''}`);
      return fault;
    };
    await changeTiles();
    await stack.settle();
    expect([...met]).toEqual(
      expect.arrayContaining(['status', 'answer', 'loseAnswer', 'cutAfter', 'cutAfter tile']),
    );
    await expectTheRightRows();
  });

  test.each([
    ['publishes', ({ by }) => by === 'publish'],
    [
      'is copying the latest files',
      ({ method, path }) => method === 'PUT' && path.includes('/latest/'),
    ],
    ['is updating Glue', ({ operation }) => operation === 'UpdateTable'],
  ])('when an older run %s after a newer one has finished', async (_, isHeld) => {
    const held = gate();
    await changeTiles();
    stack.fault = (call) => (isHeld(call) ? held.hold() : undefined);
    const older = stack.start('Runs', {});
    await held.reached;
    const olderRun = (await runsOf(stack)).at(-1).id;
    stack.fault = (call) => (isHeld(call) && call.event.run === olderRun ? held.hold() : undefined);
    await changeTiles();
    await stack.takeUploadEvents();
    await runToEnd(stack);
    const newest = await latestCsv(stack, 'gaps');
    const shown = async () => [
      await stack.store.blobs.head('latest/gaps.csv'),
      stack.services.tables.get('gaps').StorageDescriptor.Location,
    ];

    const [before, start] = [await shown(), stack.calls.length];
    const meanwhile = [];
    stack.fault = async () => void meanwhile.push(await shown());
    held.open();
    await older.ended;
    expect(older.status).toBe('SUCCEEDED');
    expect(stack.calls.length).toBeGreaterThan(start);
    expect(before[1]).toContain(`/run=${olderRun + 1}/`);
    for (const seen of [...meanwhile, await shown()]) expect(seen).toEqual(before);
    expect(await stack.store.blobs.head(`history/gaps/run=${olderRun}/gaps.parquet`)).toBeDefined();
    await expectTheRightRows();
    expect(newest).toBe(scene.csv('gaps'));
  });
});

describe('a run that fails', () => {
  const isLastItemWriting = (call) =>
    call.by === 'evaluate' && call.event.index === 2 && isWrite(call);

  test('keeps the cause, tells once, changes nothing, and resumes from its finished cells', async () => {
    const [before, notices] = [await latestCsv(stack, 'gaps'), stack.notices().length];
    await changeTiles();
    await stack.takeUploadEvents();
    stack.fault = (call) =>
      isLastItemWriting(call) ? { status: 400, code: 'KMS.Disabled' } : undefined;
    const failed = await stack.cli(['run']);
    await stack.settle();
    const run = (await runsOf(stack)).at(-1);
    expect(run).toMatchObject({
      status: 'failed',
      cause: expect.stringMatching(/^Cannot write s3:.*KMS/),
    });
    expect(failed).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`--resume ${run.id}`),
    });
    expect(stack.notices().slice(notices)).toMatchObject([
      { message: expect.stringContaining(run.cause) },
    ]);
    expect(await latestCsv(stack, 'gaps')).toBe(before);

    stack.fault = undefined;
    const start = stack.calls.length;
    expect(await stack.cli(['run', '--resume', String(run.id)])).toMatchObject({ code: 0 });
    await stack.settle();
    const writers = stack.calls
      .slice(start)
      .filter((call) => call.by === 'evaluate' && isWrite(call));
    expect(new Set(writers.map(keyOf))).toEqual(new Set(['evaluate 2']));
    expect((await runsOf(stack)).at(-1)).toMatchObject({ id: run.id, status: 'succeeded' });
    await expectTheRightRows();
  });

  test('because its execution was stopped is recorded too', async () => {
    const held = gate();
    stack.beforeInvoke = (handler) =>
      handler === 'plan' ? held.hold().then(() => ({})) : undefined;
    const execution = stack.start('Runs', {});
    await held.reached;
    execution.abort();
    held.open();
    await stack.settle();
    const cause = 'The execution was stopped.';
    expect((await runsOf(stack)).at(-1)).toMatchObject({ status: 'failed', cause });
    expect(stack.notices().at(-1).message).toContain(cause);
    stack.beforeInvoke = undefined;
  });

  test('because of its input says which part is wrong, and is not retried', async () => {
    const start = stack.invocations.length;
    const execution = await runToEnd(stack, { report: 'gaps' });
    expect(execution).toMatchObject({
      status: 'FAILED',
      cause: expect.stringContaining('"report"'),
    });
    expect(stack.invocations.slice(start).map(({ handler }) => handler)).toEqual(['begin', 'fail']);
  });
});

test('what only old runs use is cleared away, and the rows and the history stay', async () => {
  scene.configure({ reports: { gaps: { source: 'Spans', columns: { ...columns, two: '2' } } } });
  await publish(stack, scene.folder, '--no-tiles');
  await stack.store.blobs.put('converted/of/a-deleted-tile', Buffer.of(1));
  while (!(await runsOf(stack))[0].expired) {
    expect((await runsOf(stack)).length).toBeLessThan(30);
    await runToEnd(stack);
  }
  expect(await stack.store.blobs.head('runs/1/plan.json')).toBeUndefined();
  expect(await stack.store.blobs.head('converted/of/a-deleted-tile')).toBeUndefined();
  expect(await stack.store.blobs.head('history/gaps/run=1/gaps.parquet')).toBeDefined();
  await expectTheRightRows();
});
