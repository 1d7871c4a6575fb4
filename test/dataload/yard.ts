import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { stringify } from 'yaml';
import { parseDataload } from '../../lib/dataload/definition/dataload.ts';
import { localFiles } from '../../lib/dataload/files.ts';
import { load } from '../../lib/dataload/load.ts';
import { RecordStore } from '../../lib/network/store/record-store.ts';
import { loadProject } from '../../lib/project/project.ts';
import { toCsv } from '../support/csv.ts';
import { scratchFolder } from '../support/scratch.ts';

export const range = (count) => Array.from({ length: count }, (_, at) => at + 1);

export const polesOf = (count) =>
  range(count).map((n) => ({
    id: `P${n}`,
    x: 150_000 + 50 * n,
    y: 450_000,
    height: 10 + (n % 5),
    tag: `T-${n}`,
  }));

export const spansOf = (count) =>
  range(count).map((n) => ({ id: `S${n}`, pole1: `P${n}`, pole2: `P${n + 1}`, voltage: '11kV' }));

/** A project in a scratch folder, on the given store. Parts are small, so that there are several. */
export function yardOf(store, { poles, spans, project = {}, files = {} } = {}) {
  const folder = scratchFolder();
  const records = new RecordStore(store.table);
  const yard = {
    folder,
    store,
    records,
    path: (name) => join(folder, name),
    write(name, content) {
      mkdirSync(dirname(yard.path(name)), { recursive: true });
      writeFileSync(yard.path(name), Array.isArray(content) ? toCsv(content) : content);
    },
    text: (name) => readFileSync(name.startsWith('/') ? name : yard.path(name), 'utf8'),
    csv: (name, delimiter = ',') => parse(yard.text(name), { columns: true, bom: true, delimiter }),
    /** `dataload` is YAML, a list of steps, or one step. */
    async load(dataload, { only, input, store: other = store, files, ...options } = {}) {
      const text =
        typeof dataload === 'string' ? dataload : stringify({ steps: [dataload].flat() });
      const workspace = { project: await loadProject(folder), store: other };
      const parsed = parseDataload({ file: 'load.yaml', text, only, input });
      return load(workspace, parsed, files ?? localFiles(folder), { rowsInPart: 7, ...options });
    },
    /** Loads these rows by one step, and gives that step's summary. */
    async loadRows(step, rows, options) {
      yard.write('in.csv', rows);
      const { steps, cause } = await yard.load({ from: 'in.csv', ...step }, options);
      if (cause) throw new Error(cause);
      return steps[0];
    },
    /** Each record's own values and fields as one object, by id. */
    async all(type, scope = 'live') {
      const found = {};
      for await (const { record } of records.scan(type, scope)) {
        const { fields, source: _, ...own } = record;
        found[record.id] = { ...own, ...fields };
      }
      return found;
    },
  };
  const tables = Object.entries({ poles, spans }).filter(([, rows]) => rows);
  for (const [name, rows] of tables) yard.write(`${name}.csv`, rows);
  for (const [name, content] of Object.entries(files)) yard.write(name, content);
  const network = Object.fromEntries(tables.map(([name]) => [name, `${name}.csv`]));
  yard.write('wayleave.yaml', stringify({ crs: 'EPSG:28992', network, ...project }));
  return yard;
}
