import { UsageError } from '../errors.ts';
import { digest } from '../pipeline/stored.ts';
import type { Outcome } from './change/apply.ts';
import { applyPages, copyPages, outcomesOf, settle } from './change/pages.ts';
import type { Task } from './change/pages.ts';
import type { Database } from './database.ts';
import { forgetJob, passingJournal, storedJournal } from './journal.ts';
import type { Journal, Progress } from './journal.ts';
import { mistake, StatementError } from './statement-error.ts';
import { parseStatement } from './syntax/parse.ts';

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

/**
 * Runs an UPDATE, DELETE or UNDELETE. A row that fails is left as it was, and the rest go on. All
 * the pages are written in one turn, so that no run reads half of a statement that is under way.
 */
export async function change(
  db: Database,
  text: string,
  { job, dryRun, deadline }: ChangeOptions = {},
): Promise<ChangeResult> {
  const journal = job === undefined || dryRun ? passingJournal() : storedJournal(db.store, job);
  try {
    const statement = parseStatement(text);
    if (statement.kind === 'select') {
      throw mistake({ start: 0, end: 1 }, 'Expected UPDATE, DELETE or UNDELETE.');
    }
    const task = { db, statement, text };
    let progress: Progress;
    if (dryRun) progress = await rehearse(task, journal);
    else if (job === undefined) progress = await runAlone(task, journal);
    else progress = await runJob(task, journal, job, deadline);
    const { type, included, counts, done, pages } = progress;
    const outcomes = outcomesOf(journal, progress);
    return { type, included, counts, finished: done === pages, outcomes };
  } catch (error) {
    journal.close();
    throw StatementError.from(error, text);
  }
}

async function rehearse(task: Task, journal: Journal): Promise<Progress> {
  await settle(task, journal);
  return applyPages(task, journal, { markKey: 'statement' });
}

async function runJob(task: Task, journal: Journal, job: string, deadline?: number) {
  const progress = (await journal.read()) ?? (await settle(task, journal));
  if (progress.statement !== digest(task.text)) {
    throw new UsageError(`${job} began with another statement, and can only finish that one.`);
  }
  if (progress.done === progress.pages) return progress;
  return task.db.records.edit((edit) =>
    applyPages(task, journal, { edit, markKey: 'job', deadline }),
  );
}

/**
 * A statement with no job has a stored journal only during its turn. So whoever finds one there at
 * the start of their own turn knows that its writer died, and finishes it in place of starting anew.
 */
async function runAlone(task: Task, own: Journal): Promise<Progress> {
  const { store, records, warnings } = task.db;
  const job = `the statement ${digest(task.text)}`;
  const stored = storedJournal(store, job);
  const settled = (await stored.read()) ? undefined : await settle(task, own);
  if (settled?.pages === 0) return settled;
  const finished = await records.edit(async (edit) => {
    if (await stored.read()) {
      warnings.add('This statement was interrupted earlier. Its work was finished, not repeated.');
    } else if (settled) {
      await copyPages('intents', settled, own, stored);
      await stored.begin(settled);
    } else return undefined;
    const progress = await applyPages(task, stored, { edit, markKey: 'statement' });
    await copyPages('outcomes', progress, stored, own);
    await forgetJob(store, job);
    return progress;
  });
  return finished ?? runAlone(task, own);
}
