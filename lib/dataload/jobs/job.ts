import { WayleaveError } from '../../errors.ts';
import { checkFormat } from '../../pipeline/stored.ts';
import type { Versioned } from '../../pipeline/stored.ts';
import { queryAll } from '../../storage/table.ts';
import type { Item, Table } from '../../storage/table.ts';
import type { Definition } from '../definition/dataload.ts';
import type { Layout } from '../sources/source.ts';

/** One execution of a dataload, with all that is needed to take it up again. */
export interface Job extends Versioned {
  series: string;
  /** From 1, within its series. */
  id: number;
  status: 'running' | 'succeeded' | 'failed';
  trigger: 'command' | 'upload' | 'schedule';
  /** Names the event that started it, so that a second delivery starts nothing. */
  token?: string;
  holder: Holder;
  definition: Definition;
  started: string;
  updated: string;
  /** The steps that have begun. */
  steps: StepState[];
  /** How many steps have ever begun. It keeps a step's new start apart from its old one. */
  starts: number;
  /** Why it stopped short. */
  cause?: string;
  warnings: string[];
  resumed?: true;
  /** Its rows have been cleared away. */
  expired?: true;
}

/** Who is running a job: a process, or an execution of a stack's state machine. */
export interface Holder {
  id: string;
  process?: { host: string; id: number };
}

export const ROW_STATUSES = [
  'inserted',
  'updated',
  'restored',
  'deleted',
  'exported',
  'unchanged',
  'skipped',
  'failed',
] as const;
export type RowStatus = (typeof ROW_STATUSES)[number];

export interface StepState {
  name: string;
  /** Names its blobs, and marks the records that it has written. */
  mark: string;
  /** Digests of its settings, and of each file that it read. */
  settings: string;
  inputs: [path: string, digest: string][];
  /** Its input, once some has been put aside. */
  staged?: { layout: Layout; parts: number; rows: number; lastId?: string; complete?: true };
  /** It may have changed records. */
  writing?: true;
  /** The parts of its results that are complete. */
  parts: number;
  counts: Partial<Record<RowStatus, number>>;
  /** The first few reasons. */
  failures: string[];
  /** The columns of its results. */
  columns?: Record<'succeeded' | 'failed', string[]>;
  /** Where its output and its results are, as the dataload would name them. */
  outputs: string[];
  /** Files left from a longer export, which it took away. */
  removed?: string[];
  results?: { succeeded?: string; failed: string };
  finished?: true;
}

/** A job as last read. A save fails if anyone else has saved it since. */
export class JobHandle {
  readonly job: Job;
  readonly #table: Table;
  #revision: number | undefined;

  constructor(table: Table, job: Job, revision?: number) {
    this.job = job;
    this.#table = table;
    this.#revision = revision;
  }

  async trySave(): Promise<boolean> {
    const { job } = this;
    const [old, revision] = [this.#revision, (this.#revision ?? 0) + 1];
    job.updated = new Date().toISOString();
    const item = { ...keyOf(job.series, job.id), revision, data: job };
    const saved = await this.#table.put(item, old === undefined ? 'absent' : { revision: old });
    if (saved) this.#revision = revision;
    return saved;
  }

  async save(): Promise<void> {
    if (await this.trySave()) return;
    throw new WayleaveError(`Another load has taken over ${nameOfJob(this.job)}.`);
  }
}

export async function findJob(table: Table, series: string, id: number) {
  const item = await table.get<Job>(keyOf(series, id));
  return item && handleOf(table, item);
}

/** Newest first. */
export async function* jobsOf(table: Table, series: string): AsyncGenerator<JobHandle> {
  const range = { pk: keyOf(series, 0).pk, descending: true, limit: 25 };
  for await (const item of queryAll<Job>(table, range)) yield handleOf(table, item);
}

export const nameOfJob = ({ series, id }: Job): string => `job ${id} of "${series}"`;

export function addWarning({ warnings }: Job, warning: string): void {
  if (warnings.length < WARNINGS_KEPT && !warnings.includes(warning)) warnings.push(warning);
}

const WARNINGS_KEPT = 50;

const keyOf = (series: string, id: number) => ({
  pk: `dataload#${series}`,
  sk: String(id).padStart(10, '0'),
});

const handleOf = (table: Table, { data, revision }: Item<Job>) =>
  new JobHandle(table, checkFormat(data, `Dataload ${nameOfJob(data)}`), revision);
