// Fails when an import points the wrong way, or when a local run would load the AWS SDK.
import { build } from 'esbuild';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { readFileSync } from 'node:fs';
import typescript from 'typescript';
import { eagerImports, wrongWay } from './import-rules.js';

process.chdir(join(import.meta.dirname, '..'));
const faults = [];

for (const file of globSync('{lib,functions,infra}/**/*.ts', { ignore: '**/*.generated.*' })) {
  const { importedFiles } = typescript.preProcessFile(readFileSync(file, 'utf8'));
  for (const { fileName } of importedFiles) {
    if (wrongWay(file, fileName)) faults.push(`${file} may not import ${fileName}`);
  }
}

const entryPoints = [
  'lib/index.ts',
  'lib/cli/main.ts',
  'lib/pipeline/local/worker.ts',
  ...globSync('lib/cli/commands/*.ts'),
];
const { metafile } = await build({
  entryPoints,
  outdir: '.cache/unused',
  write: false,
  metafile: true,
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
});
for (const entry of entryPoints) {
  for (const [name, importer] of eagerImports(metafile.inputs, entry)) {
    if (name.startsWith('@aws-')) faults.push(`${entry} always loads ${name}, from ${importer}`);
  }
}

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
