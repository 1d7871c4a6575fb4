// Writes the JSON Schema of the project file, for editors, from the schema that `check` uses.
import { build } from 'esbuild';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';

const outfile = resolve(`.cache/project-schema-${process.pid}.js`);
await build({
  entryPoints: ['lib/project/schema.ts'],
  outfile,
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
});
const { projectSchema } = await import(pathToFileURL(outfile).href);
rmSync(outfile);

const options = { io: 'input', target: 'draft-7', unrepresentable: 'any' };
const schema = { title: 'Wayleave project', ...z.toJSONSchema(projectSchema, options) };
mkdirSync('dist', { recursive: true });
writeFileSync('dist/wayleave.schema.json', `${JSON.stringify(schema, null, 2)}\n`);
