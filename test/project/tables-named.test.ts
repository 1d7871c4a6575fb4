import { expect, test } from 'vitest';
import { tablesReachedBy } from '../../lib/project/formula-settings.ts';
import { sceneOf } from '../support/scene.ts';

test.each([
  ['gap + 1', []],
  ['$Tables.OAK[0].gap', ['oak']],
  ['$tables.oak.len() + $tables.elm[0].gap', ['oak', 'elm']],
  ['$tables[kind]', ['oak', 'elm', 'ash']],
  ['$tables.get_value(kind)', ['oak', 'elm', 'ash']],
  ['$tables.\n  elm', ['oak', 'elm', 'ash']],
])('%j reaches the tables %j', (formula, names) => {
  expect(tablesReachedBy(formula, { tables: { oak: {}, elm: {}, ash: {} } })).toEqual(names);
});

test('a report finds the table that a cell of the network names', async () => {
  const scene = await sceneOf({
    poles: [{ id: 'P1', x: 150_000, y: 450_000, height: 10, tree: 'oak' }],
    files: { 'oak.csv': 'id,gap\nleast,3\n' },
    project: {
      tables: { oak: 'oak.csv' },
      reports: { found: { source: 'Poles', columns: { rows: 'len($tables.get_value(tree))' } } },
    },
  });
  await scene.run();
  expect(scene.rows('found')).toMatchObject([{ rows: '1', _error: '' }]);
});
