import type { Store } from '../storage/store.ts';
import { queryAll } from '../storage/table.ts';
import type { Table } from '../storage/table.ts';
import type { DoneItem } from './evaluate.ts';
import { blobKeys, tableKeys } from './keys.ts';
import { getPlan } from './plan.ts';
import { getEdition, movePointer } from './published.ts';
import { updateRun } from './runs.ts';
import { getStored } from './stored.ts';
import { addUsage, NO_USAGE } from './summary.ts';
import type { Cost, ReportSummary, RunSummary, Usage } from './summary.ts';
import type { Plan, PlannedReport } from './work.ts';

const WARNINGS_KEPT = 50;

/** The last stage: makes a run's editions current in one write, and records its summary. */
export async function publish(
  { blobs, table }: Store,
  run: number,
  estimateCost?: (usage: Usage, plan: Plan) => Cost,
): Promise<RunSummary> {
  const plan = await getPlan(blobs, run);
  let usage = addUsage(plan.usage, (await progressOf(table, run)).usage);
  const reports: ReportSummary[] = [];
  for (const report of plan.reports) {
    const merged = await getStored<PlannedReport>(blobs, blobKeys.planned(run, report));
    if (merged.edition === undefined) throw new Error(`Run ${run} has not merged ${report}.`);
    reports.push((await getEdition(blobs, { report, edition: merged.edition })).summary);
    usage = addUsage(usage, merged.usage ?? NO_USAGE);
  }

  const current = await movePointer(
    table,
    reports.map(({ report, edition, errors }) => ({
      report,
      run,
      edition,
      lastGood: errors.count === 0 ? edition : undefined,
    })),
  );

  const warnings = firstOf(plan.warnings);
  for (const summary of reports) {
    const { run: newest, lastGood } = current.find(({ report }) => report === summary.report)!;
    if (summary.errors.count > 0) summary.lastGoodEdition = lastGood;
    if (newest > run)
      warnings.push(`Run ${newest} is newer, so its ${summary.report} stays current.`);
  }
  const { summary } = await updateRun(table, run, ({ status, started }) => {
    if (status === 'succeeded') return {};
    const ended = new Date();
    const seconds = (ended.getTime() - Date.parse(started)) / 1000;
    const summary: RunSummary = { run, reports, cells: plan.cells, usage, seconds, warnings };
    if (estimateCost) summary.estimatedCost = estimateCost(usage, plan);
    return {
      status: 'succeeded',
      cause: undefined,
      error: undefined,
      ended: ended.toISOString(),
      summary,
    };
  });
  return summary!;
}

/** How many of a run's cells have been evaluated so far, and at what cost. */
export async function progressOf(table: Table, run: number): Promise<DoneItem> {
  let [cells, usage] = [0, NO_USAGE];
  for await (const { data } of queryAll<DoneItem>(table, { pk: tableKeys.done(run, 0).pk })) {
    [cells, usage] = [cells + data.cells, addUsage(usage, data.usage)];
  }
  return { cells, usage };
}

function firstOf(warnings: readonly string[]): string[] {
  const hidden = warnings.length - WARNINGS_KEPT;
  return [...warnings.slice(0, WARNINGS_KEPT), ...(hidden > 0 ? [`... and ${hidden} more`] : [])];
}
