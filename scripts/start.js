// Makes the demo if it is not there, runs it, and lists its worst spans.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

function wayleave(heading, ...args) {
  console.log(`\n== ${heading}\n`);
  const { status } = spawnSync(process.execPath, ['dist/wayleave.js', ...args], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync('demo/wayleave.yaml'))
  wayleave('Making a synthetic survey', 'init', 'demo', '--demo');
wayleave('Running its reports', 'run', 'demo');
wayleave(
  'The worst spans',
  'query',
  'SELECT id, priority, rule, margin, weather FROM clearance ORDER BY rank, margin LIMIT 10',
  '--project',
  'demo',
);
console.log('\nTo see them in 3D, run: node dist/wayleave.js view demo');
