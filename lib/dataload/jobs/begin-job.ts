import { hostname } from 'node:os';
import { UsageError, WayleaveError } from '../../errors.ts';
import { FORMAT } from '../../pipeline/stored.ts';
import { isRunning } from '../../processes.ts';
import type { Table } from '../../storage/table.ts';
import type { Dataload } from '../definition/dataload.ts';
import type { DataloadFiles } from '../files.ts';
import { describeChange } from './fingerprints.ts';
import { JobHandle, jobsOf, nameOfJob } from './job.ts';
import type { Job } from './job.ts';

export interface JobStart extends Pick<Job, 'trigger' | 'token' | 'holder'> {
  /** Gives up a job that did not succeed, in place of taking it up. */
  restart?: boolean;
}

export interface Beginning {
  /** `busy`: someone else is running this job. `duplicate`: the same event started it before. */
  state: 'ready' | 'busy' | 'duplicate';
  handle: JobHandle;
}

/** The holders in this process that are at work, since a process id alone cannot tell. */
export const activeHolders = new Set<string>();

/** Longer than a Lambda can go without saving. */
const SILENCE_MS = 20 * 60_000;
/** Process ids are used again. Taking over a job that is only slow stops it, and does no harm. */
const PROCESS_SILENCE_MS = 6 * 3600_000;
const JOBS_SEARCHED = 100;

/** Takes up the dataload's last job where it did not succeed, or else starts the next. */
export async function beginJob(
  table: Table,
  dataload: Dataload,
  files: DataloadFiles,
  start: JobStart,
): Promise<Beginning> {
  const { trigger, token, holder } = start;
  for (;;) {
    const recent: JobHandle[] = [];
    for await (const handle of jobsOf(table, dataload.series)) {
      if (recent.push(handle) === (token === undefined ? 1 : JOBS_SEARCHED)) break;
    }
    const [last] = recent;
    if (last?.job.holder.id === holder.id) return { state: 'ready', handle: last };
    const same = token !== undefined && recent.find(({ job }) => job.token === token);
    if (same) return { state: 'duplicate', handle: same };
    if (last && isUnderWay(last.job)) return { state: 'busy', handle: last };

    const { definition, series } = dataload;
    if (last && (await prepareResuming(last.job, dataload, files, start))) {
      const taken = { status: 'running', cause: undefined, resumed: true } as const;
      Object.assign(last.job, taken, { trigger, token, holder, definition });
      if (await last.trySave()) return { state: 'ready', handle: last };
      continue;
    }
    const warnings = last && hasStoppedPartWay(last.job) ? [givenUp(last.job)] : [];
    if (last?.job.status === 'running') {
      Object.assign(last.job, { status: 'failed', cause: 'It was interrupted, and given up.' });
      if (!(await last.trySave())) continue;
    }
    const started = new Date().toISOString();
    const handle = new JobHandle(table, {
      ...{ format: FORMAT, series, id: (last?.job.id ?? 0) + 1, status: 'running' },
      ...{ trigger, token, holder, definition, started, updated: started },
      ...{ steps: [], starts: 0, warnings },
    });
    if (await handle.trySave()) return { state: 'ready', handle };
  }
}

export function stillRunning(job: Job): WayleaveError {
  const place = job.holder.process ? `in process ${job.holder.process.id}` : 'on the stack';
  return new WayleaveError(`The dataload's ${nameOfJob(job)} is still running ${place}.`);
}

export function isUnderWay({ status, holder, updated }: Job): boolean {
  if (status !== 'running') return false;
  const silence = Date.now() - Date.parse(updated);
  if (!holder.process) return silence < SILENCE_MS;
  const { host, id } = holder.process;
  if (host !== hostname() || silence > PROCESS_SILENCE_MS) return false;
  return id === process.pid ? activeHolders.has(holder.id) : isRunning(id);
}

/** Whether to go on with this job. If its last step has changed, that step starts again. */
async function prepareResuming(
  job: Job,
  { steps }: Dataload,
  files: DataloadFiles,
  { restart, trigger }: JobStart,
): Promise<boolean> {
  if (restart || job.status === 'succeeded') return false;
  const hasWritten = job.steps.some(({ writing }) => writing);
  if (job.status === 'failed' && !hasWritten) return false;
  // A schedule must not be held for ever at a step that fails.
  if (job.status === 'failed' && trigger !== 'command' && !hasStoppedPartWay(job)) return false;
  for (const [at, state] of job.steps.entries()) {
    const change = await describeChange(state, steps[at], files);
    if (change === undefined) continue;
    if (trigger !== 'command' || !hasWritten) return false;
    const wasRefused = state.finished && job.status === 'failed';
    if (at === job.steps.length - 1 && (!state.writing || wasRefused)) {
      job.steps.pop();
      return true;
    }
    throw new UsageError(
      `The dataload's ${nameOfJob(job)} changed records and did not finish, and ${change} has ` +
        'changed since. Put that back to finish the job, or use --restart to run every step ' +
        'again from its first row.',
    );
  }
  return true;
}

const hasStoppedPartWay = ({ steps }: Job) =>
  steps.some(({ writing, finished }) => writing && !finished);

const givenUp = (job: Job) =>
  `Job ${job.id} stopped part way through step "${job.steps.at(-1)!.name}", and was given up. ` +
  'What it changed stays changed.';
