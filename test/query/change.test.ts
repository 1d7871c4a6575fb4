import { describe, expect, it } from 'vitest';
import { forgetJob } from '../../lib/query/journal.ts';
import { readVisibility, writeVisibility } from '../../lib/query/visibility.ts';
import { collect } from '../support/network-files.ts';
import { sceneOf } from '../support/scene.ts';
import { describeEachStore } from '../support/stores.ts';
import { databaseOf, lineOf, withTable } from './databases.ts';

const RAISE = 'UPDATE Poles SET height = "value.get() * 1.05"';
const isRecord = (method, [item]) => /put|delete/.test(method) && item.pk.startsWith('records/');

/** A store that dies at its nth write of a record or of a job's progress, before or after making it. */
function dying(store, counted, nth, after) {
  let writes = 0;
  return withTable(store, async (method, args, call) => {
    const isCounted = counted(method, args);
    if (isCounted && ++writes === nth && after) await call();
    if (writes >= nth && /put|delete|write/.test(method) && args[0].sk !== 'lease') {
      throw new Error('killed');
    }
    return call();
  });
}

/** Runs `interloper` once the statement has read its rows, and before it takes its turn to write. */
function overtaken(store, interloper) {
  let due = true;
  return withTable(store, async (method, [item], call) => {
    if (due && method === 'put' && item.sk === 'lease') {
      due = false;
      await interloper();
    }
    return call();
  });
}

