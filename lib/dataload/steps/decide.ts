import { isDeepStrictEqual } from 'node:util';
import { mapConcurrently } from '../../concurrency.ts';
import { withoutDefaults } from '../../network/defaults.ts';
import { problemsOfDeleting, problemsOfSaving } from '../../network/store/edit-checks.ts';
import type { Change } from '../../network/store/edit.ts';
import type { Stored } from '../../network/store/record-store.ts';
import { quote } from '../../wording.ts';
import { isDeleting } from '../definition/steps.ts';
import type { WriteStep } from '../definition/steps.ts';
import type { RowStatus } from '../jobs/job.ts';
import { reasonOf } from '../mapping/field-values.ts';
import type { RecordMapper } from '../mapping/record-mapper.ts';
import type { SourceRow } from '../sources/source.ts';
import type { StepContext } from './context.ts';
import type { IdSet } from './id-set.ts';
import { withMovesChecked } from './moved-poles.ts';

/** What becomes of one row. */
export interface Verdict {
  status: RowStatus;
  id?: string;
  reason?: string;
  change?: Change;
  /** Kept before the change is made, and found again by a step that is resumed. */
  intent?: Intent;
}

/** `revision` is the record's before the change, and is absent for a new record. */
export interface Intent {
  row: number;
  id: string;
  status: RowStatus;
  revision?: number;
}

export interface Deciding {
  context: StepContext<WriteStep>;
  type: string;
  mapper: RecordMapper;
  /** The ids of the step's rows that have succeeded. */
  seen: IdSet;
}

const CHECKS_AT_ONCE = 32;

/** Decides each row of a part. The caller holds the edit lease, so the answers stay true. */
export async function decide(
  deciding: Deciding,
  rows: readonly SourceRow[],
  earlier: readonly Intent[],
): Promise<Verdict[]> {
  const { context, type, mapper, seen } = deciding;
  const intents = new Map(earlier.map((intent) => [intent.row, intent]));
  const ids: (string | Verdict)[] = [];
  for (const [at, row] of rows.entries()) {
    const known = intents.get(at)?.id ?? (row.fault === undefined ? undefined : failed(row.fault));
    ids.push(known ?? (await mapper.idOf(row).catch(rejected)));
  }
  const found = await context.db.records.getMany(
    type,
    ids.map((id) => (typeof id === 'string' ? id : '')),
    'everything',
  );
  const verdicts = await mapConcurrently(rows, CHECKS_AT_ONCE, async (row, at) => {
    const [id, stored, intent] = [ids[at]!, found[at], intents.get(at)];
    const settled = intent && settledBefore(context, intent, stored);
    return settled ?? (await decideRow(deciding, row, id, stored).catch(rejected));
  });
  const checked = type === 'Poles' ? await withMovesChecked(context, verdicts, found) : verdicts;
  return checked.map((verdict, row): Verdict => {
    const { status, change } = verdict;
    const id = typeof ids[row] === 'string' ? ids[row] : undefined;
    if (id === undefined || status === 'skipped') return { ...verdict, id };
    if (seen.has(id)) return { ...failed('This is a duplicate id: an earlier row has it.'), id };
    if (status !== 'failed' || verdict.intent) seen.add(id);
    const intent = change ? { row, id, status, revision: change.revision } : verdict.intent;
    return { ...verdict, id, intent };
  });
}

const failed = (reason: string): Verdict => ({ status: 'failed', reason });
const rejected = (error: unknown) => failed(reasonOf(error));

/** Undefined where the change that was intended has certainly not been made. */
function settledBefore({ step, state }: StepContext, intent: Intent, stored: Stored | undefined) {
  const isMade = step.kind === 'hard_delete' ? !stored : stored?.job === state.mark;
  if (isMade) return { status: intent.status, intent };
  if (stored?.revision === intent.revision) return undefined;
  const reason =
    'Another edit changed this record while the load was interrupted, so the row may or may not ' +
    'have been applied. Check the record.';
  return { ...failed(reason), intent };
}

async function decideRow(
  { context, type, mapper }: Deciding,
  row: SourceRow,
  id: string | Verdict,
  stored: Stored | undefined,
): Promise<Verdict> {
  const { step, state, db, project } = context;
  if (row.fault !== undefined) return failed(row.fault);
  const scope = mapper.scopeOf(row, stored?.record);
  if (!(await mapper.isWanted(scope))) return { status: 'skipped' };
  if (typeof id !== 'string') return id;
  const refusal = refusalOf(step, type, id, stored);
  if (refusal !== undefined) return failed(refusal);

  if (stored && isDeleting(step)) {
    if (stored.deleted && step.kind === 'delete') return { status: 'unchanged' };
    const problems = await problemsOfDeleting(db.records, type, id);
    if (problems.length > 0) return failed(problems.join(' '));
    return { status: 'deleted', change: { ...stored, deleted: true, job: state.mark } };
  }
  const before = stored && withoutDefaults(stored.record);
  const record = await mapper.fill(scope, before ?? { id, fields: {} });
  if (!stored?.deleted && before && isDeepStrictEqual(before, record))
    return { status: 'unchanged' };
  const problems = await problemsOfSaving(db.records, type, record, project.settings);
  if (problems.length > 0) return failed(problems.join(' '));
  return {
    status: stored ? (stored.deleted ? 'restored' : 'updated') : 'inserted',
    change: { ...stored, record, deleted: undefined, job: state.mark },
  };
}

function refusalOf({ kind }: WriteStep, type: string, id: string, stored: Stored | undefined) {
  if (stored?.deleted && (kind === 'insert' || kind === 'update')) {
    return `${quote(id)} is in the recycle bin. Bring it back with UNDELETE, or use upsert.`;
  }
  if (stored && kind === 'insert')
    return `${type} has ${quote(id)} already. Use upsert to change it.`;
  if (!stored && kind !== 'insert' && kind !== 'upsert') return `${type} has no ${quote(id)}.`;
  return undefined;
}
