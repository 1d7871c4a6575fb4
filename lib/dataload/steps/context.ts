import { InvalidProjectError } from '../../errors.ts';
import type { Project } from '../../project/project.ts';
import type { KeyPath } from '../../project/yaml-file.ts';
import type { Database } from '../../query/database.ts';
import type { Store } from '../../storage/store.ts';
import type { Dataload } from '../definition/dataload.ts';
import type { Step } from '../definition/steps.ts';
import type { DataloadFiles } from '../files.ts';
import type { Job, RowStatus, StepState } from '../jobs/job.ts';
import type { Parts } from '../jobs/parts.ts';

/** What a step works with. It keeps its progress in `state`, which lasts once it is saved. */
export interface StepContext<Own extends Step = Step> {
  project: Project;
  store: Store;
  db: Database;
  files: DataloadFiles;
  dataload: Dataload;
  job: Job;
  step: Own;
  state: StepState;
  parts: Parts;
  /** In milliseconds since the Unix epoch. Past it, a step saves and gives way. */
  deadline: number;
  rowsInPart?: number;
  save: () => Promise<void>;
  warn: (warning: string) => void;
}

/** Whether the work is done. If not, it goes on when it is called again. */
export type Progress = Promise<boolean>;

export const isLate = ({ deadline }: StepContext): boolean => Date.now() >= deadline;

/** A mistake in the step, at a key under it. */
export function mistake({ dataload, step }: StepContext, keys: KeyPath, message: string): Error {
  return new InvalidProjectError([dataload.yaml.problem([...step.path, ...keys], message)]);
}

const FAILURES_KEPT = 10;

export function count(state: StepState, status: RowStatus, failure?: string): void {
  state.counts[status] = (state.counts[status] ?? 0) + 1;
  if (failure !== undefined && state.failures.length < FAILURES_KEPT) {
    state.failures.push(failure.slice(0, 500));
  }
}
