// Builds what a deployment needs: the Lambdas' bundles, the CDK construct and the CDK app.
import { build } from 'esbuild';
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { noticesOf, packagesIn } from './licences.js';

process.chdir(join(import.meta.dirname, '..'));
rmSync('dist/lambda', { recursive: true, force: true });
const common = { bundle: true, format: 'esm', platform: 'node', logLevel: 'warning' };

/**
 * A CommonJS package that is split off by `await import()` keeps only its default export. This puts
 * a module in between, with the names that Node gives it when it is not bundled.
 */
const namedExports = {
  name: 'named-exports',
  setup(builder) {
    builder.onResolve({ filter: /^[^.]/ }, ({ kind, path, importer }) => {
      const isOurs = !relative('.', importer).includes('node_modules');
      const isPackage = !/^(node:|@aws-sdk\/)/.test(path);
      if (kind === 'dynamic-import' && isOurs && isPackage) return { path, namespace: 'named' };
    });
    builder.onLoad({ filter: /./, namespace: 'named' }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => /^[a-z]\w*$/i.test(name));
      const lines = names.map(
        (name) => `const $${name} = all.${name}; export { $${name} as ${name} };`,
      );
      return { contents: `import * as all from '${path}';\n${lines.join('\n')}`, resolveDir: '.' };
    });
  },
};

// One asset serves every function, and each loads only the chunks that it uses.
const { metafile } = await build({
  ...common,
  metafile: true,
  entryPoints: ['functions/*.ts'],
  outdir: 'dist/lambda',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  target: 'node20.19',
  mainFields: ['module', 'main'],
  // Names stay, so that a stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  plugins: [namedExports],
  define: { __dirname: 'import.meta.dirname' },
  // Only the embedded store loads it.
  external: ['lmdb'],
  // Libraries written as CommonJS ask for Node's modules with `require`.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});
// laz-perf, which reads the older kinds of LAZ, looks for this beside its own code.
const fromCopc = createRequire(import.meta.resolve('copc'));
copyFileSync(
  fromCopc.resolve('laz-perf/lib/node/laz-perf.wasm'),
  'dist/lambda/chunks/laz-perf.wasm',
);
writeFileSync('dist/lambda/package.json', '{ "type": "module" }\n');

const crsData = ['node_modules/epsg-index', 'node_modules/@esri/proj-codes'];
writeFileSync(
  'dist/LICENCES.txt',
  'The table of coordinate systems holds data of the EPSG Geodetic Parameter Dataset, which is\n' +
    'owned by IOGP and used under its terms. It, and the bundles in lambda/, hold parts of these.\n\n' +
    noticesOf([...crsData, ...packagesIn(metafile)]),
);

await build({
  ...common,
  entryPoints: { cdk: 'infra/index.ts', 'cdk-app': 'infra/app.ts' },
  outdir: 'dist',
  packages: 'external',
  target: 'node20.19',
});
