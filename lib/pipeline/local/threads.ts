import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { Store, StoreAddress } from '../../storage/store.ts';
import { workThrough } from './tasks.ts';
import type { JobOf, OutcomeOf, Share, TaskName } from './tasks.ts';
import { fromSent } from './thread-errors.ts';
import type { SentError } from './thread-errors.ts';

export interface WorkerData {
  address: StoreAddress;
  share: Share;
}

export type WorkerMessage = { index: number; outcome: unknown } | { error: SentError };

export interface Threads {
  store: Store;
  address: StoreAddress;
  /** This thread is one of them. */
  count: number;
  /** How many jobs each has under way at once. By default, one. */
  overlap?: number;
}

/** Does every job once, on up to `count` threads. After a failure, no more are started. */
export async function shareOut<Name extends TaskName>(
  { store, address, count, overlap = 1 }: Threads,
  task: Name,
  jobs: JobOf<Name>[],
  onDone?: (outcome: OutcomeOf<Name>) => void,
): Promise<OutcomeOf<Name>[]> {
  const outcomes = new Array<OutcomeOf<Name>>(jobs.length);
  const done = (index: number, outcome: OutcomeOf<Name>) => {
    outcomes[index] = outcome;
    onDone?.(outcome);
  };
  const taken = new Int32Array(new SharedArrayBuffer(4 * jobs.length));
  const threads = Math.min(count, jobs.length);
  const working = Array.from({ length: threads }, (_, at) => threads - 1 - at).map((thread) => {
    const from = Math.floor((thread * jobs.length) / threads);
    const share = {
      task,
      jobs,
      taken,
      from,
      overlap: Math.min(overlap, Math.ceil(jobs.length / threads)),
    };
    const work =
      thread === 0 ? workThrough(store, share, done) : inWorker({ address, share }, done);
    return work.finally(() => taken.fill(1));
  });
  for (const ending of await Promise.allSettled(working)) {
    if (ending.status === 'rejected') throw ending.reason;
  }
  return outcomes;
}

function inWorker<Outcome>(
  workerData: WorkerData,
  done: (index: number, outcome: Outcome) => void,
) {
  const file = createRequire(import.meta.url).resolve('#worker');
  return new Promise<void>((resolve, reject) => {
    let failure: Error | undefined;
    new Worker(file, { workerData, execArgv: [] })
      .on('message', (message: WorkerMessage) => {
        if ('error' in message) failure = fromSent(message.error);
        else done(message.index, message.outcome as Outcome);
      })
      .on('error', (error) => (failure = error))
      .on('exit', (code) => {
        if (failure || code !== 0)
          reject(failure ?? new Error(`A worker ended with code ${code}.`));
        else resolve();
      });
  });
}
