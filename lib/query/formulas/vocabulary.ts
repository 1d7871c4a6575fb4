import type { Checker } from '../../formula/check/checker.ts';
import { compile } from '../../formula/evaluate/compile.ts';
import type { Formula } from '../../formula/evaluate/compile.ts';
import { readTableRows } from '../../network/store/table-rows.ts';
import { checkerOf } from '../../project/check-formulas.ts';
import { formulaSettings, servicesOf, tablesNamed } from '../../project/formula-settings.ts';
import type { TableRows } from '../../project/formula-settings.ts';
import { dataFilesOf } from '../../project/project.ts';
import type { Database } from '../database.ts';
import type { StageSettings } from './store-stage.ts';

/** What a statement's formulas can name, read from the store with no snapshot. */
export async function vocabularyOf(
  { project, records }: Database,
  sources: readonly string[],
  now: number,
): Promise<StageSettings & { checker: Checker }> {
  const { settings, crs } = project;
  const extra = async (type: string) => (await records.fields(type)).filter((f) => !f.builtIn);
  const [Poles, Spans, Wires] = await Promise.all([extra('Poles'), extra('Spans'), extra('Wires')]);
  const tables = new Map<string, TableRows>();
  for (const name of tablesNamed({ ...settings, reports: {} }, sources)) {
    tables.set(name, await readTableRows(records, name));
  }
  const environment = formulaSettings(settings, tables);
  // Every batch of rows has a session of its own, and they share the compiled fields.
  const once = (source: string): Formula => {
    let formula: Formula | undefined;
    return { source, run: (context) => (formula ??= compile(source, environment)).run(context) };
  };
  const fields = mapValues(environment.fields, (ofType) => mapValues(ofType, once));
  const namesOf = (columns: typeof Poles) => columns.map(({ name }) => name);
  return {
    checker: checkerOf(project, { columns: { Poles, Spans, Wires }, tables }),
    session: { ...environment, fields, now },
    world: {
      crs,
      weather: settings,
      services: servicesOf(settings),
      columns: { Poles: namesOf(Poles), Spans: namesOf(Spans), Wires: namesOf(Wires) },
      dataFileNames: dataFilesOf(settings).map(([name]) => name),
    },
  };
}

const mapValues = <In, Out>(all: Record<string, In>, change: (value: In) => Out) =>
  Object.fromEntries(Object.entries(all).map(([key, value]) => [key, change(value)]));
