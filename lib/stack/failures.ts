import { titled } from '../notify/notice.ts';
import type { Notice } from '../notify/notice.ts';
import { runFailed } from '../notify/run-notices.ts';
import { failRun, runOfToken } from '../pipeline/runs.ts';
import type { Run } from '../pipeline/runs.ts';
import type { Table } from '../storage/table.ts';

/** A failure as Step Functions tells it. */
export interface Failure {
  Error?: string | null;
  Cause?: string | null;
}

const LONGEST_CAUSE = 8000;
const MOST_REPLACED = 2;

const EXPLANATIONS = new Map([
  ['ABORTED', 'The execution was stopped.'],
  ['TIMED_OUT', 'The execution ran out of time.'],
  ['Sandbox.Timedout', 'A Lambda ran out of time.'],
  ['Runtime.OutOfMemory', 'A Lambda ran out of memory.'],
  ['Runtime.ExitError', 'A Lambda was ended, perhaps for want of memory.'],
]);

/** The message, without the JSON and the stack trace that Lambda puts round it. */
export function causeOf(failure: Failure): string {
  const [error, cause] = [failure.Error ?? 'Error', failure.Cause ?? ''];
  const message = [EXPLANATIONS.get(error), lambdaMessage(cause) ?? cause].filter(Boolean);
  return (message.join(' ') || error).slice(0, LONGEST_CAUSE);
}

/** The caller's own mistake, which running again will not mend. */
export const isMisuse = (failure: Failure): boolean =>
  failure.Error === 'UsageError' || failure.Error === 'InvalidProjectError';

export const recordFailure = (table: Table, run: number, failure: Failure): Promise<Run> =>
  failRun(table, run, causeOf(failure), failure.Error ?? undefined);

/** Records the failure of an execution's run, if it has one by now. */
export async function failExecution(table: Table, execution: string, failure: Failure) {
  const run = await runOfToken(table, execution);
  return run && recordFailure(table, run.id, failure);
}

/** A tile that is replaced during a run spoils its snapshot, so a new run takes over. */
export const isToBeReplaced = ({ status, error, replaces = [] }: Run): boolean =>
  status === 'failed' && error === 'TileChangedError' && replaces.length < MOST_REPLACED;

export function failureNotice(title: string, run: Run | undefined, cause: string): Notice {
  if (!run?.summary) return runFailed(title, run?.id, cause);
  return {
    outcome: 'failed',
    subject: titled(title, `run ${run.id} was published, but not finished`),
    lines: ['The latest files and the Athena tables may be out of date until the next run.', cause],
  };
}

function lambdaMessage(cause: string): string | undefined {
  try {
    const { errorMessage } = JSON.parse(cause) as { errorMessage?: unknown };
    return typeof errorMessage === 'string' ? errorMessage : undefined;
  } catch {
    return undefined;
  }
}
