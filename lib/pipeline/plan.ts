import { UsageError } from '../errors.ts';
import { Trace } from '../formula/evaluate/context.ts';
import type { Project } from '../project/project.ts';
import type { Report } from '../project/reports.ts';
import type { Blobs } from '../storage/blobs.ts';
import type { Store } from '../storage/store.ts';
import { didYouMean } from '../suggest.ts';
import { blobKeys } from './keys.ts';
import { planCells } from './plan/cells.ts';
import { recipeOf, reuseFrom } from './plan/reuse.ts';
import { formulaSubjects, objectSubjects } from './plan/subjects.ts';
import type { Located } from './plan/subjects.ts';
import { publishedReports } from './published.ts';
import type { Run } from './runs.ts';
import { OpenSnapshot } from './snapshot/open-snapshot.ts';
import { takeSnapshot } from './snapshot/snapshot.ts';
import type { Snapshot, SnapshotOptions } from './snapshot/snapshot.ts';
import { digest, encodeStored, findStored, FORMAT, getStored, putStored } from './stored.ts';
import { startMeter } from './usage-meter.ts';
import type { CellJob, Part, Plan, PlanLimits, WorkItem } from './work.ts';

const DEFAULT_CELL_SIZE = 500;

export type PlanOptions = Pick<SnapshotOptions, 'convert' | 'allowEmptyDatasets'> & {
  limits: PlanLimits;
};

/** The first stage: fixes a snapshot, gives each object to a cell, and lists the cells to evaluate. */
export async function plan(
  store: Store,
  run: Run,
  project: Project,
  { limits, ...options }: PlanOptions,
): Promise<Plan> {
  const { blobs } = store;
  const made = await findStored<Plan>(blobs, blobKeys.plan(run.id));
  if (made) return made;

  const used = startMeter(store);
  const names = chosenReports(project, run.request.reports);
  const clock = { now: Date.parse(run.started), seed: `run ${run.id}` };
  const { snapshot, warnings } = await takeSnapshot(store, project, { ...options, ...clock });
  const open = await OpenSnapshot.open(store, snapshot);
  snapshot.modelFields = await open.modelFields.computeAll();
  const reports = snapshot.reports.filter(({ name }) => names.includes(name));

  const { sources, traces } = await subjectsOf(open, reports);
  snapshot.lidarSources = reports
    .filter((_, at) => traces[at]!.effects.has('lidar'))
    .map((r) => r.name);
  const { parts, cells, jobs } = await findWork(open, run, reports, sources, limits);
  const items = await writeWork(blobs, run.id, jobs, limits.itemPoints);

  await putStored(blobs, blobKeys.snapshot(run.id), snapshot);
  for (const [at, { name }] of reports.entries()) {
    await putStored(blobs, blobKeys.planned(run.id, name), { parts: parts[at] });
  }
  const planned: Plan = {
    run: run.id,
    reports: reports.map(({ name }) => name),
    items,
    cells: { total: cells, evaluated: jobs.length },
    points: jobs.reduce((sum, { points }) => sum + points, 0),
    limits,
    warnings: [
      ...warnings,
      ...traces.flatMap((trace) => [...trace.warnings]),
      ...open.modelFields.warnings(),
    ],
    usage: used(),
  };
  // Last, so that a plan that exists is whole.
  await putStored(blobs, blobKeys.plan(run.id), planned);
  return planned;
}

export const getPlan = (blobs: Blobs, run: number) => getStored<Plan>(blobs, blobKeys.plan(run));

export const getSnapshot = (blobs: Blobs, run: number) =>
  getStored<Snapshot>(blobs, blobKeys.snapshot(run));

export async function workItems(blobs: Blobs, run: number): Promise<WorkItem[]> {
  const bytes = await blobs.get(blobKeys.items(run));
  return JSON.parse(new TextDecoder().decode(bytes)) as WorkItem[];
}

function chosenReports({ settings }: Project, asked: readonly string[] | undefined): string[] {
  const all = Object.keys(settings.reports);
  if (all.length === 0)
    throw new UsageError('The project has no reports. Add one under `reports`.');
  return (asked ?? all).map((name) => {
    const found = all.find((known) => known.toLowerCase() === name.toLowerCase());
    if (found !== undefined) return found;
    const hint = didYouMean(name, all) || ` The project has: ${all.join(', ')}.`;
    throw new UsageError(`There is no report named "${name}".${hint}`);
  });
}

async function subjectsOf(open: OpenSnapshot, reports: readonly Report[]) {
  const byType = new Map<string, Located[]>();
  const traces = reports.map(() => new Trace());
  const sources: Located[][] = [];
  for (const [at, report] of reports.entries()) {
    const { source } = report;
    if ('formula' in source) {
      sources.push(await formulaSubjects(open, report, source.formula, traces[at]!));
    } else {
      const { objects } = source;
      byType.set(objects, byType.get(objects) ?? (await objectSubjects(open, objects)));
      sources.push(byType.get(objects)!);
    }
  }
  return { sources, traces };
}

type WeighedJob = { job: CellJob; points: number };

async function findWork(
  open: OpenSnapshot,
  { id: run, request }: Run,
  reports: readonly Report[],
  sources: readonly Located[][],
  { cellPoints }: PlanLimits,
) {
  const published = request.full ? [] : await publishedReports(open.store.table);
  const editionOf = (name: string) => published.find(({ report }) => report === name)?.edition;
  const reuses = await Promise.all(
    reports.map(({ name }) => reuseFrom(open, name, editionOf(name))),
  );
  const recipes = reports.map((report) => recipeOf(open.snapshot, report));
  const distinct = [...new Set(sources)];
  const parts = reports.map((): Part[] => []);
  const jobs: WeighedJob[] = [];
  let cells = 0;
  const cellSize = request.cellSize ?? DEFAULT_CELL_SIZE;
  for await (const cell of planCells(distinct, open.tiles, { cellSize, cellPoints })) {
    const job: CellJob = { cell: cell.id, results: [] };
    for (const [at, { name: report }] of reports.entries()) {
      const subjects = cell.subjects[distinct.indexOf(sources[at]!)]!;
      if (subjects.length === 0) continue;
      const recipe = digest([recipes[at], subjects]);
      const reused = await reuses[at]!(recipe);
      const result = reused ?? `${run}-${recipe}`;
      parts[at]!.push({ recipe, result });
      if (!reused) job.results.push({ report, result, subjects });
    }
    cells++;
    if (job.results.length > 0) jobs.push({ job, points: cell.points });
  }
  return { parts, cells, jobs };
}

/** Packs neighbouring cells into items, and gives how many there are. */
async function writeWork(
  blobs: Blobs,
  run: number,
  jobs: readonly WeighedJob[],
  itemPoints: number,
) {
  const packs: CellJob[][] = [];
  let room = 0;
  for (const { job, points } of jobs) {
    if (points > room) [room, packs[packs.length]] = [itemPoints, []];
    packs.at(-1)!.push(job);
    room -= points;
  }
  const items: WorkItem[] = [];
  // eslint-disable-next-line @typescript-eslint/require-await -- the port takes async streams
  async function* content() {
    for (const [index, cells] of packs.entries()) {
      const [bytes, start] = [encodeStored({ cells }), items.at(-1)?.end ?? 0];
      items.push({ format: FORMAT, run, index, start, end: start + bytes.length });
      yield bytes;
    }
  }
  await blobs.put(blobKeys.work(run), content());
  // A bare array, which is what a Step Functions ItemReader takes.
  await blobs.put(blobKeys.items(run), Buffer.from(JSON.stringify(items)));
  return items.length;
}
