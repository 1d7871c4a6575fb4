import { expect, test } from 'vitest';
import { getPlan } from '../../lib/pipeline/plan.ts';
import { sceneOf } from '../support/scene.ts';
import { PAYLOAD_LIMIT } from './harness/interpreter.ts';
import { runToEnd, stackWith } from './harness/outcomes.ts';
import { useCloud } from './harness/use-cloud.ts';

const cloud = useCloud();

test('a plan of 50,000 cells, each a work item, keeps every payload far under 256 KiB', async () => {
  const pole = (id, x, y) => ({ id, x: 100_001 + x, y: 400_001 + y, ground_z: 0, height: 10 });
  const rows = Array.from({ length: 200 }, (_, row) => row);
  const scene = await sceneOf({
    poles: rows.flatMap((row) => [pole(`A${row}`, 0, 4 * row), pole(`B${row}`, 998, 4 * row)]),
    spans: rows.map((row) => ({ id: `S${row}`, pole1: `A${row}`, pole2: `B${row}` })),
    project: { reports: { grid: { source: 'make_grid(4m)' } } },
  });
  const stack = await stackWith(cloud, scene.folder);
  // Planning is real. The later steps give their usual answers, without 50,000 cells' writes.
  stack.beforeInvoke = (handler, { run, report }) =>
    ({
      evaluate: { cells: 1 },
      merge: { report },
      publish: { run },
      export: { run },
      notify: { run },
    })[handler];
  const execution = await runToEnd(stack, { cellSize: 4 });
  expect(execution).toMatchObject({ status: 'SUCCEEDED' });
  expect(await getPlan(stack.store.blobs, 1)).toMatchObject({
    items: 50_000,
    cells: { total: 50_000 },
  });
  expect(stack.invocations.filter(({ handler }) => handler === 'evaluate')).toHaveLength(50_000);
  expect((await stack.store.blobs.head('runs/1/items.json')).size).toBeGreaterThan(PAYLOAD_LIMIT);
  expect(execution.largestPayload).toBeLessThan(1024);
});
