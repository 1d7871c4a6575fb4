import { beforeAll, expect, it } from 'vitest';
import { wayleave } from '../support/cli.ts';
import { sceneOf } from '../support/scene.ts';
import { lineOf } from './databases.ts';

let scene;
beforeAll(async () => {
  scene = await sceneOf(lineOf(2, (at) => ({ note: at === 1 ? '=1+1' : 'a, "b"', n: at - 2 })));
});
const query = (...args) => wayleave(['query', ...args, '--project', scene.folder]);

it('prints a table, CSV and JSON', async () => {
  const text = 'SELECT id, note, height, n FROM Poles';
  expect((await query(text)).stdout.split('\n')).toEqual([
    'id  note    height (m)   n',
    '--  ------  ----------  --',
    'P1  =1+1            10  -1',
    'P2  a, "b"          10   0',
    '',
  ]);
  expect((await query(text, '--format', 'csv')).stdout).toBe(
    `id,note,height,n\nP1,'=1+1,10,-1\nP2,"a, ""b""",10,0\n`,
  );
  const piped = await wayleave(['query', '-', '--json'], {
    cwd: scene.folder,
    input: `${text} LIMIT 0`,
  });
  expect(piped).toEqual({ code: 0, stdout: '[]\n', stderr: '' });
});

it('exits with 1 after row errors, and 2 on a mistake', async () => {
  const failed = await query('SELECT {{ 1 / n }} a FROM Poles', '--format', 'json');
  expect(failed).toMatchObject({ code: 1, stderr: 'error: P2: a: Division by zero.\n' });
  expect(JSON.parse(failed.stdout).map(({ a }) => a)).toEqual([-1, null]);
  expect(await query('SELECT nte FROM Poles')).toEqual({
    code: 2,
    stdout: '',
    stderr:
      'error: Unknown field "nte" of Poles. Did you mean "note"?\n' +
      '    SELECT nte FROM Poles\n           ^^^\n',
  });
});

it('shows a change, and makes it only without --dry-run', async () => {
  const text = "UPDATE Poles SET height = 12m WHERE id = 'P1'";
  const dry = await query(text, '--dry-run');
  expect(dry.stdout).toContain('height: 10 -> 12');
  expect(dry.stderr).toBe('1 row of Poles would be updated.\n');
  expect(JSON.parse((await query(text, '--json')).stdout)).toEqual([
    {
      id: 'P1',
      _status: 'changed',
      _changes: [{ field: 'height', from: 10, to: 12 }],
      _error: null,
    },
  ]);
  const refused = await query('DELETE FROM Poles');
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('carries "S1"')]);
});