describeEachStore('statements that meet', ({ newStore }) => {
  const setUp = async (count = 6, project = {}) => {
    const [scene, store] = [
      await sceneOf({ ...lineOf(count, () => ({ n: 0 })), project }),
      await newStore(),
    ];
    return { store, on: (other) => databaseOf(scene, other), ...(await databaseOf(scene, store)) };
  };

  it('loses none of several edits at once', async () => {
    const { change, column } = await setUp();
    const add = (amount) => change(`UPDATE Poles SET n = "value + ${amount}"`);
    const results = await Promise.all([add(1), add(10), add(100), change(RAISE)]);
    expect(results.map(({ counts }) => counts.changed)).toEqual([6, 6, 6, 6]);
    expect(await column('SELECT COUNT() FROM Poles WHERE n = 111 AND height = 10.5m')).toEqual([6]);
  });

  it('judges a row again if it has changed since it was read', async () => {
    const { store, on, change, column } = await setUp();
    const slow = await on(
      overtaken(store, async () => {
        await change("UPDATE Poles SET height = 20m WHERE id = 'P1'");
        await change("UPDATE Poles SET n = 1 WHERE id = 'P2'");
      }),
    );
    const { outcomes } = await slow.change(`${RAISE} WHERE n = 0 ORDER BY id LIMIT 3`);
    expect(outcomes.map(({ reason }) => reason)).toEqual([
      undefined,
      'Another edit has changed it, and it no longer matches.',
      undefined,
    ]);
    expect(await column('SELECT height FROM Poles LIMIT 4')).toEqual([21, 10, 10.5, 10]);
  });

  it('refuses a changed row whose new value needs a snapshot', async () => {
    const { store, on, change, column } = await setUp(2);
    const slow = await on(overtaken(store, () => change("UPDATE Poles SET n = 5 WHERE id = 'P1'")));
    const { outcomes } = await slow.change('UPDATE Poles SET n = "n + len(model().Poles)"');
    expect(outcomes[0].reason).toMatch(/Another edit changed it/);
    expect(await column('SELECT n FROM Poles')).toEqual([5, 2]);
  });

  it.each([
    [1, false],
    [4, true],
    [9, true],
  ])('changes each row once when killed at write %i', async (nth, after) => {
    const { store, on, change, column } = await setUp(12);
    // Each row that is raised goes to the back of the order, so picking again would pick others.
    const text = `${RAISE} ORDER BY height, id LIMIT 9 OFFSET 1`;
    const killed = await on(dying(store, isRecord, nth, after));
    await expect(killed.change(text, { job: 'a' })).rejects.toThrow('killed');
    for (let again = 0; again < 2; again++) {
      const { counts, outcomes } = await change(text, { job: 'a' });
      expect([counts.changed, outcomes.length]).toEqual([9, 9]);
    }
    const heights = await column('SELECT height FROM Poles ORDER BY id');
    expect(heights).toEqual([10, ...Array(9).fill(10.5), 10, 10]);
  });

  it('finishes a statement that was killed when it is given again, and only then repeats it', async () => {
    const { store, on, change, column } = await setUp();
    const killed = await on(dying(store, isRecord, 3, true));
    await expect(killed.change(RAISE)).rejects.toThrow('killed');
    expect((await change(RAISE)).counts.changed).toBe(6);
    expect(await column('SELECT height FROM Poles GROUP BY height')).toEqual([10.5]);
    await Promise.all([change(RAISE), change(RAISE)]);
    expect(await column('SELECT height FROM Poles GROUP BY height')).toEqual([11.57625]);
    expect(await collect(store.blobs.list('statements/'))).toEqual([]);
  });

  it("leaves an interrupted job's marks for it to find", async () => {
    const { store, on, change, column } = await setUp();
    const killed = await on(dying(store, isRecord, 6, true));
    await expect(killed.change(RAISE, { job: 'a' })).rejects.toThrow('killed');
    await change('UPDATE Poles SET n = 1');
    expect((await change(RAISE, { job: 'a' })).counts.changed).toBe(6);
    expect(await column('SELECT COUNT() FROM Poles WHERE n = 1 AND height = 10.5m')).toEqual([6]);
  });

  it('finishes a hard delete that was killed', async () => {
    const { store, on, change, column } = await setUp();
    const text = 'DELETE HARD FROM Spans ORDER BY id LIMIT 3';
    const killed = await on(dying(store, isRecord, 2, true));
    await expect(killed.change(text, { job: 'a' })).rejects.toThrow('killed');
    expect((await change(text, { job: 'a' })).counts.changed).toBe(3);
    expect(await column('SELECT id FROM Spans USING SCOPE everything')).toEqual(['S4', 'S5']);
  });

  it('applies nothing twice when another job has covered its tracks', async () => {
    const { store, on, change, column } = await setUp(2);
    const killed = await on(dying(store, isRecord, 1, true));
    await expect(killed.change(RAISE, { job: 'a' })).rejects.toThrow('killed');
    await change("UPDATE Poles SET n = 1 WHERE id = 'P1'", { job: 'b' });
    const { outcomes } = await change(RAISE, { job: 'a' });
    expect(outcomes[0].reason).toMatch(/interrupted/);
    expect(await column('SELECT height FROM Poles')).toEqual([10.5, 10.5]);
  });

  it('runs one job once when two workers take it up', async () => {
    const { store, change, column } = await setUp();
    await Promise.all([change(RAISE, { job: 'a' }), change(RAISE, { job: 'a' })]);
    expect(await column('SELECT COUNT() FROM Poles WHERE height = 10.5m')).toEqual([6]);
    await expect(change('DELETE FROM Spans', { job: 'a' })).rejects.toThrow('another statement');
    await forgetJob(store, 'a');
    expect(await collect(store.blobs.list('statements/'))).toEqual([]);
  });

  it('keeps the visibility list in a table', async () => {
    const visibility = [{ label: 'near', color: 'red', order: 2 }, { label: 'far' }];
    const { db, on, store, change, rows } = await setUp(2, { visibility });
    const first = await readVisibility(db);
    expect(first.entries).toEqual(visibility.map((entry) => ({ ...entry, hidden: false })));
    await change('UPDATE PointCloudVisibilityConfig SET hidden = true WHERE order = 2');
    expect(await writeVisibility(db, [], first.version)).toBe(false);
    const { entries, version } = await readVisibility((await on(store)).db);
    const added = { label: 'a\nb', hidden: false, order: 1 };
    expect(await writeVisibility(db, [entries[0], added], version)).toBe(true);
    expect(
      await rows('SELECT label, hidden FROM PointCloudVisibilityConfig ORDER BY order'),
    ).toEqual([
      { label: 'a\nb', hidden: false },
      { label: 'near', hidden: true },
    ]);
  });
});

it('resumes a job of several pages, after deadlines and kills between them', async () => {
  const scene = await sceneOf({ poles: lineOf(3100).poles });
  const store = await scene.store();
  const { change, rows } = await databaseOf(scene, store);
  const first = await change(RAISE, { job: 'a', deadline: 0 });
  expect([first.finished, first.counts.changed]).toEqual([false, 1000]);
  const isProgress = (method, [item]) => method === 'put' && item.sk === 'progress';
  for (const after of [false, true]) {
    const killed = await databaseOf(scene, dying(store, isProgress, 2, after));
    await expect(killed.change(RAISE, { job: 'a' })).rejects.toThrow('killed');
  }
  const { finished, outcomes } = await change(RAISE, { job: 'a' });
  const changed = outcomes.filter(({ status }) => status === 'changed');
  expect([finished, changed.length, new Set(changed.map(({ id }) => id)).size]).toEqual([
    true,
    3100,
    3100,
  ]);
  expect(await rows('SELECT height, COUNT() FROM Poles GROUP BY height')).toEqual([
    { height: 10.5, count: 3100 },
  ]);
});

