import { readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readCsv } from '../support/csv.ts';
import { writeLas } from '../support/tiles.ts';
import { square, treeOf, woods } from '../support/woods.ts';
import { objectEvent } from './harness/event-rules.ts';
import { gate, latestCsv, publish, runsOf, runToEnd, stackWith } from './harness/outcomes.ts';
import { LIDAR_BUCKET } from './harness/synthesis.ts';
import { useCloud } from './harness/use-cloud.ts';

const cloud = useCloud();

const TALLER = { along: 50, aside: 1, height: 11 };
const ANY_TILE = { lidar: { survey: { files: 'lidar' } } };

/** Writes a tile into the local project, and the same bytes to the bucket. */
async function putTile(scene, stack, name, points) {
  const path = await scene.writeTile(name, points);
  await stack.upload(`lidar/${name}.copc.laz`, readFileSync(path));
}

const lasOf = async (scene, name, points) =>
  readFileSync(await writeLas(scene.path('lidar', name), points, { crs: 'EPSG:28992' }));

async function expectSameAsFullLocalRun(scene, stack) {
  await scene.run({ full: true });
  expect(await latestCsv(stack, 'gaps')).toBe(scene.csv('gaps'));
}

const rowsOf = async (stack) => readCsv(await latestCsv(stack, 'gaps'));

describe('a stack that has run', () => {
  let scene, stack;

  test('makes one run of events that come twice, backwards, and over several windows', async () => {
    scene = await woods({ count: 6, ...ANY_TILE });
    stack = await cloud.deploy();
    await publish(stack, scene.folder);
    const events = await stack.takeUploadEvents();
    const longGone = objectEvent(stack.address.uploadBucket, 'lidar/t1.copc.laz');
    for (const event of [...events.toReversed(), longGone]) {
      stack.pending.push(event, event);
      await stack.deliver();
      stack.clock.skip(60_000);
      await stack.idle();
    }
    await stack.settle();
    expect(stack.executions.length).toBeGreaterThan(2);
    expect(await runsOf(stack)).toMatchObject([{ status: 'succeeded' }]);
    await expectSameAsFullLocalRun(scene, stack);
  });

  test.each([
    ['replaced', () => putTile(scene, stack, 't3', square(2, [TALLER]))],
    [
      'deleted',
      () => {
        rmSync(scene.path('lidar/t3.copc.laz'));
        return stack.uploads.delete(['lidar/t3.copc.laz']);
      },
    ],
    ['new', () => putTile(scene, stack, 'vlucht 2+é%20', square(2, [treeOf(1)]))],
  ])('evaluates only the cell of a %s tile, and equals a full run', async (_, change) => {
    const [before, seen] = [await latestCsv(stack, 'gaps'), stack.calls.length];
    await change();
    await stack.settle();
    expect((await runsOf(stack)).at(-1).summary.cells).toEqual({ total: 6, evaluated: 1 });
    const others = stack.calls.slice(seen).filter(({ path }) => /t[12456]\.copc/.test(path));
    expect(others).toEqual([]);
    expect(await latestCsv(stack, 'gaps')).not.toBe(before);
    await expectSameAsFullLocalRun(scene, stack);
  });

  test('finds a tile whose event has its key URL-encoded', async () => {
    await stack.upload(
      'lidar/zuid 1+é.las',
      await lasOf(scene, 'zuid 1+é.las', square(5, [TALLER])),
    );
    const [event] = await stack.takeUploadEvents();
    event.detail.object.key = 'lidar/zuid+1%2B%C3%A9.las';
    stack.pending.push(event);
    await stack.settle();
    expect(stack.invocations.map(({ handler }) => handler)).not.toContain('convert');
    await expectSameAsFullLocalRun(scene, stack);
  });

  test('starts nothing for a file that is no tile of the project', async () => {
    const executions = stack.executions.length;
    await stack.upload('lidar/notes.txt', 'Flown in June');
    await stack.upload('elsewhere/t9.laz', 'Not ours');
    await stack.settle();
    expect(stack.executions).toHaveLength(executions);
    expect(await stack.deadLetters()).toEqual([]);
  });

  test('misses no tile that comes during a run, and waits for that run', async () => {
    const [merging, earlier] = [gate(), (await runsOf(stack)).length];
    stack.beforeInvoke = (handler) => (handler === 'merge' ? merging.hold() : undefined);
    await putTile(scene, stack, 't1', square(0, [TALLER]));
    await stack.deliver();
    await stack.idle();
    stack.clock.skipToNext();
    await merging.reached;

    await putTile(scene, stack, 't4', square(3, [TALLER]));
    await stack.deliver();
    await expect.poll(() => stack.clock.sleepers.length, { timeout: 60_000 }).toBe(1);
    stack.clock.skipToNext();
    await expect.poll(() => stack.clock.sleepers.length, { timeout: 60_000 }).toBe(1);
    expect(await runsOf(stack)).toHaveLength(earlier + 1);

    merging.open();
    await stack.settle();
    const cells = (await runsOf(stack))
      .slice(earlier)
      .map(({ summary }) => summary.cells.evaluated);
    expect(cells).toEqual([1, 1]);
    await expectSameAsFullLocalRun(scene, stack);
  });

  test('notices by its ETag a tile that is replaced mid-run, and plans again', async () => {
    stack.beforeInvoke = async (handler) => {
      if (handler !== 'evaluate') return;
      stack.beforeInvoke = undefined;
      await putTile(scene, stack, 't2', square(1, [{ ...TALLER, aside: 2 }]));
    };
    await putTile(scene, stack, 't2', square(1, [TALLER]));
    const notices = stack.notices().length;
    expect(await runToEnd(stack)).toMatchObject({ status: 'SUCCEEDED' });
    expect(stack.calls.filter(({ status }) => status === 412)).not.toEqual([]);
    expect((await runsOf(stack)).slice(-2)).toMatchObject([
      { status: 'failed', cause: expect.stringContaining('t2.copc.laz was replaced') },
      { status: 'succeeded' },
    ]);
    expect(stack.notices()).toHaveLength(notices + 1);
    await expectSameAsFullLocalRun(scene, stack);
  });
});

