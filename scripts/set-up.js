// Installs what is missing and builds, so that `npm start`, `npm test` and `npm pack` work in a
// fresh clone.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));
const stamp = 'node_modules/.lock-digest';
const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  // As `prepare`, this also runs at the end of an install.
  const isJustInstalled =
    process.env.npm_command !== 'pack' &&
    process.env.npm_lifecycle_event === 'prepare' &&
    existsSync('node_modules/esbuild');
  if (!isJustInstalled) {
    const install = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run';
    execSync(install, { stdio: ['ignore', process.stderr, process.stderr] });
  }
  writeFileSync(stamp, wanted);
}
await import('./build.js');
