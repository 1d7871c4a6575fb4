import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';

// The package as `npm pack` makes it, beside only the dependencies that it declares.

const root = join(import.meta.dirname, '../..');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const cwd = scratchFolder();
const installed = join(cwd, 'node_modules/wayleave');
const binary = join(installed, manifest.bin.wayleave);
const run = (command, args, options) => promisify(execFile)(command, args, { cwd, ...options });
const node = (...args) => run(process.execPath, args);

beforeAll(async () => {
  // Packed from a copy without scripts, because `prepare` would rebuild under the other tests.
  const copy = scratchFolder();
  for (const path of manifest.files.filter((one) => !one.startsWith('!'))) {
    cpSync(join(root, path), join(copy, path), { recursive: true });
  }
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const { stdout } = await run('npm', ['pack', '--offline', '--silent', copy]);
  mkdirSync(installed, { recursive: true });
  await run('tar', ['-xzf', stdout.trim(), '-C', installed, '--strip-components=1']);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(cwd, 'node_modules', name)), { recursive: true });
    symlinkSync(join(root, 'node_modules', name), join(cwd, 'node_modules', name));
  }
  await node(binary, 'init', '--demo', '--spans', '6');
});

test('every file that the manifest names is in the package', () => {
  const paths = JSON.stringify([manifest.exports, manifest.imports]).match(/\.\/dist[^"]+/g);
  expect(paths.filter((path) => !existsSync(join(installed, path)))).toEqual([]);
});

test('the demo runs on two threads, and the viewer serves it', async () => {
  await node(binary, 'run', '--workers', '2', '--cell-size', '100m');
  expect(readFileSync(join(cwd, 'out/clearance.csv'), 'utf8')).toMatch(/^S6,/m);

  const viewer = spawn(process.execPath, [binary, 'view', '--port', '0'], { cwd });
  try {
    const [address] = /http:\/\/127\.0\.0\.1:\S+/.exec(await once(viewer.stdout, 'data'));
    expect(await (await fetch(address)).text()).toContain('<script');
  } finally {
    viewer.kill();
  }
});

test('the example in the docs type-checks and runs', async () => {
  const page = readFileSync(join(root, 'docs/library.md'), 'utf8');
  const example = /```ts\n(.*?)```/s.exec(page)[1].replace("'demo'", "'.'");
  const code = `${example}console.log(Number(value) > 100, reports[0].rows, files.length > 1);`;
  for (const file of ['example.mts', 'example.mjs']) writeFileSync(join(cwd, file), code);
  const types = ['--typeRoots', join(root, 'node_modules/@types'), '--types', 'node'];
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', ...types];
  await node(join(root, 'node_modules/typescript/bin/tsc'), ...flags, 'example.mts');
  expect((await node('example.mjs')).stdout).toBe('true 6 true\n');
});
