import { parseDataload } from '../../dataload/definition/dataload.ts';
import { endJob } from '../../dataload/jobs/end-job.ts';
import { addWarning } from '../../dataload/jobs/job.ts';
import { failedRows, loadEnded, loadRefused, summaryOf } from '../../dataload/summary.ts';
import { WayleaveError } from '../../errors.ts';
import { notify } from '../../notify/notify.ts';
import type { Store } from '../../storage/store.ts';
import { announce } from '../announce.ts';
import type { Announcer } from '../announce.ts';
import { causeOf } from '../failures.ts';
import type { Failure } from '../failures.ts';
import { findPublishedProject } from '../published-project.ts';
import { filesOnStack, jobOfExecution } from './places.ts';

export type Ending =
  { status: 'succeeded'; failedRows: number } | { status: 'failed'; error: string; cause: string };

/** Tells how an execution ended, and closes its job. `failure` is a fault outside any step. */
export async function endDataload(
  store: Store,
  announcer: Announcer,
  execution: string,
  failure?: Failure,
): Promise<Ending> {
  const handle = await jobOfExecution(store.table, execution);
  const error = failure?.Error ?? 'DataloadFailed';
  if (!handle) {
    const cause = causeOf(failure ?? { Cause: 'Another load has taken over the job.' });
    await announce(store, announcer, `dataload#${execution}`, (title) => loadRefused(title, cause));
    return { status: 'failed', error, cause };
  }
  const { job } = handle;
  const isOpen = job.status === 'running';
  if (isOpen && failure) job.cause ??= `It was interrupted: ${causeOf(failure)}`;
  const dataload = parseDataload(job.definition);
  const files = filesOnStack(announcer.uploadBucket, dataload.name);
  const summary = summaryOf(job, dataload, (path) => files.locate(path));
  if (isOpen) {
    // Saving first stops a Lambda that is still at work.
    await handle.save();
    const { name = announcer.name, notify: channels } = (await settingsOf(store, announcer)) ?? {};
    const route = { topicArn: announcer.topic };
    for (const unsent of await notify(
      dataload.notify ?? channels,
      loadEnded(name, summary),
      route,
    )) {
      announcer.warn(unsent);
      addWarning(job, unsent);
    }
    await endJob(handle);
  }
  if (job.cause === undefined) return { status: 'succeeded', failedRows: failedRows(summary) };
  return { status: 'failed', error, cause: job.cause.slice(0, 8000) };
}

async function settingsOf(store: Store, { uploadBucket }: Announcer) {
  try {
    return (await findPublishedProject(store, uploadBucket))?.settings;
  } catch (error) {
    if (!(error instanceof WayleaveError)) throw error;
    return undefined;
  }
}
