// The example of docs/dataloads.md, by its own commands.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { wayleave } from '../support/cli.ts';
import { readCsv } from '../support/csv.ts';
import { mockSlack, mockSmtp } from '../support/mock-receivers.ts';
import { scratchFolder } from '../support/scratch.ts';

const EXAMPLE = join(import.meta.dirname, '../../examples/gis-import');

test('a GIS export is mapped, corrected, run and exported, and Slack and email are told', async () => {
  const [slack, smtp, cwd] = [await mockSlack(), await mockSmtp(), scratchFolder()];
  onTestFinished(() => Promise.all([slack.close(), smtp.close()]));
  cpSync(EXAMPLE, cwd, {
    recursive: true,
    filter: (path) => !/(wayleave|results|out)$/.test(path),
  });
  const env = { SLACK_WEBHOOK_URL: slack.url, WAYLEAVE_SMTP_URL: smtp.url };
  const command = (line) => wayleave(line.split(' '), { cwd, env });
  const read = (path) => readFileSync(join(cwd, path), 'utf8');

  expect((await command('load import.yaml --dry-run')).stdout).toMatch(/Nothing was changed/);
  const imported = await command('load import.yaml');
  expect(imported.code).toBe(1);
  const docs = readFileSync(join(EXAMPLE, '../../docs/dataloads.md'), 'utf8');
  expect(docs).toContain(imported.stdout);

  const failed = 'results/import-1/poles.failed.csv';
  writeFileSync(join(cwd, failed), read(failed).replace(';400;', ';40;'));
  for (const line of [
    `load import.yaml --step poles --input ${failed}`,
    'load import.yaml --step spans --step heights',
    'run',
    'load worst-spans.yaml',
  ]) {
    expect(docs).toContain(`wayleave ${line}`);
    expect(await command(line)).toMatchObject({ code: 0 });
  }

  // By hand: the mean of two heights, less the drop and a sag that grows with the span squared.
  const wooden = (feet) => (feet * 0.9 - 2) * 0.3048;
  const headroom = (a, b, span) => ((a + b) / 2 - 0.3 - 1.2 * (span / 80) ** 2).toFixed(2);
  expect(
    readCsv(read('out/worst-spans.csv')).map((row) => [row.Span, row['Headroom (m)']]),
  ).toEqual([
    ['S2', headroom(wooden(35), wooden(35), 110)],
    ['S1', headroom(wooden(40), wooden(35), 80)],
    ['S4', headroom(40 * 0.3048, wooden(40), 100)],
  ]);

  const subjects = [
    'dataload import finished with 2 failed rows',
    'dataload import.poles finished',
    'dataload import.spans finished',
    'run 1 finished',
    'dataload worst-spans finished',
  ].map((event) => `Heath line: ${event}`);
  expect(slack.posts.map(({ text }) => text)).toEqual(subjects);
  expect(smtp.mails.map(({ subject }) => subject)).toEqual(subjects);
  expect(smtp.mails[0].recipients).toEqual(['lines@example.com']);
  expect(smtp.mails[0].text).toContain('row 9: LENGTH: No pole is this long');
});
