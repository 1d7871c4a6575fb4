import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { wayleave } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';
import { GAP, square, treeOf, woods } from '../support/woods.ts';

test('run sums up its rows, gaps in the LiDAR, reading and files', async () => {
  const scene = await woods({ count: 2, tiles: { t1: square(0, [treeOf(0)]) } });
  const { code, stdout } = await wayleave(['run', scene.folder]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/S1 +3\.162/);
  expect(stdout).toMatch(/1 row without full LiDAR: S2/);
  expect(stdout).toMatch(/B of LiDAR read/);
  expect(stdout).toMatch(/gaps\.csv, gaps\.fgb/);
});

test('run exits with 1 after row errors, and runs lists it', async () => {
  const columns = { bad: 'error("\\u001b[2Jno")' };
  const reports = { bad: { source: 'Spans', columns }, good: { source: 'Poles' } };
  const { folder: cwd, path } = await woods({ count: 1, reports });
  expect((await wayleave(['run', '--report', 'good'], { cwd })).code).toBe(0);
  expect(existsSync(path('out/bad.csv'))).toBe(false);
  const failed = await wayleave(['run'], { cwd });
  expect(failed.code).toBe(1);
  expect(failed.stdout).toContain('[2Jno');
  expect(failed.stdout + failed.stderr).not.toContain('\u001b');
  const runs = JSON.parse((await wayleave(['runs', '--json'], { cwd })).stdout);
  expect(runs.map(({ id }) => id)).toEqual([2, 1]);
});

test('eval works on an object of a project', async () => {
  const { folder } = await woods({ count: 1 });
  const { stdout } = await wayleave([
    'eval',
    GAP,
    '--project',
    folder,
    '--on',
    'Spans:S1',
    '--json',
  ]);
  expect(JSON.parse(stdout)).toEqual({ value: expect.closeTo(Math.hypot(3, 1), 3), unit: 'm' });
});

test.each([
  [['frobnicate'], /unknown command/],
  [['run', '--workers', '0'], /whole number/],
  [['run', '--cell-size', '5kV'], /needs a length/],
  [['run', '--report', 'gap'], /no report named "gap".*gaps/],
  [['run', '--resume', '7'], /no run 7/],
  [['run', 'elsewhere'], /no project at elsewhere/],
  [['eval', 'length', '--on', 'Spans:S9'], /S9/],
])('%j is wrong usage', async (args, message) => {
  const { folder: cwd } = await woods({ count: 1 });
  expect(await wayleave(args, { cwd })).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('a folder with no project says how to start one', async () => {
  expect((await wayleave(['run'], { cwd: scratchFolder() })).stderr).toMatch(/wayleave init/);
});
