import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError, WayleaveError } from '../errors.ts';
import { blobKeys } from '../pipeline/keys.ts';
import type { Progress } from '../pipeline/local/run.ts';
import { progressOf } from '../pipeline/publish.ts';
import { runOfToken } from '../pipeline/runs.ts';
import type { Run } from '../pipeline/runs.ts';
import { findStored } from '../pipeline/stored.ts';
import type { RunSummary } from '../pipeline/summary.ts';
import type { Plan } from '../pipeline/work.ts';
import type { Store } from '../storage/store.ts';
import type { StackAddress } from './address.ts';
import type { RunInput } from './begin-run.ts';
import { runLogKey } from './bi/run-log.ts';
import { describeExecution, startExecution } from './executions.ts';
import { causeOf, isMisuse } from './failures.ts';
import type { Failure } from './failures.ts';

const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [250, 5000];

/** Starts a run on a stack and follows it to its end. The run goes on if this process does not. */
export async function runOnStack(
  store: Store,
  { runMachine }: StackAddress,
  input: RunInput,
  onProgress?: (progress: Progress) => void,
): Promise<RunSummary> {
  const execution = `command-${randomUUID()}`;
  await startExecution(runMachine, execution, input);
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(1.1 * pause, LONGEST_PAUSE_MS)) {
    await sleep(pause);
    const { status, failure } = await describeExecution(runMachine, execution);
    const run = await runOfToken(store.table, execution);
    if (run?.summary && (await store.blobs.head(runLogKey(run.id)))) return run.summary;
    if (status !== 'RUNNING') throw errorOf(run, failure);
    onProgress?.(await progressOfRun(store, run));
  }
}

async function progressOfRun({ blobs, table }: Store, run: Run | undefined): Promise<Progress> {
  const plan = run && (await findStored<Plan>(blobs, blobKeys.plan(run.id)));
  if (!plan) return { stage: 'plan', done: 0, total: 1 };
  const { cells } = await progressOf(table, run.id);
  const [total, reports] = [plan.cells.evaluated, plan.reports.length];
  if (cells < total) return { stage: 'evaluate', done: cells, total };
  return { stage: 'merge', done: run.summary ? reports : 0, total: reports };
}

function errorOf(run: Run | undefined, failure: Failure): WayleaveError {
  const cause = run?.cause ?? causeOf(failure);
  if (isMisuse(failure)) return new UsageError(cause);
  if (!run || run.summary) return new WayleaveError(cause);
  return new WayleaveError(
    `Run ${run.id} failed: ${cause}\nAdd --resume ${run.id} to go on from its finished cells.`,
  );
}
