import { mapConcurrently } from '../../concurrency.ts';
import type { ProjectTile } from '../../project/project-tiles.ts';
import type { Store } from '../../storage/store.ts';
import { convertTile } from '../catalog.ts';
import { evaluate } from '../evaluate.ts';
import type { WorkItem } from '../work.ts';

/** The stages that threads share, as Lambdas do on a stack. */
export const TASKS = {
  evaluate: (store: Store, item: WorkItem) => evaluate(store, item),
  convert: (store: Store, tile: ProjectTile) => convertTile(store, tile),
};

export type TaskName = keyof typeof TASKS;
export type JobOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type OutcomeOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** One thread's part in a task. */
export interface Share<Name extends TaskName = TaskName> {
  task: Name;
  jobs: JobOf<Name>[];
  /** Shared by all the threads: 1 for each job that one of them has taken. */
  taken: Int32Array;
  /** The job to try first. */
  from: number;
  /** How many jobs a thread has under way at once. */
  overlap: number;
}

/** Does jobs until none is left. It keeps to neighbours, whose points it may have decoded already. */
export async function workThrough<Name extends TaskName>(
  store: Store,
  { task, jobs, taken, from, overlap }: Share<Name>,
  done: (index: number, outcome: OutcomeOf<Name>) => void,
): Promise<void> {
  const work = TASKS[task] as (store: Store, job: JobOf<Name>) => Promise<OutcomeOf<Name>>;
  let next: number | undefined = from;
  const take = () => {
    for (; next !== undefined; next = middleOfLongestGap(taken)) {
      if (next < jobs.length && Atomics.exchange(taken, next, 1) === 0) return next++;
    }
    return undefined;
  };
  await mapConcurrently(Array.from({ length: overlap }), overlap, async () => {
    try {
      for (let index = take(); index !== undefined; index = take()) {
        done(index, await work(store, jobs[index]!));
      }
    } finally {
      taken.fill(1);
    }
  });
}

function middleOfLongestGap(taken: Int32Array): number | undefined {
  let [start, longest, middle]: [number, number, number?] = [0, 0];
  for (let index = 0; index <= taken.length; index++) {
    if (index < taken.length && Atomics.load(taken, index) === 0) continue;
    if (index - start > longest) [longest, middle] = [index - start, (start + index) >> 1];
    start = index + 1;
  }
  return middle;
}
