import { randomUUID } from 'node:crypto';
import { UsageError } from '../errors.ts';
import type { Edit } from '../network/store/edit.ts';
import { digest } from '../pipeline/stored.ts';
import { applyIntents } from './change/apply.ts';
import type { Outcome, Turn } from './change/apply.ts';
import { planChange } from './change/intents.ts';
import type { ChangePlan, Intent } from './change/intents.ts';
import type { Database } from './database.ts';
import { Execution } from './execution.ts';
import { passingJournal, storedJournal } from './journal.ts';
import type { Journal, Progress } from './journal.ts';
import { mistake, StatementError } from './statement-error.ts';
import { parseStatement } from './syntax/parse.ts';
import type { Change } from './syntax/tree.ts';

export type { Outcome };

export interface ChangeOptions {
  /** Called again with the same job, it goes on where it stopped, and changes no row twice. */
  job?: string;
  dryRun?: boolean;
  /** A job stops after the page of rows that passes this time, in milliseconds since the epoch. */
  deadline?: number;
}

export interface ChangeResult {
  type: string;
  /** The names of INCLUDE FIELDS, without id. */
  included: string[];
  finished: boolean;
  counts: Progress['counts'];
  /** From the job's first row, however often it was resumed. Read it once. */
  outcomes: AsyncIterable<Outcome>;
}

/** Runs an UPDATE, DELETE or UNDELETE. A row that fails is left as it was, and the rest go on. */
export async function change(
  db: Database,
  text: string,
  options: ChangeOptions = {},
): Promise<ChangeResult> {
  const job = options.dryRun ? undefined : options.job;
  const journal = job === undefined ? passingJournal() : storedJournal(db.store, job);
  try {
    const statement = parseStatement(text);
    if (statement.kind === 'select') {
      throw mistake({ start: 0, end: 1 }, 'Expected UPDATE, DELETE or UNDELETE.');
    }
    let progress = (await journal.read()) ?? (await settle(db, statement, text, journal));
    if (progress.statement !== digest(text)) {
      throw new UsageError(`${job} began with another statement, and can only finish that one.`);
    }
    const apply = (edit?: Edit) => applyPages(db, statement, journal, { ...options, job, edit });
    // One turn for all the pages, so that no run reads half of a statement that is under way.
    if (progress.done < progress.pages) {
      progress = await (options.dryRun ? apply() : db.records.edit(apply));
    }
    const { type, included, counts, done, pages } = progress;
    return {
      type,
      included,
      counts,
      finished: done === pages,
      outcomes: outcomesOf(journal, progress),
    };
  } catch (error) {
    journal.close();
    throw StatementError.from(error, text);
  }
}

const PAGE = 1000;

/** Fixes the rows and their new values before the first write can alter what the statement picks. */
async function settle(db: Database, statement: Change, text: string, journal: Journal) {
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

async function applyPages(
  db: Database,
  statement: Change,
  journal: Journal,
  { job, edit, deadline = Infinity }: ChangeOptions & { edit?: Edit },
): Promise<Progress> {
  const progress = structuredClone((await journal.read())!);
  const { mark, type, moves, now } = progress;
  let plan: Promise<ChangePlan> | undefined;
  const reconsider: Turn['reconsider'] = async (stored) => {
    plan ??= planChange(new Execution(db, statement, { now, editing: true }), statement);
    return (await plan).reconsider(stored);
  };
  const turn = { db, type, moves, edit, reconsider, mark: job === undefined ? undefined : mark };
  let inDoubt = progress.writing;
  progress.writing = progress.done < progress.pages;
  await journal.advance(progress);
  while (progress.writing) {
    const intents = await journal.getPage<Intent>(`${mark}/intents-${progress.done}`);
    const outcomes = await applyIntents(turn, intents, inDoubt);
    await edit?.confirm();
    await journal.putPage(`${mark}/outcomes-${progress.done++}`, outcomes);
    for (const { status } of outcomes) progress.counts[status]++;
    const isLate = job !== undefined && Date.now() >= deadline;
    progress.writing = progress.done < progress.pages && !isLate;
    await journal.advance(progress);
    inDoubt = false;
  }
  return progress;
}

async function* outcomesOf(journal: Journal, { mark, done }: Progress): AsyncGenerator<Outcome> {
  try {
    for (let page = 0; page < done; page++) {
      yield* await journal.getPage<Outcome>(`${mark}/outcomes-${page}`);
    }
  } finally {
    journal.close();
  }
}
