import { mapConcurrently } from '../concurrency.ts';
import { HostValue } from '../formula/values/host.ts';
import type { Value } from '../formula/values/value.ts';
import type { Report } from '../project/reports.ts';
import { objectAt } from '../spatial/objects/objects.ts';
import type { Store } from '../storage/store.ts';
import { MOST_AT_ONCE, Pace } from './evaluate/pace.ts';
import { PointParts } from './evaluate/point-parts.ts';
import { ReportRows } from './evaluate/report-rows.ts';
import { metered } from './evaluate/shared-meter.ts';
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
import { readerOf } from './usage-meter.ts';
import type { CellJob, PlanLimits, Subject, WorkItem } from './work.ts';

/** Cells open at once, so that one's last objects do not wait for their tiles alone. */
const CELLS_AT_ONCE = 12;

/** Rows that rest on one of these can differ from run to run with nothing else changed. */
const UNREPEATABLE = /^(clock|random|custom|service:.*)$/s;

export interface DoneItem {
  cells: number;
  usage: Usage;
}

interface OpenRun {
  open: OpenSnapshot;
  limits: PlanLimits;
  pace: Pace;
  sources: Map<string, Promise<Value[]>>;
}

const lastRuns = new WeakMap<Store, { run: number; opened: Promise<OpenRun> }>();

/** The second stage: evaluates the cells of one work item. An item that is done is left alone. */
export async function evaluate(store: Store, item: WorkItem): Promise<DoneItem> {
  const doneKey = tableKeys.done(item.run, item.index);
  const earlier = await store.table.get<DoneItem>(doneKey);
  if (earlier) return earlier.data;

  let cells: CellJob[] = [];
  const usage = await metered(store, async () => {
    const [run, work] = await Promise.all([
      lastOpened(store, item.run),
      getStored<{ cells: CellJob[] }>(store.blobs, blobKeys.work(item.run), item),
    ]);
    cells = work.cells;
    await mapConcurrently(cells, CELLS_AT_ONCE, (cell) => evaluateCell(run, cell));
  });
  const done = { cells: cells.length, usage };
  await store.table.put({ ...doneKey, data: { format: FORMAT, ...done } });
  return done;
}

function lastOpened(store: Store, run: number): Promise<OpenRun> {
  if (lastRuns.get(store)?.run !== run) {
    const opened = openRun(store, run);
    lastRuns.set(store, { run, opened });
    opened.catch(() => lastRuns.delete(store));
  }
  return lastRuns.get(store)!.opened;
}

async function openRun(store: Store, run: number): Promise<OpenRun> {
  const { blobs } = store;
  const [snapshot, { limits }] = await Promise.all([getSnapshot(blobs, run), getPlan(blobs, run)]);
  const pace = new Pace(() => readerOf(store).stats.pointsDecoded);
  return { open: await OpenSnapshot.open(store, snapshot), limits, pace, sources: new Map() };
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
  await mapConcurrently([...turns.values()], MOST_AT_ONCE, ({ subject, tasks }) =>
    run.pace.turn(async () => {
      const value = await valueOf(run, scope, tasks[0]!.report, subject);
      for (const { rows } of tasks) await rows.add(subject.id, value);
      if (value instanceof HostValue) scope.session.forget(value);
    }),
  );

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
