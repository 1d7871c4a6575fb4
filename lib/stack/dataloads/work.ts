import { parseDataload } from '../../dataload/definition/dataload.ts';
import { advanceJob } from '../../dataload/jobs/advance-job.ts';
import { clearOldJobs } from '../../dataload/jobs/end-job.ts';
import { WayleaveError } from '../../errors.ts';
import { Database } from '../../query/database.ts';
import type { Store } from '../../storage/store.ts';
import { loadPublishedProject } from '../published-project.ts';
import { filesOnStack, jobOfExecution } from './places.ts';

/** Works on an execution's job until the deadline. The state machine calls it until it finishes. */
export async function workOnDataload(
  store: Store,
  uploadBucket: string,
  execution: string,
  deadline: number,
): Promise<{ finished: boolean }> {
  const handle = await jobOfExecution(store.table, execution);
  if (handle?.job.status !== 'running') {
    throw new WayleaveError('The job of this execution has been stopped or taken over.');
  }
  await handle.save();
  const project = await loadPublishedProject(store, uploadBucket);
  const db = await Database.open({ project, store, snapshotOptions: { allowEmptyDatasets: true } });
  const dataload = parseDataload(handle.job.definition);
  const files = filesOnStack(uploadBucket, dataload.name);
  const finished = await advanceJob(handle, { db, dataload, files, deadline });
  if (finished) await clearOldJobs(store, handle.job.series);
  return { finished };
}
