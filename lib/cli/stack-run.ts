import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../errors.ts';
import { copyToFolder } from '../pipeline/local/output-folder.ts';
import type { RunOptions, RunResult } from '../pipeline/local/run.ts';
import { getEdition } from '../pipeline/published.ts';
import type { RunSummary } from '../pipeline/summary.ts';
import { findProject, PROJECT_FILE } from '../project/project.ts';
import type { StackAddress } from '../stack/address.ts';
import { latestFilesOf } from '../stack/bi/latest-files.ts';
import { unpublishedChanges } from '../stack/publish-project.ts';
import { runOnStack } from '../stack/run-on-stack.ts';
import type { Store } from '../storage/store.ts';
import { warn } from './terminal.ts';

/** Runs the stack's project. `path` is only compared with it. Files are fetched if `out` is given. */
export async function runPublished(
  store: Store,
  stack: StackAddress,
  path: string | undefined,
  { reports, cellSize, full, resume, out, workers, onProgress }: RunOptions,
): Promise<RunResult> {
  if (workers !== undefined) {
    throw new UsageError('A stack takes no --workers. Its maxConcurrency is set when deploying.');
  }
  if (path !== undefined || existsSync(PROJECT_FILE)) {
    const changed = await unpublishedChanges(store.table, await findProject(path ?? '.'));
    const advice = `This run uses the stack's. See \`wayleave publish\`.`;
    if (changed.length > 0) warn([`Changed since publishing: ${changed.join(', ')}. ${advice}`]);
  }
  const summary = await runOnStack(store, stack, { reports, cellSize, full, resume }, onProgress);
  const names = summary.reports.map(({ report }) => report);
  const files = out ? copyToFolder(store, names, resolve(out)) : latestAddresses(store, summary);
  return { ...summary, files: await files };
}

async function latestAddresses({ blobs }: Store, { reports }: RunSummary): Promise<string[]> {
  const editions = await Promise.all(reports.map((report) => getEdition(blobs, report)));
  return editions.flatMap(latestFilesOf).map(({ latest }) => blobs.locate(latest));
}
