// Compiles the LAZ codec, once as decoder and once as encoder, to modules that hold it in base64.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const folder = join(import.meta.dirname, '../../lib/lidar/laz');
const sources = join(folder, 'assembly');

const hash = createHash('sha256')
  .update(readFileSync(import.meta.filename))
  .update(createRequire(import.meta.url)('assemblyscript/package.json').version);
for (const name of readdirSync(sources).sort()) hash.update(readFileSync(join(sources, name)));
const stamp = `// Made by scripts/generate/laz.js from sources ${hash.digest('hex').slice(0, 16)}.\n`;

for (const [name, encoding] of [
  ['decoder', 0],
  ['encoder', 1],
]) {
  const target = join(folder, `${name}.generated.ts`);
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(stamp)) continue;
  const base64 = Buffer.from(await compile(encoding)).toString('base64');
  const draft = `${target}.${process.pid}`;
  writeFileSync(draft, `${stamp}export const ${name}Wasm: string = '${base64}';\n`);
  renameSync(draft, target);
}

async function compile(encoding) {
  const { main } = await import('assemblyscript/asc');
  const flags = '-O3 --runtime stub --noAssert --enable simd --zeroFilledMemory --use abort=';
  let binary;
  const { error, stderr } = await main(
    ['index.ts', '--baseDir', sources, '-o', 'laz.wasm', '--use', `ENCODING=${encoding}`].concat(
      flags.split(' '),
    ),
    { writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`The LAZ codec does not compile:\n${stderr.toString()}`);
  return binary;
}
