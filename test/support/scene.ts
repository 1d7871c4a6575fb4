import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { stringify } from 'yaml';
import { convertHere } from '../../lib/pipeline/catalog.ts';
import { projectEvaluator } from '../../lib/pipeline/local/evaluator.ts';
import { runProject } from '../../lib/pipeline/local/run.ts';
import { storeAddressOf } from '../../lib/pipeline/local/store-address.ts';
import { objectNamed } from '../../lib/pipeline/snapshot/find-object.ts';
import { loadProject } from '../../lib/project/project.ts';
import { openStore } from '../../lib/storage/open-store.ts';
import { readCsv, toCsv } from './csv.ts';
import { scratchFolder } from './scratch.ts';
import { writeTile } from './tiles.ts';

const stores = [];
afterAll(() => Promise.all(stores.map((store) => store.close())));

/**
 * A real project in a scratch folder. `poles`, `spans` and `wires` are the rows of its files;
 * `points` make one tile and `tiles` several, by name; `project` adds keys to the project file.
 */
export async function sceneOf({ poles, spans, wires, points, tiles, project = {}, files = {} }) {
  const folder = scratchFolder();
  const crs = project.crs ?? 'EPSG:28992';
  const allTiles = { ...(points && { tile: points }), ...tiles };
  const tables = Object.entries({ poles, spans, wires }).filter(([, rows]) => rows);
  const settings = {
    crs,
    ...(Object.keys(allTiles).length > 0 && { lidar: { survey: { files: 'lidar/*.laz' } } }),
    ...project,
    network: {
      ...Object.fromEntries(tables.map(([name]) => [name, `${name}.csv`])),
      ...project.network,
    },
  };
  const scene = {
    folder,
    settings,
    path: (...parts) => join(folder, ...parts),
    write(name, content) {
      mkdirSync(dirname(scene.path(name)), { recursive: true });
      writeFileSync(scene.path(name), Array.isArray(content) ? toCsv(content) : content);
    },
    writeTile: (name, content) =>
      writeTile(scene.path('lidar', `${name}.copc.laz`), content, { crs }),
    /** Changes top-level keys of the project file. */
    configure: (keys) => scene.write('wayleave.yaml', stringify(Object.assign(settings, keys))),
    run: async (options) => runProject(await loadProject(folder), { workers: 1, ...options }),
    csv: (report) => readFileSync(scene.path('out', `${report}.csv`), 'utf8'),
    rows: (report) => readCsv(scene.csv(report)),
    store: async () => (stores[stores.length] = await openStore(storeAddressOf({ base: folder }))),
    /** A formula's value on an object such as "Spans:S1", as the project stood when first asked. */
    async evaluate(formula, on) {
      const { open } = await (evaluator ??= openEvaluator());
      const { world, session } = open.scope();
      return session.evaluate(formula, { self: await objectNamed(open, world, on) });
    },
  };
  let evaluator;
  const openEvaluator = async () => {
    const store = await scene.store();
    const options = { convert: convertHere(store), formulas: ['$tables'] };
    return projectEvaluator(store, await loadProject(folder), options);
  };

  for (const [name, rows] of tables) scene.write(`${name}.csv`, rows);
  for (const [name, content] of Object.entries(files)) scene.write(name, content);
  for (const [name, content] of Object.entries(allTiles)) await scene.writeTile(name, content);
  scene.configure({});
  return scene;
}
