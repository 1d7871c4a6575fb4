import { TransientError, UsageError, WayleaveError } from '../errors.ts';
import type { ProjectFiles } from '../network/project-files.ts';
import { checkFormat } from '../pipeline/stored.ts';
import type { Versioned } from '../pipeline/stored.ts';
import type { Project } from '../project/project.ts';
import type { Store } from '../storage/store.ts';
import type { Table } from '../storage/table.ts';
import { PARTITIONS, PREFIXES } from './layout.ts';

/** One item names every file of the project by its content, so publishing is a single write. */
export interface Publication extends Versioned {
  /** The project file's path among `files`. */
  file: string;
  files: PublishedFile[];
}

export interface PublishedFile {
  path: string;
  size: number;
  sha256: string;
}

export const PUBLICATION_KEY = { pk: PARTITIONS.project, sk: 'current' };

export const keyOfFile = ({ sha256 }: PublishedFile) => `${PREFIXES.project}${sha256}`;

export async function findPublication(table: Table): Promise<Publication | undefined> {
  const item = await table.get<Publication>(PUBLICATION_KEY);
  return item && checkFormat(item.data, 'The published project');
}

/** The project as it was last published. Its `lidar` paths start from the upload bucket. */
export async function findPublishedProject(
  store: Store,
  uploadBucket: string,
): Promise<Project | undefined> {
  const publication = await findPublication(store.table);
  if (!publication) return undefined;
  const { readProject } = await import('../project/project.ts');
  const files = publishedFiles(store, publication);
  return readProject({ files, file: publication.file, base: `s3://${uploadBucket}` });
}

export async function loadPublishedProject(store: Store, uploadBucket: string): Promise<Project> {
  const project = await findPublishedProject(store, uploadBucket);
  if (project) return project;
  throw new UsageError('This stack has no project yet. Give it one with `wayleave publish`.');
}

function publishedFiles({ blobs, table }: Store, publication: Publication): ProjectFiles {
  const files = new Map(publication.files.map((file) => [file.path, file]));
  return {
    async stat(path) {
      const file = files.get(path);
      if (!file) return undefined;
      // Otherwise a slow reader could load its old network over the one that replaced it.
      const present = (await findPublication(table))?.files.find((one) => one.path === path);
      if (present?.sha256 === file.sha256) return { size: file.size, version: file.sha256 };
      throw new TransientError(`${path} was published again while it was in use. Try again.`);
    },
    async *stream(path) {
      const file = files.get(path);
      if (!file) throw new WayleaveError(`${path} was not published with the project.`);
      yield* blobs.stream(keyOfFile(file));
    },
  };
}
