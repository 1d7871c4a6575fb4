import { change } from '../../lib/query/change.ts';
import { Database } from '../../lib/query/database.ts';
import { rowJson } from '../../lib/query/json-rows.ts';
import { select } from '../../lib/query/select.ts';
import { convertHere } from '../../lib/pipeline/catalog.ts';
import { loadProject } from '../../lib/project/project.ts';
import { collect } from '../support/network-files.ts';

/** A scene's project on a store, with short ways to run statements on it. */
export async function databaseOf(scene, store = undefined, options = {}) {
  store ??= await scene.store();
  const project = await loadProject(scene.folder);
  const snapshotOptions = { convert: convertHere(store) };
  const db = await Database.open({ project, store, snapshotOptions }, options);
  const rows = async (text, options?) => {
    const result = await select(db, text, options);
    const jsonOf = rowJson(result.columns);
    const found = await collect(result.rows);
    return found.map(({ cells, error, failed }) => JSON.parse(jsonOf(cells, failed && error)));
  };
  return {
    db,
    rows,
    /** The first column. */
    column: async (text) => (await rows(text)).map((row) => Object.values(row)[0]),
    async change(text, options?) {
      const result = await change(db, text, options);
      return { ...result, outcomes: await collect(result.outcomes) };
    },
  };
}

/** A straight line of poles 50 m apart, P1 to P`count`, and the spans between them. */
export function lineOf(count, pole = (_at) => ({}), span = (_at) => ({})) {
  const numbers = Array.from({ length: count }, (_, at) => at + 1);
  return {
    poles: numbers.map((at) => ({
      id: `P${at}`,
      x: 150_000 + 50 * at,
      y: 450_000,
      ground_z: 0,
      height: 10,
      ...pole(at),
    })),
    spans: numbers.slice(1).map((at) => ({
      id: `S${at - 1}`,
      pole1: `P${at - 1}`,
      pole2: `P${at}`,
      voltage: '11kV',
      ...span(at - 1),
    })),
  };
}

/** The same store, but each call to its table goes through `around(method, args, call)`. */
export function withTable(store, around) {
  const table = new Proxy(store.table, {
    get:
      (target, method) =>
      (...args) =>
        around(method, args, () => target[method](...args)),
  });
  return { ...store, table };
}

/** The same store, whose queries give a few items at a time, as DynamoDB's may. */
export const withSmallPages = (store, onPage = (_page) => {}) =>
  withTable(store, async (method, [range], call) => {
    if (method !== 'query') return call();
    const page = await store.table.query({ ...range, limit: 3 });
    onPage(page);
    return page;
  });
