// Bundles the viewer's page into one module, which the server holds in memory.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { noticesOf } from '../licences.js';

const root = join(import.meta.dirname, '../..');
const page = 'lib/viewer/page';
const target = join(root, 'lib/viewer/page.generated.ts');
const FONT = '@fontsource-variable/inter';
const BUNDLED = ['three', 'preact', '@preact/signals', '@preact/signals-core', FONT];

const read = (path) => readFileSync(join(root, path));

// The first line lists what was bundled from outside the page's folder, with a digest of it all.
const [, stamp] = /^\/\/ (\{.*)/.exec(existsSync(target) ? readFileSync(target, 'utf8') : '') ?? [];
const last = stamp && JSON.parse(stamp);
if (!last || last.digest !== digestWith(last.shared)) await generate();

function digestWith(shared) {
  const hash = createHash('sha256').update(readFileSync(import.meta.filename));
  const packages = BUNDLED.map((name) => `node_modules/${name}/package.json`);
  for (const path of [...globSync(`${page}/**`, { cwd: root }).sort(), ...shared, ...packages]) {
    hash.update(path).update(existsSync(join(root, path)) ? read(path) : '');
  }
  return hash.digest('hex').slice(0, 16);
}

async function generate() {
  const { build } = await import('esbuild');
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [`${page}/main.tsx`, `${page}/page.css`],
    external: ['/inter.woff2'],
    outdir: 'unused',
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    logLevel: 'warning',
  });
  const built = (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).contents;
  const licences = noticesOf(BUNDLED.map((name) => join(root, 'node_modules', name)));
  const files = [
    ['/', 'text/html; charset=utf-8', read(`${page}/index.html`)],
    ['/page.js', 'text/javascript; charset=utf-8', built('.js')],
    ['/page.css', 'text/css; charset=utf-8', built('.css')],
    ['/icon.svg', 'image/svg+xml', read(`${page}/icon.svg`)],
    [
      '/inter.woff2',
      'font/woff2',
      read(`node_modules/${FONT}/files/inter-latin-wght-normal.woff2`),
    ],
    ['/licences.txt', 'text/plain; charset=utf-8', licences],
  ].map(([path, type, bytes]) => [path, { type, base64: Buffer.from(bytes).toString('base64') }]);

  const shared = Object.keys(metafile.inputs).filter(
    (path) => path.startsWith('lib/') && !path.startsWith(page),
  );
  const draft = `${target}.${process.pid}`;
  writeFileSync(
    draft,
    `// ${JSON.stringify({ digest: digestWith(shared), shared })}\n` +
      `export const PAGE_FILES: Record<string, { type: string; base64: string }> = ` +
      `${JSON.stringify(Object.fromEntries(files))};\n`,
  );
  renameSync(draft, target);
}
