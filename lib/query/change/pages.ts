// A statement's rows go a page at a time: first all are settled, and then each page is applied.
import { randomUUID } from 'node:crypto';
import { digest } from '../../pipeline/stored.ts';
import type { Database } from '../database.ts';
import { Execution } from '../execution.ts';
import type { Journal, Progress } from '../journal.ts';
import type { Change } from '../syntax/tree.ts';
import { applyIntents } from './apply.ts';
import type { Outcome, Turn } from './apply.ts';
import { planChange } from './intents.ts';
import type { ChangePlan, Intent } from './intents.ts';

export interface Task {
  db: Database;
  statement: Change;
  text: string;
}

const PAGE = 1000;

/** Fixes the rows and their new values before the first write can alter what the statement picks. */
export async function settle({ db, statement, text }: Task, journal: Journal): Promise<Progress> {
  const execution = new Execution(db, statement);
  const plan = await planChange(execution, statement);
  const mark = randomUUID();
  const page: Intent[] = [];
  let pages = 0;
  const flush = () => journal.putPage(`${mark}/intents-${pages++}`, page.splice(0));
  for await (const intent of plan.intents()) if (page.push(intent) === PAGE) await flush();
  if (page.length > 0) await flush();
  for (const warning of execution.formulas.gaps.warnings) db.warnings.add(warning);
  return journal.begin({
    statement: digest(text),
    mark,
    type: plan.type,
    included: plan.included,
    moves: plan.moves,
    now: execution.now,
    pages,
    done: 0,
    writing: false,
    counts: { changed: 0, unchanged: 0, failed: 0 },
  });
}

/** With no `edit` it writes no record. */
export async function applyPages(
  { db, statement }: Task,
  journal: Journal,
  { edit, markKey, deadline = Infinity }: Pick<Turn, 'edit' | 'markKey'> & { deadline?: number },
): Promise<Progress> {
  const progress = structuredClone((await journal.read())!);
  const { mark, type, moves, now } = progress;
  let plan: Promise<ChangePlan> | undefined;
  const reconsider: Turn['reconsider'] = async (stored) => {
    plan ??= planChange(new Execution(db, statement, { now, editing: true }), statement);
    return (await plan).reconsider(stored);
  };
  const turn = { db, type, moves, edit, reconsider, mark, markKey };
  let inDoubt = progress.writing;
  progress.writing = progress.done < progress.pages;
  await journal.advance(progress);
  while (progress.writing) {
    const intents = await journal.getPage<Intent>(`${mark}/intents-${progress.done}`);
    const outcomes = await applyIntents(turn, intents, inDoubt);
    await edit?.confirm();
    await journal.putPage(`${mark}/outcomes-${progress.done++}`, outcomes);
    for (const { status } of outcomes) progress.counts[status]++;
    progress.writing = progress.done < progress.pages && Date.now() < deadline;
    await journal.advance(progress);
    inDoubt = false;
  }
  return progress;
}

export async function* outcomesOf(
  journal: Journal,
  { mark, done }: Progress,
): AsyncGenerator<Outcome> {
  try {
    for (let page = 0; page < done; page++) {
      yield* await journal.getPage<Outcome>(`${mark}/outcomes-${page}`);
    }
  } finally {
    journal.close();
  }
}

export async function copyPages(
  kind: 'intents' | 'outcomes',
  { mark, pages }: Progress,
  from: Journal,
  to: Journal,
): Promise<void> {
  for (let page = 0; page < pages; page++) {
    const name = `${mark}/${kind}-${page}`;
    await to.putPage(name, await from.getPage(name));
  }
}
