// Writes docs/functions/ from the functions' declarations: `node scripts/write-reference.js`.
import { build } from 'esbuild';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
await build({
  absWorkingDir: root,
  entryPoints: ['scripts/reference/pages.ts'],
  outdir: '.cache/reference',
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
});
const { referencePages } = await import('../.cache/reference/pages.js');
const pages = referencePages();
const folder = join(root, 'docs/functions');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, text] of pages) writeFileSync(join(folder, name), text);
