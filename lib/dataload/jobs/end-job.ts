import { forgetJob } from '../../query/journal.ts';
import type { Store } from '../../storage/store.ts';
import { jobsOf } from './job.ts';
import type { JobHandle } from './job.ts';
import { clearParts } from './parts.ts';

/** How many jobs of a dataload keep their rows, for `export_results`. */
const JOBS_KEPT = 10;

/**
 * The last thing that is done, after the outcome has been told. Until then the same command takes
 * the job up again, so nobody repeats a load because they never heard that it had finished.
 */
export function endJob(handle: JobHandle): Promise<void> {
  handle.job.status = handle.job.cause === undefined ? 'succeeded' : 'failed';
  return handle.save();
}

export async function clearOldJobs(store: Store, series: string): Promise<void> {
  let newer = 0;
  for await (const handle of jobsOf(store.table, series)) {
    const { job } = handle;
    if (newer++ < JOBS_KEPT) continue;
    if (job.expired) break;
    await clearParts(store.blobs, job);
    for (const { mark } of job.steps) await forgetJob(store, mark);
    job.expired = true;
    await handle.trySave();
  }
}
