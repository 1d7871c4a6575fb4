import { describe, expect, it } from 'vitest';
import { streetOf } from '../formula/street.ts';
import { wayleave } from '../support/cli.ts';

const evaluate = (...args) => wayleave(['eval', ...args]);
const linesOf = ({ stdout }) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('wayleave eval', () => {
  it('prints a result, even of a formula that starts with a minus sign', async () => {
    expect(await evaluate('-2ft * 3')).toEqual({ code: 0, stdout: '-6ft\n', stderr: '' });
  });

  it('prints null and NaN as words', async () => {
    expect((await wayleave(['eval', '-'], { input: 'null\nNaN\n' })).stdout).toBe('null\nNaN\n');
  });

  it('points at a mistake and exits with 1', async () => {
    expect(await evaluate('1 + sqr(4)')).toEqual({
      code: 1,
      stdout: '',
      stderr: 'error: Unknown function "sqr". Did you mean "sqrt"?\n    1 + sqr(4)\n        ^^^\n',
    });
  });

  it('answers each line of its input that is not blank, and goes on after a failure', async () => {
    const input = `\ufeff10ft\r\n\n1 / 0\n${'('.repeat(5_000_000)}\n"a\u2028b"`;
    const outcome = await wayleave(['eval', '-', '--json'], { input });
    expect(outcome.code).toBe(1);
    expect(linesOf(outcome)).toEqual([
      { value: 3.048, unit: 'm' },
      { error: 'Division by zero.' },
      { error: 'The formula is too long: the limit is 20,000 characters.' },
      { value: 'a\u2028b' },
    ]);
  });

  it("shows a function's entry, in the dialect asked for", async () => {
    const { code, stdout } = await evaluate('--help', 'CONTAINS', '--dialect', 'records');
    expect(code).toBe(0);
    expect(stdout).toMatch(/^contains\(text, pattern, /);
    expect(stdout).toContain('In the network dialect: contains(pattern, text, ');
  });

  it.each([
    [[], 'Give a formula'],
    [['--jsno'], 'There is no option --jsno'],
    [['--help', 'get_point'], 'Did you mean "get_points"?'],
  ])('exits with 2 for the arguments %j', async (args, message) => {
    expect(await evaluate(...args)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  it("evaluates on an object, with the project's parameters and LiDAR", async () => {
    const { folder } = await streetOf({ project: { params: { reach: '5m' } } });
    const input =
      'length\nround(measure_distance(Cables, get_points("a", Cables, $params.reach, "veg")).distance, 2)';
    const outcome = await wayleave(['eval', '-', '--json', '--on', 'Spans:S1'], {
      cwd: folder,
      input,
    });
    expect(linesOf(outcome)).toEqual([
      { value: 40, unit: 'm' },
      { value: 3, unit: 'm' },
    ]);
    expect(await evaluate('id', '--project', folder, '--on', 'Spans:S9')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('"S9"'),
    });
  });
});
