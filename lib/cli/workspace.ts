import { convertHere } from '../pipeline/catalog.ts';
import { storeAddressOf } from '../pipeline/local/store-address.ts';
import type { SnapshotOptions } from '../pipeline/snapshot/snapshot.ts';
import { findProject, readProject } from '../project/project.ts';
import type { Project } from '../project/project.ts';
import { findStack, openStack } from '../stack/address.ts';
import type { StackAddress } from '../stack/address.ts';
import { loadPublishedProject } from '../stack/published-project.ts';
import { openStore } from '../storage/open-store.ts';
import type { Store } from '../storage/store.ts';

export interface CommonOptions {
  project?: string;
  data?: string;
  stack?: string;
  json?: boolean;
}

/** A project with its store: on this machine, or as published to a stack. */
export interface Workspace {
  project: Project;
  store: Store;
  /** What `takeSnapshot` needs here. */
  snapshotOptions: Pick<SnapshotOptions, 'convert' | 'allowEmptyDatasets'>;
  /** Absent on this machine. */
  stack?: StackAddress;
}

export async function withWorkspace<Out>(
  options: CommonOptions,
  use: (workspace: Workspace) => Promise<Out>,
): Promise<Out> {
  const { stack } = options;
  const workspace = await (stack === undefined ? openLocal(options) : openPublished(stack));
  try {
    return await use(workspace);
  } finally {
    await workspace.store.close();
  }
}

async function openLocal({ project: path = '.', data }: CommonOptions): Promise<Workspace> {
  const project = await readProject(await findProject(path));
  const store = await openStore(storeAddressOf(project, data));
  return { project, store, snapshotOptions: { convert: convertHere(store) } };
}

/** Plain tiles are converted by the stack, never here. */
async function openPublished(name: string): Promise<Workspace> {
  const stack = await findStack(name);
  const store = await openStack(stack);
  try {
    const project = await loadPublishedProject(store, stack.uploadBucket);
    return { project, store, stack, snapshotOptions: { allowEmptyDatasets: true } };
  } catch (error) {
    await store.close();
    throw error;
  }
}
