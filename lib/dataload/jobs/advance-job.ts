import { describeProblem, isSystemError, WayleaveError } from '../../errors.ts';
import { digest } from '../../pipeline/stored.ts';
import type { Database } from '../../query/database.ts';
import { forgetJob } from '../../query/journal.ts';
import { StatementError } from '../../query/statement-error.ts';
import { plural } from '../../wording.ts';
import { causeAndOffset } from '../definition/check.ts';
import type { Dataload } from '../definition/dataload.ts';
import { isWriteStep } from '../definition/steps.ts';
import type { Step } from '../definition/steps.ts';
import type { DataloadFiles } from '../files.ts';
import { isLate } from '../steps/context.ts';
import type { Progress, StepContext } from '../steps/context.ts';
import { exportFiles } from '../steps/export-files.ts';
import { exportRows } from '../steps/export-rows.ts';
import { runStatement } from '../steps/statement.ts';
import { writeRecords } from '../steps/write-records.ts';
import { fingerprintOf } from './fingerprints.ts';
import { addWarning } from './job.ts';
import type { Job, JobHandle, StepState } from './job.ts';
import { Parts } from './parts.ts';

export interface JobSetting {
  db: Database;
  dataload: Dataload;
  files: DataloadFiles;
  /** In milliseconds since the Unix epoch. Each call does some work, however late. */
  deadline?: number;
  rowsInPart?: number;
  onProgress?: (job: Job) => void;
}

/**
 * Runs the steps that are left, in order. False if it gave way at the deadline. A step that fails
 * leaves its cause in the job; a fault that may pass is thrown, and the call can be made again.
 */
export async function advanceJob(handle: JobHandle, setting: JobSetting): Progress {
  const { job } = handle;
  const { db, dataload, files, deadline = Infinity, rowsInPart, onProgress } = setting;
  const warn = (warning: string) => addWarning(job, warning);
  const save = async () => {
    db.warnings.forEach(warn);
    await handle.save();
    onProgress?.(job);
  };
  const shared = { project: db.project, store: db.store, db, files, dataload, job };
  for (const [at, step] of job.cause === undefined ? dataload.steps.entries() : []) {
    const state = (job.steps[at] ??= await newState(job, step, files));
    const parts = new Parts(db.store.blobs, job, state);
    const context = { ...shared, step, state, parts, deadline, rowsInPart, save, warn };
    const wasFinished = state.finished;
    try {
      if (!state.finished && (await runStep(context))) state.finished = true;
    } catch (error) {
      job.cause = `Step "${step.name}" failed: ${causeOf(error, context)}`;
    }
    const { failed = 0 } = state.counts;
    if (
      state.finished &&
      failed &&
      (step.fail_on_record_errors ?? dataload.fail_on_record_errors)
    ) {
      job.cause = `Step "${step.name}" failed: ${plural(failed, 'row')} had errors.`;
    }
    if (wasFinished && job.cause === undefined) continue;
    await save();
    if (state.finished) await parts.clearWork();
    if (state.finished && step.kind.startsWith('sql_')) await forgetJob(db.store, state.mark);
    if (job.cause !== undefined) break;
    if (!state.finished || (isLate(context) && at < dataload.steps.length - 1)) return false;
  }
  return true;
}

async function newState(job: Job, step: Step, files: DataloadFiles): Promise<StepState> {
  const mark = digest([job.series, job.id, job.started, job.starts++]).slice(0, 12);
  const print = await fingerprintOf(step, files);
  return { name: step.name, mark, ...print, parts: 0, counts: {}, failures: [], outputs: [] };
}

function runStep({ step, ...context }: StepContext): Progress {
  if (isWriteStep(step)) return writeRecords({ ...context, step });
  if (step.kind === 'export_files') return exportFiles({ ...context, step });
  return 'to' in step ? exportRows({ ...context, step }) : runStatement({ ...context, step });
}

function causeOf(error: unknown, { dataload, step }: StepContext): string {
  // Only a step's own statement has its place under the step's key.
  if (error instanceof StatementError && !isWriteStep(step) && step.fields.length === 0) {
    const path = [...step.path, step.kind];
    return describeProblem(dataload.yaml.problem(path, ...causeAndOffset(error)));
  }
  if (error instanceof WayleaveError || isSystemError(error)) {
    return error.message;
  }
  throw error;
}
