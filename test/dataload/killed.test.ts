import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openStore } from '../../lib/storage/open-store.ts';
import { BINARY, wayleave } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';
import { polesOf, yardOf } from './yard.ts';

const DATALOAD = `
steps:
  - sql_update: UPDATE Poles SET height = "value.get() * 1.05"
  - update: Poles
    from: poles.csv
    mapping: { id: id, height: { formula: old.height * 2 } }
    other_columns: skip
`;

test('a load that is killed twice, and resumed, changes each height once a step', async () => {
  const [data, poles] = [scratchFolder(), polesOf(12_500)];
  const store = await openStore({ kind: 'embedded', folder: data });
  const yard = yardOf(store, { poles, files: { 'taller.yaml': DATALOAD } });
  const args = ['load', yard.path('taller.yaml'), '--data', data, '--json'];
  const ratios = async () => {
    const found = await yard.all('Poles');
    return new Set(poles.map(({ id, height }) => (found[id].height / height).toFixed(6)));
  };
  const killOnceFirstPoleIs = async (ratio) => {
    const child = spawn(process.execPath, [BINARY, ...args], { stdio: 'ignore' });
    const ended = once(child, 'exit');
    const first = async () => (await yard.records.get('Poles', 'P1'))?.record.height ?? 0;
    while (child.exitCode === null && (await first()) < poles[0].height * ratio - 1e-6)
      await sleep(2);
    child.kill('SIGKILL');
    await ended;
  };

  await killOnceFirstPoleIs(1.05);
  expect(await ratios()).toEqual(new Set(['1.000000', '1.050000']));
  await killOnceFirstPoleIs(2.1);
  expect(await ratios()).toEqual(new Set(['1.050000', '2.100000']));

  const { code, stdout } = await wayleave(args);
  expect(await ratios()).toEqual(new Set(['2.100000']));
  const step = { rows: { updated: poles.length } };
  expect(JSON.parse(stdout)).toMatchObject({ job: 1, resumed: true, steps: [step, step] });
  expect(code).toBe(0);
  await store.close();
});
