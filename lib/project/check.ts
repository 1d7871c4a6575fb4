import { mapConcurrently } from '../concurrency.ts';
import type { Problem } from '../errors.ts';
import { planBoxAround } from '../geometry/boxes.ts';
import type { Box2 } from '../geometry/space.ts';
import { describeTile } from '../lidar/tiles/describe-tile.ts';
import type { TileRef } from '../lidar/tiles/tile-ref.ts';
import type { FieldInfo } from '../network/fields.ts';
import { readNetwork } from '../network/read-network.ts';
import { NETWORK_TYPES } from '../network/records.ts';
import type { DataRecord, Pole } from '../network/records.ts';
import type { RecordStore } from '../network/store/record-store.ts';
import { checkFormulas } from './check-formulas.ts';
import type { Findings, Vocabulary } from './check-formulas.ts';
import { placementProblem } from './check-placement.ts';
import { scheduleProblems } from './cron.ts';
import { tablesNamed } from './formula-settings.ts';
import type { TableRows } from './formula-settings.ts';
import { defaultsIssues } from './network-schema.ts';
import { tilesOf } from './project-tiles.ts';
import { dataFilesOf } from './project.ts';
import type { Project } from './project.ts';
import { weatherIssues } from './weather-schema.ts';

type Network = Awaited<ReturnType<typeof readNetwork>>;

export interface CheckOptions {
  /** Where statements and dataloads may have added fields that the files do not have. */
  records?: RecordStore;
  /** Whether to open the tiles. By default it does. */
  tiles?: boolean;
}

/** Every mistake that can be found without running. It changes nothing. */
export async function checkProject(
  project: Project,
  options: CheckOptions = {},
): Promise<Findings> {
  const network = await readNetwork(project.settings, project.files, project.crs);
  const findings = [
    { problems: await settingsProblems(project), warnings: project.warnings },
    checkFormulas(project, await vocabularyOf(project, network, options.records)),
    network,
    ...(options.tiles === false ? [] : [await checkTiles(project, network)]),
  ];
  return {
    problems: inOrder(findings.flatMap(({ problems }) => problems)),
    warnings: inOrder(findings.flatMap(({ warnings }) => warnings)),
  };
}

/** The mistakes that need neither the network nor the formulas. */
export async function settingsProblems(project: Project): Promise<Problem[]> {
  const { settings, yaml, files } = project;
  const issues = [...weatherIssues(settings), ...defaultsIssues(settings)];
  const problems = issues.map(({ path, message }) => yaml.problem(path, message));
  const names = new Set<string>();
  for (const [index, [name, path]] of dataFilesOf(settings).entries()) {
    const at = ['data_files', Array.isArray(settings.data_files) ? index : name];
    if (!(await files.stat(path))) problems.push(yaml.problem(at, `There is no file ${path}.`));
    if (names.has(name)) {
      problems.push(yaml.problem(at, `Two files are named ${name}. List them as "name: path".`));
    }
    names.add(name);
  }
  return [...project.problems, ...problems, ...(await scheduleProblems(project))];
}

/** By file, in the order in which the files first come, and then by place. */
export function inOrder(problems: readonly Problem[]): Problem[] {
  const files = [...new Set(problems.map(({ file }) => file))];
  return problems.toSorted(
    (a, b) =>
      files.indexOf(a.file) - files.indexOf(b.file) ||
      (a.line ?? 0) - (b.line ?? 0) ||
      (a.column ?? 0) - (b.column ?? 0),
  );
}

async function vocabularyOf(
  { settings }: Project,
  network: Network,
  records: RecordStore | undefined,
): Promise<Vocabulary> {
  const extraColumns = async (type: string): Promise<FieldInfo[]> => {
    const all = [...((await records?.fields(type)) ?? []), ...(network.fields[type] ?? [])];
    const byName = new Map(all.map((field) => [field.name.toLowerCase(), field]));
    return [...byName.values()].filter((field) => !field.builtIn);
  };
  const columns: Vocabulary['columns'] = { Poles: [], Spans: [], Wires: [] };
  for (const type of NETWORK_TYPES) columns[type] = await extraColumns(type);
  const tables = new Map<string, TableRows>();
  for (const name of tablesNamed(settings)) {
    const rows: DataRecord[] = [];
    for await (const record of network.records(name)) rows.push(record);
    tables.set(name, { columns: (await extraColumns(name)).map((one) => one.name), records: rows });
  }
  return { columns, tables };
}

async function checkTiles(project: Project, network: Network): Promise<Findings> {
  const { tiles, problems, empty } = await tilesOf(project);
  const refs = await mapConcurrently(tiles, 8, (tile) => describeTile(tile.source, tile));
  const at = (tile: TileRef, message: string) =>
    project.yaml.problem(['lidar', tile.dataset], message);
  for (const tile of refs) if (tile.status === 'unreadable') problems.push(at(tile, tile.cause));

  const areas: Box2[] = [];
  let pole: Pole | undefined;
  for await (const record of network.records('Poles')) {
    pole ??= record;
    areas.push(planBoxAround([record]));
  }
  const misplaced = pole && placementProblem(project, { areas, pole }, refs);
  return {
    problems: [...problems, ...empty, ...(misplaced ? [misplaced] : [])],
    warnings: refs.flatMap((tile) => tile.warnings.map((warning) => at(tile, warning))),
  };
}