describe('tiles that cannot be ingested', () => {
  let scene, stack;

  test('reach the dead-letter queue and the notices, and the others go on', async () => {
    scene = await woods({ count: 5, tiles: {}, ...ANY_TILE });
    stack = await cloud.deploy();
    await publish(stack, scene.folder, '--no-tiles');
    const las = await Promise.all(
      [0, 1, 2, 3, 4].map((at) => lasOf(scene, `t${at + 1}.las`, square(at, [treeOf(at)]))),
    );
    las[1] = las[1].subarray(0, las[1].length / 2);
    las[4].writeUInt32LE(200e6, 107);
    if (las[4][25] === 4) las[4].writeBigUInt64LE(200_000_000n, 247);
    for (const [at, bytes] of las.entries()) await stack.upload(`lidar/t${at + 1}.las`, bytes);
    const isConvertingT3 = ({ event, path }) =>
      event?.Records?.[0].body.includes('t3.las') && path.includes('/converted/');
    stack.fault = (call) => {
      if (call.method !== 'PUT' || !isConvertingT3(call)) return undefined;
      call.kill();
      return { status: 500 };
    };
    await stack.settle();

    const letters = (await stack.deadLetters()).map(({ Body, MessageAttributes }) => [
      JSON.parse(Body).detail.object.key,
      MessageAttributes.cause.StringValue,
    ]);
    expect(Object.fromEntries(letters)).toEqual({
      'lidar/t2.las': expect.stringContaining('truncated'),
      'lidar/t3.las': expect.stringContaining('3 attempts failed or ran out of time'),
      'lidar/t5.las': expect.stringContaining('a Lambda converts at most 150,000,000'),
    });
    for (const [key, cause] of letters) {
      const told = stack
        .notices()
        .filter(({ subject, message }) => /ingested/.test(subject) && message.includes(key));
      expect(told).toMatchObject([{ message: expect.stringContaining(cause) }]);
    }
    expect((await rowsOf(stack)).map(({ gap, _error }) => [gap !== '', _error])).toEqual([
      [true, ''],
      [false, expect.stringContaining('t2.las')],
      [false, expect.stringContaining('t3.las')],
      [true, ''],
      [false, expect.stringContaining('t5.las')],
    ]);
  });

  test('are tried again by a full run, and by no other', async () => {
    const conversions = () => stack.invocations.filter(({ handler }) => handler === 'convert');
    await runToEnd(stack);
    expect(conversions()).toEqual([]);
    await runToEnd(stack, { full: true });
    expect(conversions()).toHaveLength(3);
    expect((await rowsOf(stack)).map(({ _error }) => _error !== '')).toEqual([
      false,
      true,
      false,
      false,
      true,
    ]);
  });

  test('include a message that is no event', async () => {
    await stack.queues.send(stack.resources.one('SQS::Queue', 'UploadsQueue'), 'hello');
    await stack.settle();
    expect(await stack.deadLetters()).toMatchObject([{ Body: 'hello' }]);
  });
});

test('a run converts the plain tiles that no upload has, and sets aside one that kills it', async () => {
  const scene = await woods({
    count: 3,
    tiles: {},
    lidar: { survey: { files: `s3://${LIDAR_BUCKET}/*.las` } },
  });
  await cloud.aws.createBucket(LIDAR_BUCKET);
  const stack = await stackWith(cloud, scene.folder);
  for (const at of [0, 1, 2]) {
    const bytes = await lasOf(scene, `t${at + 1}.las`, square(at, [treeOf(at)]));
    await stack.blobsOf(LIDAR_BUCKET).put(`t${at + 1}.las`, bytes);
  }
  stack.fault = (call) => {
    if (call.by !== 'convert' || call.event.failure || !call.path.endsWith('t2.las')) return;
    call.kill();
  };
  expect(await runToEnd(stack)).toMatchObject({ status: 'SUCCEEDED' });

  scene.configure(ANY_TILE);
  await scene.run();
  const [first, , third] = scene.rows('gaps');
  expect(await rowsOf(stack)).toMatchObject([
    first,
    { gap: '', _error: expect.stringContaining('ran out of time') },
    third,
  ]);
});
