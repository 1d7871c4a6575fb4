import { expect, test } from 'vitest';
import * as library from '../lib/index.ts';
import { woods } from './support/woods.ts';

const { checkProject, evaluateFormula, loadProject, P, registerFunction, T } = library;

test('the exports are those that have been promised', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'FormulaError InvalidProjectError P T UsageError WayleaveError checkProject evaluateFormula ' +
      'loadProject quantity registerFunction runProject',
  );
});

test('a formula is evaluated alone or on an object', async () => {
  expect(await evaluateFormula('1m + 50cm')).toMatchObject({ value: 1.5, unit: 'm' });
  await expect(evaluateFormula('1m + 1kV')).rejects.toThrow(library.FormulaError);
  const project = await loadProject((await woods({ count: 1 })).folder);
  expect((await evaluateFormula('length', { project, on: 'Spans:S1' })).value).toBe(50);
});

test('a registered function is checked, broadcast and run like any other', async () => {
  registerFunction({
    name: 'trim_cost',
    summary: 'The cost of trimming a length of line.',
    parameters: { length: { type: P.length, about: 'How much line.' } },
    returns: T.number,
    examples: [{ formula: 'trim_cost(10m)', result: '45' }],
    run: ({ length }) => 4.5 * length,
  });
  const reportOf = (cost) => ({ costs: { source: 'Spans', columns: { cost } } });
  const scene = await woods({ count: 2, reports: reportOf('sum(trim_cost([length, 10m]))') });
  await scene.run({ workers: 2, cellSize: 20 });
  expect(scene.rows('costs').map(({ cost }) => cost)).toEqual(['270', '270']);

  scene.configure({ reports: reportOf('trim_cost(11kV)') });
  const { problems } = await checkProject(await loadProject(scene.folder));
  expect(problems).toMatchObject([{ message: expect.stringContaining('trim_cost') }]);
});

test('a field of the Model is computed once, however many cells read it', async () => {
  let calls = 0;
  const run = () => ++calls;
  registerFunction({
    name: 'calls',
    summary: '',
    parameters: {},
    returns: T.number,
    examples: [],
    run,
  });
  const reports = { counts: { source: 'Spans', columns: { n: 'model().n' } } };
  const scene = await woods({ fields: { Model: { n: 'calls()' } }, reports });
  expect((await scene.run({ cellSize: 20 })).cells.evaluated).toBe(4);
  expect([calls, ...scene.rows('counts').map(({ n }) => n)]).toEqual([1, '1', '1', '1', '1']);
});
