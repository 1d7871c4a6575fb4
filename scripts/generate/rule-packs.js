// Puts the rule packs' files into a module, so that a bundle holds them.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = join(import.meta.dirname, '../../lib/demo/rules');
const target = join(folder, 'files.generated.ts');

function filesOf(pack) {
  const paths = readdirSync(join(folder, pack), { recursive: true });
  const textOf = (path) => readFileSync(join(folder, pack, path), 'utf8').replaceAll('\r\n', '\n');
  return Object.fromEntries(
    paths
      .filter((path) => /\.(yaml|csv)$/.test(path))
      .sort()
      .map((path) => [path.replaceAll('\\', '/'), textOf(path)]),
  );
}

const packs = readdirSync(folder, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => [name, filesOf(name)]);
const text = `export const PACK_FILES: Record<string, Record<string, string>> = ${JSON.stringify(Object.fromEntries(packs))};\n`;
if (!existsSync(target) || readFileSync(target, 'utf8') !== text) writeFileSync(target, text);
