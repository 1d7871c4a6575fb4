import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { failuresAmong, readConformanceLines } from '../support/conformance.ts';
import { hasSharedData } from '../support/shared-data.ts';

const CLI = join(import.meta.dirname, '../../dist/wayleave.js');

function evaluateLines(formulas, options, env) {
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, 'eval', '-', '--json', ...options], {
    input: formulas.map((formula) => `${formula}\n`).join(''),
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
  const printed = stdout.split('\n').slice(0, -1);
  expect(printed, stderr).toHaveLength(formulas.length);
  return printed.map((line) => JSON.parse(line));
}

describe.each([
  { TZ: 'UTC', LC_ALL: 'C' },
  { TZ: 'Australia/Sydney', LC_ALL: 'de_DE.UTF-8' },
])('wayleave eval - --json under TZ=$TZ and LC_ALL=$LC_ALL', (env) => {
  it.skipIf(!hasSharedData)('gives the result of every conformance line', () => {
    const all = readConformanceLines();
    expect(all).toHaveLength(820);
    for (const dialect of new Set(all.map((line) => line.dialect))) {
      const lines = all.filter((line) => line.dialect === dialect);
      const options = dialect === 'network' ? [] : ['--dialect', dialect];
      const outcomes = evaluateLines(
        lines.map(({ formula }) => formula),
        options,
        env,
      );
      expect(failuresAmong(lines, outcomes)).toEqual([]);
    }
  });

  it("uses neither the machine's zone nor its locale", () => {
    const cases = [
      ['start_of_date("2031-03-09T22:30")', '2031-03-09T00:00:00Z'],
      ['format_date(0, "EEEE DDD t")', 'Thursday January 1, 1970 12:00 AM'],
      ['parse_date("9 May 2031", "d MMMM yyyy")', '2031-05-09T00:00:00Z'],
      ['parse_timestamp("yyyy-MM-dd", "2031-03-09")', '2031-03-09T00:00:00Z'],
      ['format_number(1234.5) & " " & text_unit(1234.5m, "m")', '1,234.5 1234.50m'],
    ];
    const outcomes = evaluateLines(
      cases.map(([formula]) => formula),
      [],
      env,
    );
    expect(outcomes).toEqual(cases.map(([, value]) => ({ value })));
  });
});
