import { describeProblem, InvalidProjectError } from '../../errors.ts';
import type { Problem } from '../../errors.ts';
import type { Crs } from '../../geometry/crs/crs.ts';
import type { TileRef } from '../../lidar/tiles/tile-ref.ts';
import { readWhole } from '../../network/project-files.ts';
import { RecordStore } from '../../network/store/record-store.ts';
import { syncNetwork } from '../../network/sync-network.ts';
import { checkFormulas } from '../../project/check-formulas.ts';
import { placementProblem } from '../../project/check-placement.ts';
import { checkProject, inOrder, settingsProblems } from '../../project/check.ts';
import { tablesNamed } from '../../project/formula-settings.ts';
import { tilesOf } from '../../project/project-tiles.ts';
import { dataFilesOf } from '../../project/project.ts';
import type { Project } from '../../project/project.ts';
import type { Report } from '../../project/reports.ts';
import type { ProjectSettings } from '../../project/schema.ts';
import type { Store } from '../../storage/store.ts';
import { catalogTiles } from '../catalog.ts';
import type { Converter } from '../catalog.ts';
import { putByContent } from '../stored.ts';
import type { StoredField } from './model-fields.ts';
import { SnapshotNetwork, snapshotNetwork } from './network-snapshot.ts';
import type { NetworkSnapshot } from './network-snapshot.ts';
import { loadTables } from './open-snapshot.ts';
import { snapshotTiles } from './tile-snapshot.ts';
import type { TileSnapshot } from './tile-snapshot.ts';

/** All that a run reads, fixed at its start. Plain data, which points at larger parts by key. */
export interface Snapshot {
  settings: ProjectSettings;
  crs: Crs;
  reports: Report[];
  network: NetworkSnapshot;
  tiles: TileSnapshot;
  dataFiles: [name: string, key: string][];
  /** Set once a run has computed the Model's fields. Until then, whoever asks computes them. */
  modelFields?: StoredField[];
  /** The reports whose source formula asked for LiDAR. */
  lidarSources?: string[];
  /** What `now()` gives. */
  now: number;
  seed: string;
}

export interface SnapshotOptions {
  now?: number;
  seed?: string;
  convert?: Converter;
  /** Formulas that will be evaluated beside the project's own, whose tables are needed too. */
  formulas?: readonly string[];
  /** A stack has no tiles until the first upload. Elsewhere, a pattern that matches none is a slip. */
  allowEmptyDatasets?: boolean;
}

/** Loads the files that have changed, checks the project, and fixes what formulas will see. */
export async function takeSnapshot(
  store: Store,
  project: Project,
  options: SnapshotOptions = {},
): Promise<{ snapshot: Snapshot; warnings: string[] }> {
  const { settings, crs } = project;
  const loadWarnings = await loadNetwork(store, project);
  const network = await snapshotNetwork(store, settings, tablesNamed(settings, options.formulas));
  const tables = await loadTables(store.blobs, network);
  const checked = checkFormulas(project, { columns: network.columns, tables });
  const listed = await tilesOf(project);
  refuse([
    ...(await settingsProblems(project)),
    ...checked.problems,
    ...listed.problems,
    ...(options.allowEmptyDatasets ? [] : listed.empty),
  ]);

  const refs = await catalogTiles(store, listed.tiles, options.convert);
  const areas = await new SnapshotNetwork(store.blobs, network).pages.areas();
  const { firstPole: pole } = network;
  const misplaced = pole && placementProblem(project, { areas, pole }, refs);
  if (misplaced) refuse([misplaced]);

  const dataFiles: Snapshot['dataFiles'] = [];
  for (const [name, path] of dataFilesOf(settings)) {
    dataFiles.push([name, await putByContent(store.blobs, await readWhole(project.files, path))]);
  }
  const tiles = await snapshotTiles(store.blobs, refs);
  const { now = Date.now(), seed = String(now) } = options;
  const problems = [...project.warnings, ...loadWarnings, ...checked.warnings, ...listed.empty];
  return {
    snapshot: { settings, crs, reports: checked.reports, network, tiles, dataFiles, now, seed },
    warnings: [...problems.map(describeProblem), ...new Set(refs.flatMap(warningsOf))],
  };
}

/** Brings the store up to date with the network's files, and gives the warnings of doing so. */
export async function loadNetwork(store: Store, project: Project): Promise<Problem[]> {
  const { settings, files, crs } = project;
  const records = new RecordStore(store.table, settings.network?.defaults);
  try {
    if (project.problems.length > 0) throw new InvalidProjectError(project.problems);
    return (await syncNetwork(records, settings, files, crs)).warnings;
  } catch (error) {
    if (!(error instanceof InvalidProjectError)) throw error;
    const { problems } = await checkProject(project, { records, tiles: false });
    const all = new Map([...error.problems, ...problems].map((one) => [describeProblem(one), one]));
    throw new InvalidProjectError(inOrder([...all.values()]));
  }
}

function refuse(problems: readonly Problem[]): void {
  if (problems.length > 0) throw new InvalidProjectError(inOrder(problems));
}

const warningsOf = (tile: TileRef) =>
  tile.status === 'unreadable' ? [tile.cause, ...tile.warnings] : tile.warnings;
