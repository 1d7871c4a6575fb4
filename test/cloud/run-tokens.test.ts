import { expect, test } from 'vitest';
import { failRun, listRuns, resumeRun, runOfToken, startRun } from '../../lib/pipeline/runs.ts';
import { describeEachStore } from '../support/stores.ts';

const start = (table, token) => startRun(table, { request: {}, trigger: 'upload', token });

async function tokensOf(table) {
  const tokens = [];
  for await (const { token } of listRuns(table)) tokens.push(token);
  return tokens.sort();
}

describeEachStore("an execution's run", ({ newStore }) => {
  test('is one, however many start it at once', async () => {
    const { table } = await newStore();
    const tokens = [...'abcabcabcabc'];
    const runs = await Promise.all(tokens.map((token) => start(table, token)));
    expect(runs.map(({ token }) => token)).toEqual(tokens);
    expect(await tokensOf(table)).toEqual(['a', 'b', 'c']);
  });

  test('is one after a crash between its two writes, even if another took its number', async () => {
    const { table } = await newStore();
    const crashing = {
      get: (key) => table.get(key),
      query: (range) => table.query(range),
      put: (item, condition) =>
        item.pk === 'runs' ? Promise.reject(new Error('Killed')) : table.put(item, condition),
    };
    await expect(start(crashing, 'a')).rejects.toThrow('Killed');
    await start(table, 'b');
    expect(await runOfToken(table, 'a')).toBeUndefined();
    expect(await start(table, 'a')).toMatchObject({ id: 2, token: 'a' });
    expect(await tokensOf(table)).toEqual(['a', 'b']);
  });

  test('keeps its first cause, and belongs to whoever resumes it', async () => {
    const { table } = await newStore();
    const { id } = await start(table, 'a');
    await expect(resumeRun(table, id, undefined, 'b')).rejects.toThrow('still under way');
    await failRun(table, id, 'The tile is gone.');
    expect(await failRun(table, id, 'An item failed.')).toMatchObject({
      cause: 'The tile is gone.',
    });
    await resumeRun(table, id, undefined, 'c');
    const owners = await Promise.all([...'abc'].map((token) => runOfToken(table, token)));
    expect(owners.map((run) => run?.status)).toEqual([undefined, undefined, 'running']);
  });
});
