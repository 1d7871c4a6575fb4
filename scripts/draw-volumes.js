// Draws docs/images/volume-*.svg from the volumes' own meshes: `node scripts/draw-volumes.js`.
import { build } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
await build({
  absWorkingDir: root,
  entryPoints: ['scripts/pictures/volumes.ts'],
  outdir: '.cache/pictures',
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
});
const { pictures } = await import('../.cache/pictures/volumes.js');
for (const [name, svg] of pictures)
  writeFileSync(join(root, `docs/images/volume-${name}.svg`), svg);