describe('a change', () => {
  const setUp = async (more = {}) =>
    databaseOf(
      await sceneOf({
        ...lineOf(
          4,
          (at) => ({ a: at, b: at - 2 }),
          () => ({ sag: 1 }),
        ),
        ...more,
      }),
    );

  it('is only shown in a dry run', async () => {
    const { change, column } = await setUp();
    const text = `UPDATE Poles INCLUDE FIELDS a SET height = 40ft WHERE id = 'P2'`;
    const changes = [{ field: 'height', from: 10, to: 12.192 }];
    const outcomes = [{ id: 'P2', status: 'changed', changes, included: { a: 2 } }];
    expect((await change(text, { dryRun: true })).outcomes).toEqual(outcomes);
    expect(await column('SELECT MAX(height) FROM Poles')).toEqual([10]);
    expect((await change(text)).outcomes).toEqual(outcomes);
    expect((await change(text)).counts).toEqual({ changed: 0, unchanged: 1, failed: 0 });
  });

  it('reads every value from the row as it was', async () => {
    const { change, rows } = await setUp();
    await change('UPDATE Poles SET a = b, b = {{ a }}');
    expect(await rows('SELECT a, b FROM Poles LIMIT 1')).toEqual([{ a: -1, b: 1 }]);
  });

  it('leaves the whole of a row that fails, and goes on', async () => {
    const { change, column } = await setUp();
    const { outcomes } = await change('UPDATE Poles SET a = 0, height = "value / b"');
    expect(outcomes.map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/^height is -10 m, outside/),
      'height: Division by zero.',
      undefined,
      undefined,
    ]);
    expect(await column('SELECT a FROM Poles')).toEqual([1, 2, 0, 0]);
  });

  it('does not delete a row that WHERE cannot decide', async () => {
    const { change, column } = await setUp();
    const { counts } = await change('DELETE FROM Spans WHERE NOT {{ 1 / pole1.b }} < 0');
    expect(counts).toEqual({ changed: 1, unchanged: 0, failed: 1 });
    expect(await column('SELECT id FROM Spans')).toEqual(['S1', 'S2']);
  });

  it('keeps every span on its poles', async () => {
    const { change } = await setUp();
    const reasons = async (text) => (await change(text)).outcomes.map(({ reason }) => reason);
    expect(await reasons("DELETE FROM Poles WHERE id = 'P2'")).toEqual([
      'Pole "P2" still carries "S1", "S2". Delete or move those spans first.',
    ]);
    await change("DELETE FROM Spans WHERE pole1 = 'P1'");
    expect(await reasons("DELETE FROM Poles WHERE id = 'P1'")).toEqual([undefined]);
    expect(await reasons('UNDELETE FROM Spans')).toEqual(['There is no pole "P1" (pole1).']);
    expect(await reasons('UNDELETE FROM Poles')).toEqual([undefined]);
    expect(await reasons('UNDELETE FROM Spans')).toEqual([undefined]);
    expect(await reasons('UPDATE Poles SET x = 150000m LIMIT 2')).toEqual([
      undefined,
      expect.stringMatching(/Span "S1": It has zero length/),
    ]);
  });

  it('reports a value that another pushes out', async () => {
    const { change } = await setUp();
    expect((await change('UPDATE Spans SET tension = 5kN LIMIT 1')).outcomes[0].changes).toEqual([
      { field: 'sag', from: 1, to: null },
      { field: 'tension', from: null, to: 5000 },
    ]);
  });

  it('can mend a wire that cannot be hung', async () => {
    const wires = [{ span: 'S1', name: 'A', offset: 0, height: 9 }];
    const { change, rows } = await setUp({ ...lineOf(2), wires });
    expect((await rows('SELECT {{ z1 }} FROM Wires'))[0]._error).toBeDefined();
    await change('UPDATE Wires SET sag = "height1 / 9"');
    expect(await rows('SELECT {{ z1 - sag }} low FROM Wires')).toEqual([{ id: 'S1/A', low: 8 }]);
  });

  it('is seen by the next run, which evaluates only the cell that it touches', async () => {
    const reports = { tops: { source: 'Poles', columns: { top: 'top_z' } } };
    const scene = await sceneOf({ poles: lineOf(40).poles, project: { reports } });
    const { cells } = await scene.run();
    const { change, column } = await databaseOf(scene);
    await change(`${RAISE} WHERE id = 'P5'`);
    expect(cells.total).toBeGreaterThan(3);
    expect((await scene.run()).cells).toEqual({ total: cells.total, evaluated: 1 });
    expect(await column('SELECT id FROM tops WHERE top > 10m')).toEqual(['P5']);
  });
});
