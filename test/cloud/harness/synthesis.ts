import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { globSync } from 'tinyglobby';
import { isRunning } from '../../../lib/processes.ts';

export const ROOT = join(import.meta.dirname, '../../..');

/** A bucket that is not the stack's own, and that it is allowed to read. */
export const LIDAR_BUCKET = 'national-survey';

const CACHE = join(ROOT, '.cache/synthesis');
const SCRIPT = 'test/cloud/harness/synthesise-app.js';
const INPUTS = ['dist/cdk-app.js', 'dist/lambda/**', 'cdk.json', 'package-lock.json', SCRIPT];
const DAY_MS = 24 * 3600_000;

/** The app's cloud assembly. It is made once for all the test files, and kept until an input changes. */
export async function synthesis() {
  const hash = createHash('sha256');
  for (const file of globSync(INPUTS, { cwd: ROOT }).sort()) {
    hash.update(file).update(readFileSync(join(ROOT, file)));
  }
  const folder = join(CACHE, hash.digest('hex').slice(0, 16));
  mkdirSync(CACHE, { recursive: true });
  while (!existsSync(folder)) await (takeLock(`${folder}.lock`) ? synthesise(folder) : sleep(200));
  const read = (name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
  return { folder, read, template: read('wayleave.template.json') };
}

function takeLock(path) {
  try {
    writeFileSync(path, String(process.pid), { flag: 'wx' });
    return true;
  } catch {
    const holder = existsSync(path) && Number(readFileSync(path, 'utf8'));
    if (holder && !isRunning(holder)) rmSync(path, { force: true });
    return false;
  }
}

async function synthesise(folder) {
  for (const path of readdirSync(CACHE).map((name) => join(CACHE, name))) {
    if (Date.now() - statSync(path).mtimeMs > DAY_MS) rmSync(path, { recursive: true });
  }
  const context = {
    ...JSON.parse(readFileSync(join(ROOT, 'cdk.json'), 'utf8')).context,
    lidarBuckets: LIDAR_BUCKET,
  };
  const CDK_OUTDIR = `${folder}.partial`;
  const env = { ...process.env, CDK_OUTDIR, CDK_CONTEXT_JSON: JSON.stringify(context) };
  try {
    await promisify(execFile)(process.execPath, [SCRIPT], { cwd: ROOT, env });
    renameSync(CDK_OUTDIR, folder);
  } finally {
    rmSync(`${folder}.lock`);
  }
}
