import { findColumn, isKnownHeader } from '../../network/reading/headers.ts';
import { partsOf } from '../../network/reading/placement.ts';
import { MAX_RECORDS } from '../../network/reading/survey.ts';
import { isNetworkType } from '../../network/records.ts';
import type { Cell } from '../../output/layer.ts';
import type { WriteStep } from '../definition/steps.ts';
import type { ResultRows } from '../jobs/parts.ts';
import { Formulas } from '../mapping/formulas.ts';
import { recordMapper } from '../mapping/record-mapper.ts';
import { targetsOf } from '../mapping/targets.ts';
import { fileSource } from '../sources/file-source.ts';
import { querySource } from '../sources/query-source.ts';
import { headersOf } from '../sources/source.ts';
import type { Layout, SourceRow } from '../sources/source.ts';
import { count, isLate } from './context.ts';
import type { Progress, StepContext } from './context.ts';
import { decide } from './decide.ts';
import type { Deciding, Intent, Verdict } from './decide.ts';
import { IdSet } from './id-set.ts';
import { writeResultFiles } from './result-files.ts';
import { stage, stagedRows } from './stage.ts';

/** Insert, update, upsert, delete and hard delete. */
export async function writeRecords(context: StepContext<WriteStep>): Progress {
  const { step, state, db, parts } = context;
  const type = db.editableType(step.subject);
  const check = (layout: Layout) => {
    targetsOf(context, type, layout);
    return Formulas.open(context, layout);
  };
  const open = (resume?: { after: string; rows: number }) => openInput(context, type, resume);
  if (!(await stage(context, open, { check, maxRows: MAX_RECORDS }))) return false;

  const { layout, parts: total, rows: rowCount } = state.staged!;
  if (rowCount === 0) context.warn(`${layout.label} has no rows.`);
  const results = resultLayout(layout, type);
  state.columns = results.columns;
  if (state.parts < total || total === 0) {
    const mapper = await recordMapper(context, type, layout);
    const deciding = { context, type, mapper, seen: await idsSeen(context) };
    if (total === 0) await declareEmptyFields(deciding);
    while (state.parts < total) {
      const rows = await stagedRows(context, state.parts);
      const verdicts = await applyPart(deciding, rows);
      if (state.parts === total - 1 && state.writing) await declareEmptyFields(deciding);
      await parts.putResults(state.parts, results.rowsOf(rows, verdicts));
      for (const [at, { status, reason }] of verdicts.entries()) {
        count(state, status, reason && `${layout.label}, row ${rows[at]!.row}: ${reason}`);
      }
      mapper.formulas.trace.warnings.forEach((warning) => context.warn(warning));
      state.parts++;
      if (isLate(context)) return false;
    }
  }
  await writeResultFiles(context, { decimal: layout.numbers.decimal });
  return true;
}

/** What is about to be written is kept first, and each record is marked as it is written. */
function applyPart(deciding: Deciding, rows: readonly SourceRow[]): Promise<Verdict[]> {
  const { context, type } = deciding;
  const { step, state, db, parts } = context;
  const name = `intents-${state.parts}`;
  return db.records.edit(async (edit) => {
    const verdicts = await decide(deciding, rows, (await parts.findWork<Intent[]>(name)) ?? []);
    const changes = verdicts.flatMap(({ change }) => change ?? []);
    if (changes.length > 0) state.writing = true;
    // This also stops a load whose job another has taken over.
    await context.save();
    if (changes.length === 0) return verdicts;
    await parts.putWork(
      name,
      verdicts.flatMap(({ intent }) => intent ?? []),
    );
    if (step.kind === 'hard_delete') {
      const targets = changes.map(({ record, revision }) => ({
        id: record.id,
        revision: revision!,
      }));
      await edit.purge(type, targets);
    } else await edit.overwrite(type, changes);
    return verdicts;
  });
}

/** A later statement may name a column that happened to be empty today. Its type is left open. */
async function declareEmptyFields({ context: { db }, type, mapper }: Deciding): Promise<void> {
  const unknown = async () => {
    const known = (await db.records.fields(type)).map(({ name }) => name.toLowerCase());
    const names = mapper.fields.filter((name) => !known.includes(name.toLowerCase()));
    return names.map((name) => ({ name, type: 'mixed' as const }));
  };
  if ((await unknown()).length === 0) return;
  await db.records.edit(async (edit) => edit.declareFields(type, await unknown()));
}

function openInput(
  { step, db, files, warn }: StepContext<WriteStep>,
  type: string,
  resume?: { after: string; rows: number },
) {
  const { file, query } = step.from;
  if (file === undefined) return querySource(db, query!, resume);
  const named = [...step.skip, ...step.fields.map(([name, { column }]) => column ?? name)];
  const isKnownColumn = (header: string) =>
    isKnownHeader(type, header, { file }) ||
    (header.length < 100 && named.some((name) => findColumn([header], name) === 0));
  const options = { name: type, isKnownColumn, dropsTotals: isNetworkType(type), warn };
  return fileSource(files, { ...step.from, file }, options);
}

async function idsSeen({ parts, state }: StepContext): Promise<IdSet> {
  const seen = new IdSet();
  for await (const rows of parts.results('succeeded', state.parts)) {
    for (const [, id, status] of rows) if (status !== 'skipped') seen.add(String(id));
  }
  return seen;
}

/** A failed row keeps all that its input had, so that it can be corrected and loaded again. */
function resultLayout(layout: Layout, type: string) {
  const headers = headersOf(layout);
  const isRepeated = (at: number) => headers[at] === '_id' || headers[at] === '_status';
  const hasPoints = layout.spatial === true && type === 'Poles';
  const crs = layout.crs === undefined ? [] : [layout.crs];
  const columns = {
    succeeded: ['_row', '_id', '_status', ...headers.filter((_, at) => !isRepeated(at))],
    failed: ['_row', '_error', ...crs.map(() => '_crs'), ...(hasPoints ? ['WKT'] : []), ...headers],
  };
  const rowsOf = (rows: readonly SourceRow[], verdicts: readonly Verdict[]): ResultRows => {
    const results: ResultRows = { succeeded: [], failed: [] };
    for (const [at, { status, id = null, reason = null }] of verdicts.entries()) {
      const { row, cells, geometry, excess = [] } = rows[at]!;
      if (status === 'failed') {
        const shape = hasPoints ? [wktOf(geometry)] : [];
        results.failed.push([row, reason, ...crs, ...shape, ...cells, ...excess]);
      } else results.succeeded.push([row, id, status, ...cells.filter((_, i) => !isRepeated(i))]);
    }
    return results;
  };
  return { columns, rowsOf };
}

function wktOf(geometry: SourceRow['geometry']): Cell {
  const points = partsOf(geometry, 'Point').map((point) => `(${[point].flat().join(' ')})`);
  if (points.length === 0) return 'POINT EMPTY';
  return points.length === 1 ? `POINT ${points[0]}` : `MULTIPOINT (${points.join(', ')})`;
}
