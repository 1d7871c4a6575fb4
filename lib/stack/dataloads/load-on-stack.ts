import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkDataload } from '../../dataload/definition/check.ts';
import type { Dataload } from '../../dataload/definition/dataload.ts';
import type { DataloadFiles } from '../../dataload/files.ts';
import { isUnderWay, stillRunning } from '../../dataload/jobs/begin-job.ts';
import { jobsOf } from '../../dataload/jobs/job.ts';
import type { Job } from '../../dataload/jobs/job.ts';
import type { LoadOptions } from '../../dataload/load.ts';
import { summaryOf } from '../../dataload/summary.ts';
import type { LoadSummary } from '../../dataload/summary.ts';
import { UsageError, WayleaveError } from '../../errors.ts';
import { isS3Address } from '../../lidar/source/tile-source.ts';
import { putStored } from '../../pipeline/stored.ts';
import type { Project } from '../../project/project.ts';
import type { Store } from '../../storage/store.ts';
import type { StackAddress } from '../address.ts';
import { describeExecution, startExecution } from '../executions.ts';
import { causeOf, isMisuse } from '../failures.ts';
import type { DataloadInput, DataloadRequest } from './begin.ts';
import { filesOnStack, jobOfExecution, requestKey } from './places.ts';
import { sendDataload } from './published.ts';

const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [250, 5000];

/**
 * Sends a dataload and its inputs to a stack, follows the job, and fetches what it wrote. The job
 * goes on if this process does not.
 */
export async function loadOnStack(
  { store, project, stack }: { store: Store; project: Project; stack: StackAddress },
  dataload: Dataload,
  here: DataloadFiles,
  { restart, onProgress }: Pick<LoadOptions, 'restart' | 'onProgress'> = {},
): Promise<LoadSummary> {
  checkDataload(dataload, project);
  for await (const { job } of jobsOf(store.table, dataload.series)) {
    // Sending now would replace the files that it has yet to read.
    if (isUnderWay(job)) throw stillRunning(job);
    break;
  }
  const warnings = await sendDataload(stack, dataload, here);
  const execution = `command-${randomUUID()}`;
  const request: DataloadRequest = { definition: dataload.definition, restart };
  await putStored(store.blobs, requestKey(execution), request);
  const input: DataloadInput = { trigger: 'command' };
  await startExecution(stack.dataloadMachine, execution, input);

  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(1.1 * pause, LONGEST_PAUSE_MS)) {
    await sleep(pause);
    const { status, failure } = await describeExecution(stack.dataloadMachine, execution);
    const job = (await jobOfExecution(store.table, execution))?.job;
    if (job && job.status !== 'running') {
      await fetchFiles(job, filesOnStack(stack.uploadBucket, dataload.name), here);
      const summary = summaryOf(job, dataload, (path) => here.locate(path));
      return { ...summary, warnings: [...warnings, ...summary.warnings] };
    }
    if (status !== 'RUNNING') {
      throw new (isMisuse(failure) ? UsageError : WayleaveError)(causeOf(failure));
    }
    if (job) onProgress?.(job);
  }
}

async function fetchFiles({ steps }: Job, there: DataloadFiles, here: DataloadFiles) {
  const remote = (path: string) => !isS3Address(path);
  for (const { outputs, results, removed = [] } of steps) {
    for (const path of [...outputs, ...Object.values(results ?? {})].filter(remote)) {
      await here.write(path, there.stream(path));
    }
    for (const path of removed.filter(remote)) await here.remove(path);
  }
}
