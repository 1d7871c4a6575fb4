import { checkDataload } from '../../dataload/definition/check.ts';
import { parseDataload } from '../../dataload/definition/dataload.ts';
import type { Dataload, Definition } from '../../dataload/definition/dataload.ts';
import { beginJob } from '../../dataload/jobs/begin-job.ts';
import type { JobStart } from '../../dataload/jobs/begin-job.ts';
import { UsageError } from '../../errors.ts';
import { digest, findStored } from '../../pipeline/stored.ts';
import type { Project } from '../../project/project.ts';
import { S3Blobs } from '../../storage/aws/s3-blobs.ts';
import type { Store } from '../../storage/store.ts';
import { didYouMean } from '../../suggest.ts';
import { loadPublishedProject } from '../published-project.ts';
import { filesOnStack, linkJob, requestKey } from './places.ts';
import { DATALOAD_PREFIXES } from './prefixes.ts';
import { dataloadsOf } from './published.ts';

/** What starts the state machine: a command that has stored its request, a name, or an upload. */
export type DataloadInput =
  | { trigger: 'command' }
  | { trigger?: 'schedule'; dataload: string }
  | { detail: { object: UploadedObject } };

interface UploadedObject {
  key: string;
  etag?: string;
  sequencer?: string;
}

export interface DataloadRequest {
  definition: Definition;
  restart?: boolean;
}

type Wanted = Omit<JobStart, 'holder'> & { dataload: Dataload };

/** Jobs of one dataload take turns, so an execution may have to `wait` and ask again. */
export async function beginDataload(
  store: Store,
  uploadBucket: string,
  execution: string,
  input: DataloadInput,
): Promise<{ next: 'work' | 'wait' | 'nothing' }> {
  const project = await loadPublishedProject(store, uploadBucket);
  const wanted: Wanted | undefined =
    'detail' in input
      ? await uploaded(project, uploadBucket, input.detail.object)
      : 'dataload' in input
        ? { trigger: 'schedule', dataload: await published(project, input.dataload) }
        : await requested(store, execution);
  if (!wanted) return { next: 'nothing' };
  const { dataload, ...start } = wanted;
  checkDataload(dataload, project);
  const files = filesOnStack(uploadBucket, dataload.name);
  const holder = { id: execution };
  const { state, handle } = await beginJob(store.table, dataload, files, { ...start, holder });
  if (state !== 'ready') return { next: state === 'busy' ? 'wait' : 'nothing' };
  await linkJob(store.table, execution, handle.job);
  return { next: 'work' };
}

async function requested({ blobs }: Store, execution: string): Promise<Wanted> {
  const request = await findStored<DataloadRequest>(blobs, requestKey(execution));
  if (!request) throw new UsageError('Start this execution with `wayleave load --stack`.');
  const { definition, restart } = request;
  return { trigger: 'command', restart, dataload: parseDataload(definition) };
}

async function published(project: Project, name: string): Promise<Dataload> {
  const all = await dataloadsOf(project);
  const found = all.find((dataload) => dataload.name === name);
  if (found) return found;
  const known = all.map((dataload) => dataload.name);
  const hint = didYouMean(name, known) || ' List its file under "dataloads", and publish.';
  throw new UsageError(`The project has no dataload "${name}".${hint}`);
}

async function uploaded(
  project: Project,
  bucket: string,
  { key: given, etag, sequencer }: UploadedObject,
): Promise<Wanted | undefined> {
  const blobs = new S3Blobs(bucket);
  const found = (await blobs.head(given)) ?? (await blobs.head(decoded(given)));
  // A file that has been replaced has an event of its own, and must not be loaded by both.
  const isReplaced = etag !== undefined && !found?.version.includes(etag.replaceAll('"', ''));
  if (!found || isReplaced || found.key.endsWith('/')) return undefined;
  const [name = ''] = found.key.slice(DATALOAD_PREFIXES.inbox.length).split('/');
  const { definition } = await published(project, name);
  return {
    trigger: 'upload',
    token: digest([found.key, found.version, sequencer]),
    dataload: parseDataload({ ...definition, upload: blobs.locate(found.key) }),
  };
}

function decoded(key: string): string {
  try {
    return decodeURIComponent(key.replaceAll('+', ' '));
  } catch {
    return key;
  }
}
