import { convertHere } from '../pipeline/catalog.ts';
import { storeAddressOf } from '../pipeline/local/store-address.ts';
import type { SnapshotOptions } from '../pipeline/snapshot/snapshot.ts';
import { findProject, readProject } from '../project/project.ts';
import type { Project } from '../project/project.ts';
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
}

export async function withWorkspace<Out>(
  options: CommonOptions,
  use: (workspace: Workspace) => Promise<Out>,
): Promise<Out> {
  const workspace = await openLocal(options);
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
