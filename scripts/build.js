// Builds dist/. With --quick it leaves out the stack and the type declarations, and keeps older
// chunks in place.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const quick = process.argv.includes('--quick');
process.chdir(join(import.meta.dirname, '..'));
if (!quick) rmSync('dist', { recursive: true, force: true });

for (const generator of readdirSync('scripts/generate').sort()) {
  await import(`./generate/${generator}`);
}

const entryPoints = {
  index: 'lib/index.ts',
  wayleave: 'lib/cli/main.ts',
  worker: 'lib/pipeline/local/worker.ts',
};

// A few chunks load several times faster than hundreds of modules.
await build({
  entryPoints,
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
});

if (!quick) {
  await import('./build-stack.js');
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = '--noEmit false --declaration --emitDeclarationOnly --noCheck --outDir dist/types';
  execFileSync(process.execPath, [tsc, ...flags.split(' ')], { stdio: 'inherit' });
}
