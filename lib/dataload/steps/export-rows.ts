import type { Cell } from '../../output/layer.ts';
import type { ExportStep } from '../definition/steps.ts';
import type { ResultRows } from '../jobs/parts.ts';
import { reasonOf } from '../mapping/field-values.ts';
import { outputMapper } from '../mapping/output-mapper.ts';
import type { OutputMapper } from '../mapping/output-mapper.ts';
import { querySource } from '../sources/query-source.ts';
import { resultsSource } from '../sources/results-source.ts';
import { headersOf } from '../sources/source.ts';
import type { Layout } from '../sources/source.ts';
import { count, isLate, mistake } from './context.ts';
import type { Progress, StepContext } from './context.ts';
import { csvOf, writeResultFiles } from './result-files.ts';
import { stage, stagedRows } from './stage.ts';

const MAX_FILES = 1000;

/** Exports a query's rows, or earlier results. Its output is its file of succeeded rows. */
export async function exportRows(context: StepContext<ExportStep>): Progress {
  const { step, state, db, store, job } = context;
  const open = (resume?: { after: string; rows: number }) =>
    step.kind === 'export'
      ? querySource(db, step.subject, resume)
      : resultsSource(store, step.subject, job);
  const check = (layout: Layout) => outputMapper(context, layout);
  if (!(await stage(context, open, { check }))) return false;

  const { layout, parts } = state.staged!;
  if (!state.columns || state.parts < parts) {
    const mapper = await outputMapper(context, layout);
    const failed = ['_row', '_error', ...headersOf(layout).filter(isOwn)];
    state.columns = { succeeded: mapper.columns, failed };
    while (state.parts < parts) {
      await mapPart(context, mapper, layout);
      if (isLate(context)) return false;
    }
  }
  if (!(await writeOutput(context))) return false;
  await writeResultFiles(context, { withSucceeded: false });
  return true;
}

/** `{job}` and `{date}` keep one export from replacing the last. */
export const outputPath = ({ job }: StepContext, path: string): string =>
  path.replaceAll('{job}', String(job.id)).replaceAll('{date}', job.started.slice(0, 10));

const isOwn = (header: string) => header !== '_row' && header !== '_error';

async function mapPart(context: StepContext, mapper: OutputMapper, layout: Layout): Promise<void> {
  const { state, parts } = context;
  const results: ResultRows = { succeeded: [], failed: [] };
  // Counts go into the state only with their part, or a failure here would count rows twice.
  const tally = structuredClone(state);
  for (const row of await stagedRows(context, state.parts)) {
    let reason = row.fault;
    let cells: Cell[] | undefined;
    try {
      cells = await mapper.map(row);
    } catch (error) {
      reason = [reason, reasonOf(error)].filter(Boolean).join(' ');
    }
    if (cells) results.succeeded.push(cells);
    if (reason !== undefined) {
      const own = row.cells.filter((_, at) => isOwn(layout.columns[at] ?? ''));
      results.failed.push([row.row, reason, ...own]);
      count(tally, 'failed', `${row.id ?? `row ${row.row}`}: ${reason}`);
    }
    if (cells || reason === undefined) count(tally, cells ? 'exported' : 'skipped');
  }
  await parts.putResults(state.parts, results);
  Object.assign(state, { counts: tally.counts, failures: tally.failures, parts: state.parts + 1 });
  mapper.formulas.trace.warnings.forEach((warning) => context.warn(warning));
  await context.save();
}

async function writeOutput(context: StepContext<ExportStep>): Progress {
  const { step, state, parts, files } = context;
  const { split } = step;
  const to = outputPath(context, step.to);
  const total = split === undefined ? 1 : Math.ceil((state.counts.exported ?? 1) / split);
  if (total > MAX_FILES) {
    const message = `This would make ${total} files, and the limit is ${MAX_FILES}. Raise it.`;
    throw mistake(context, ['split'], message);
  }
  const pathOf = (number: number) =>
    split === undefined
      ? to
      : `${to.slice(0, -4)}-${String(number).padStart(4, '0')}${to.slice(-4)}`;
  const take = rowTaker(parts.results('succeeded', state.parts));
  const written = take(state.outputs.length * (split ?? Number.MAX_SAFE_INTEGER));
  while (!(await written.next()).done);
  while (state.outputs.length < total) {
    const path = pathOf(state.outputs.length + 1);
    await files.write(path, csvOf(state.columns!.succeeded, take(split), { decimal: '.' }));
    if (state.outputs.push(path) < total && isLate(context)) return false;
  }
  // Files left from a longer export would pass for part of this one.
  let last = total;
  while (split !== undefined && (await files.stat(pathOf(last + 1)))) last++;
  for (; last > total; last--) {
    await files.remove(pathOf(last));
    (state.removed ??= []).push(pathOf(last));
  }
  return true;
}

/** Each call of the result gives the next so many rows. */
function rowTaker(batches: AsyncGenerator<Cell[][]>) {
  let held: Cell[][] = [];
  return async function* (wanted = Infinity): AsyncGenerator<Cell[][]> {
    while (wanted > 0) {
      if (held.length === 0) {
        const next = await batches.next();
        if (next.done) return;
        held = next.value;
      }
      const rows = held.splice(0, wanted);
      wanted -= rows.length;
      yield rows;
    }
  };
}
