// Builds what a deployment needs: the Lambdas' bundles, the CDK construct and the CDK app.
import { build } from 'esbuild';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));
rmSync('dist/lambda', { recursive: true, force: true });
const common = { bundle: true, format: 'esm', platform: 'node', logLevel: 'warning' };

// One asset serves every function, and each loads only the chunks that it uses.
await build({
  ...common,
  entryPoints: ['functions/*.ts'],
  outdir: 'dist/lambda',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  target: 'node20.19',
  mainFields: ['module', 'main'],
  // Names stay, so that a stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  // Only the embedded store loads it.
  external: ['lmdb'],
  // Libraries written as CommonJS ask for Node's modules with `require`.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});
writeFileSync('dist/lambda/package.json', '{ "type": "module" }\n');

await build({
  ...common,
  entryPoints: { cdk: 'infra/index.ts', 'cdk-app': 'infra/app.ts' },
  outdir: 'dist',
  packages: 'external',
  target: 'node20.19',
});
