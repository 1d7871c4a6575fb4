import { mapConcurrently } from '../concurrency.ts';
import { HostValue } from '../formula/values/host.ts';
import type { Value } from '../formula/values/value.ts';
import type { Report } from '../project/reports.ts';
import { objectAt } from '../spatial/objects/objects.ts';
import type { Store } from '../storage/store.ts';
import { PointParts } from './evaluate/point-parts.ts';
import { ReportRows } from './evaluate/report-rows.ts';
import { blobKeys, tableKeys } from './keys.ts';
import { getPlan, getSnapshot } from './plan.ts';
import { sourceItems } from './plan/subjects.ts';
import { definitionAnswers, isDefinition, networkAnswers } from './reads.ts';
import { recordReads, tileAnswers } from './reads.ts';
import { compareRows } from './results.ts';
import type { Result } from './results.ts';
import { rowItems } from './row-items.ts';
import { OpenSnapshot } from './snapshot/open-snapshot.ts';
import type { Scope } from './snapshot/open-snapshot.ts';
import { restoreValue } from './snapshot/stored-values.ts';
import { FORMAT, getStored, putStored } from './stored.ts';
import type { Usage } from './summary.ts';
import { startMeter } from './usage-meter.ts';
import type { CellJob, PlanLimits, Subject, WorkItem } from './work.ts';

/** Objects evaluated side by side, so that their reads are merged and hide each other's wait. */
const OBJECTS_AT_ONCE = 8;

/** Rows that rest on one of these can differ from run to run with nothing else changed. */
const UNREPEATABLE = /^(clock|random|custom|service:.*)$/s;

export interface DoneItem {
  cells: number;
  usage: Usage;
}

interface OpenRun {
  run: number;
  open: OpenSnapshot;
  limits: PlanLimits;
  sources: Map<string, Promise<Value[]>>;
}

const lastRuns = new WeakMap<Store, OpenRun>();

/** The second stage: evaluates the cells of one work item. An item that is done is left alone. */
export async function evaluate(store: Store, item: WorkItem): Promise<DoneItem> {
  const doneKey = tableKeys.done(item.run, item.index);
  const earlier = await store.table.get<DoneItem>(doneKey);
  if (earlier) return earlier.data;

  const used = startMeter(store);
  const [run, { cells }] = await Promise.all([
    openRun(store, item.run),
    getStored<{ cells: CellJob[] }>(store.blobs, blobKeys.work(item.run), item),
  ]);
  for (const cell of cells) await evaluateCell(run, cell);
  const done = { cells: cells.length, usage: used() };
  await store.table.put({ ...doneKey, data: { format: FORMAT, ...done } });
  return done;
}

async function openRun(store: Store, run: number): Promise<OpenRun> {
  if (lastRuns.get(store)?.run !== run) {
    const { blobs } = store;
    const [snapshot, { limits }] = await Promise.all([
      getSnapshot(blobs, run),
      getPlan(blobs, run),
    ]);
    const open = await OpenSnapshot.open(store, snapshot);
    const opened: OpenRun = { run, open, limits, sources: new Map() };
    lastRuns.set(store, opened);
    return opened;
  }
  return lastRuns.get(store)!;
}

async function evaluateCell(run: OpenRun, job: CellJob): Promise<void> {
  const { open, limits } = run;
  const { snapshot, store } = open;
  const { sources, reads } = recordReads(open);
  const scope = open.scope(sources);
  const tasks = job.results.map(({ report: name, result, subjects }) => {
    const report = snapshot.reports.find((one) => one.name === name)!;
    const layer = limits.pointFiles ? { name, crs: snapshot.crs } : undefined;
    const points = new PointParts(store.blobs, result, layer);
    return { report, result, subjects, points, rows: new ReportRows(open, scope, report, points) };
  });

  // An object's reports are evaluated together, so that they share its fields.
  const turns = new Map<unknown, { subject: Subject; tasks: typeof tasks }>();
  for (const task of tasks) {
    for (const subject of task.subjects) {
      const key = 'of' in subject ? `${subject.of}:${subject.id}` : subject;
      turns.set(key, { subject, tasks: [...(turns.get(key)?.tasks ?? []), task] });
    }
  }
  await mapConcurrently([...turns.values()], OBJECTS_AT_ONCE, async ({ subject, tasks }) => {
    const value = await valueOf(run, scope, tasks[0]!.report, subject);
    for (const { rows } of tasks) await rows.add(subject.id, value);
    if (value instanceof HostValue) scope.session.forget(value);
  });

  const [tiles, network] = [await tileAnswers(open, reads), await networkAnswers(open, reads)];
  await mapConcurrently(tasks, 4, async ({ report, result, subjects, points, rows: made }) => {
    const { effects, warnings } = made.trace;
    const definitions = [...effects].filter(isDefinition).sort();
    const answers = { tiles, network, definitions: definitionAnswers(snapshot, definitions) };
    const isRepeatable =
      !made.hasLidarErrors &&
      ![...effects].some((effect) => UNREPEATABLE.test(effect)) &&
      !subjects.some((subject) => 'index' in subject);
    const content: Result = {
      rows: made.rows.sort(compareRows),
      found: made.found,
      points: points.list,
      leftOutWithoutFullLidar: made.leftOutWithoutFullLidar,
      warnings: [...warnings, ...scope.warnings],
      basis: isRepeatable ? { reads, definitions, answers } : undefined,
    };
    await points.finish();
    // The blob comes first: it is how the rows are found again when they expire.
    await putStored(store.blobs, blobKeys.result(result), content);
    await store.table.write({ put: rowItems(store.blobs, report, result, content, limits) });
  });
}

async function valueOf(run: OpenRun, { world }: Scope, report: Report, subject: Subject) {
  if ('of' in subject) return objectAt(world, subject.of, subject);
  if ('value' in subject) return restoreValue(subject.value, world);
  const { formula } = report.source as { formula: string };
  const items = run.sources.get(formula) ?? sourceItems(run.open, formula);
  run.sources.set(formula, items);
  items.catch(() => run.sources.delete(formula));
  return (await items)[subject.index]!;
}
