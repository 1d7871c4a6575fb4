import { posix } from 'node:path';

/** A folder may import itself and the layers before its own. `lib` is the files at its top. */
const LAYERS = [
  ['lib'],
  ['formula', 'geometry', 'storage'],
  ['lidar', 'network', 'output', 'notify'],
  ['spatial'],
  ['project'],
  ['pipeline'],
  ['query', 'demo'],
  ['dataload', 'viewer'],
  ['stack'],
  ['index'],
  ['cli', 'functions', 'infra'],
];

export function wrongWay(file, specifier) {
  if (!specifier.startsWith('.')) return false;
  const target = posix.join(posix.dirname(file), specifier);
  if (target === 'package.json') return false;
  const [from, to] = [folderOf(file), folderOf(target)];
  return from !== to && !(layerOf(to) >= 0 && layerOf(to) < layerOf(from));
}

/** What loading `entry` loads at once, each with a file that imports it. */
export function eagerImports(inputs, entry) {
  const found = new Map([[entry, entry]]);
  for (const file of found.keys()) {
    for (const { path, kind } of inputs[file]?.imports ?? []) {
      if (kind === 'import-statement' && !found.has(path)) found.set(path, file);
    }
  }
  return found;
}

function folderOf(file) {
  const [top, second, third] = file.split('/');
  if (file === 'lib/index.ts') return 'index';
  return top === 'lib' && third !== undefined ? second : top;
}

const layerOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));
