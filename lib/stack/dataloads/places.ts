import { storedFiles } from '../../dataload/files.ts';
import type { DataloadFiles } from '../../dataload/files.ts';
import { findJob } from '../../dataload/jobs/job.ts';
import type { Job, JobHandle } from '../../dataload/jobs/job.ts';
import { checkFormat, FORMAT } from '../../pipeline/stored.ts';
import type { Versioned } from '../../pipeline/stored.ts';
import { S3Blobs } from '../../storage/aws/s3-blobs.ts';
import type { Table } from '../../storage/table.ts';
import { DATALOAD_PREFIXES } from './prefixes.ts';

/** What a dataload's relative paths start from on a stack. */
export const filesOnStack = (uploadBucket: string, name: string): DataloadFiles =>
  storedFiles(new S3Blobs(uploadBucket), `${DATALOAD_PREFIXES.files}${name}/`);

export const requestKey = (execution: string) => `${DATALOAD_PREFIXES.requests}${execution}.json`;

type Link = Versioned & Pick<Job, 'series' | 'id'>;

const linkKey = (execution: string) => ({ pk: `dataload-execution#${execution}`, sk: 'job' });

export async function linkJob(table: Table, execution: string, { series, id }: Job): Promise<void> {
  await table.put<Link>({ ...linkKey(execution), data: { format: FORMAT, series, id } });
}

/** Undefined before an execution has a job, and after another has taken it over. */
export async function jobOfExecution(
  table: Table,
  execution: string,
): Promise<JobHandle | undefined> {
  const item = await table.get<Link>(linkKey(execution));
  const link = item && checkFormat(item.data, `The execution ${execution}`);
  const handle = link && (await findJob(table, link.series, link.id));
  return handle?.job.holder.id === execution ? handle : undefined;
}
