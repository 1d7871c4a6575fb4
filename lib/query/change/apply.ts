import { mapConcurrently } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import { problemsOfDeleting, problemsOfSaving } from '../../network/store/edit-checks.ts';
import type { Edit } from '../../network/store/edit.ts';
import type { Stored } from '../../network/store/record-store.ts';
import type { Database } from '../database.ts';
import type { ChangePlan, Intent } from './intents.ts';

export interface Outcome extends Pick<Intent, 'id' | 'changes' | 'included'> {
  status: 'changed' | 'unchanged' | 'failed';
  reason?: string;
}

export interface Turn extends Pick<ChangePlan, 'type' | 'moves' | 'reconsider'> {
  db: Database;
  /** Absent in a dry run. */
  edit?: Edit;
  /** Written with each record, under `markKey`, to show that this plan has changed it. */
  mark: string;
  markKey: 'job' | 'statement';
}

/** `inDoubt`: the job was cut short somewhere among these. */
export async function applyIntents(
  turn: Turn,
  intents: readonly Intent[],
  inDoubt: boolean,
): Promise<Outcome[]> {
  if (turn.moves && intents.length > 1) {
    return (await mapConcurrently(intents, 1, (one) => applyIntents(turn, [one], inDoubt))).flat();
  }
  const ids = intents.map(({ id }) => id);
  const current = await turn.db.records.getMany(turn.type, ids, 'everything');
  const steps: Step[] = [];
  for (const [at, intent] of intents.entries()) {
    steps.push(await stepFor(turn, intent, current[at], inDoubt));
  }
  await mapConcurrently(steps, 64, async (step) => {
    const problems = step.over ? await problemsOf(turn, step.intent, step.over) : [];
    if (problems.length > 0) Object.assign(step, refused(step.intent, problems.join(' ')));
  });
  await write(turn, steps);
  return steps.map(({ intent: { id, action, changes, included }, reason }) =>
    reason === undefined
      ? { id, status: action ? 'changed' : 'unchanged', changes, included }
      : { id, status: 'failed', reason, changes: [], included },
  );
}

interface Step {
  intent: Intent;
  /** The version to write over. Absent when nothing is to be written. */
  over?: Stored;
  reason?: string;
}

const refused = (intent: Intent, reason: string): Step => ({ intent, reason, over: undefined });

async function stepFor(
  turn: Turn,
  intent: Intent,
  current: Stored | undefined,
  inDoubt: boolean,
): Promise<Step> {
  if (intent.error !== undefined) return refused(intent, intent.error);
  if (!current) {
    return intent.action === 'purge' ? { intent } : refused(intent, 'Another edit has deleted it.');
  }
  if (current.revision === intent.revision) return { intent, over: intent.action && current };
  if (current[turn.markKey] === turn.mark) return { intent };
  if (inDoubt) {
    return refused(
      intent,
      'Another edit changed it while this statement was interrupted, so it was left alone. ' +
        'Check whether it has the change.',
    );
  }
  const anew = await turn.reconsider(current).catch((error: unknown) => {
    if (error instanceof WayleaveError) return { ...intent, error: error.message };
    throw error;
  });
  if (!anew) return refused(intent, 'Another edit has changed it, and it no longer matches.');
  return stepFor(turn, anew, current, false);
}

function problemsOf({ db, type }: Turn, { id, action, record }: Intent, over: Stored) {
  if (action === 'delete' || action === 'purge') return problemsOfDeleting(db.records, type, id);
  return problemsOfSaving(db.records, type, record ?? over.record, db.project.settings);
}

async function write({ edit, type, mark, markKey }: Turn, steps: readonly Step[]): Promise<void> {
  const due = steps.filter(({ over }) => over);
  if (!edit || due.length === 0) return;
  const changeOf = ({ intent: { action, record }, over }: Step) => ({
    ...over!,
    record: record ?? over!.record,
    deleted: action === 'update' ? over!.deleted : action === 'delete' || undefined,
    [markKey]: mark,
  });
  const written = await (due[0]!.intent.action === 'purge'
    ? edit.purge(
        type,
        due.map(({ intent }) => intent),
      )
    : edit.save(type, due.map(changeOf)));
  for (const [at, step] of due.entries()) {
    if (!written[at]) step.reason = 'Another edit changed it at the same moment. Run it again.';
  }
}
