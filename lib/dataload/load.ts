import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { messageOf } from '../errors.ts';
import { notify } from '../notify/notify.ts';
import { Database } from '../query/database.ts';
import type { DatabaseParts } from '../query/database.ts';
import { checkDataload } from './definition/check.ts';
import type { Dataload } from './definition/dataload.ts';
import { withOverlays } from './dry-run/overlays.ts';
import type { DataloadFiles } from './files.ts';
import { advanceJob } from './jobs/advance-job.ts';
import type { JobSetting } from './jobs/advance-job.ts';
import { activeHolders, beginJob, stillRunning } from './jobs/begin-job.ts';
import { clearOldJobs, endJob } from './jobs/end-job.ts';
import { loadEnded, summaryOf } from './summary.ts';
import type { LoadSummary } from './summary.ts';

export interface LoadOptions extends Pick<JobSetting, 'onProgress' | 'rowsInPart'> {
  /** Changes nothing, writes no file and tells nobody. */
  dryRun?: boolean;
  /** Starts a new job, even where the last one could be taken up. */
  restart?: boolean;
  /** Called before the job is closed: if the process dies first, the next load reports it again. */
  report?: (summary: LoadSummary) => void;
}

/** Runs a dataload in this process, or finishes the job of it that was interrupted. */
export async function load(
  workspace: DatabaseParts,
  dataload: Dataload,
  files: DataloadFiles,
  options: LoadOptions = {},
): Promise<LoadSummary> {
  if (!options.dryRun) return loadHere(workspace, dataload, files, options);
  return withOverlays({ store: workspace.store, files }, ({ store, files }) =>
    loadHere({ ...workspace, store }, dataload, files, options),
  );
}

async function loadHere(
  workspace: DatabaseParts,
  dataload: Dataload,
  files: DataloadFiles,
  { dryRun, restart, report, ...watching }: LoadOptions,
): Promise<LoadSummary> {
  const { store, project } = workspace;
  checkDataload(dataload, project);
  const db = await Database.open(workspace);
  const holder = { id: randomUUID(), process: { host: hostname(), id: process.pid } };
  activeHolders.add(holder.id);
  try {
    const start = { trigger: 'command', holder, restart } as const;
    const { state, handle } = await beginJob(store.table, dataload, files, start);
    const { job } = handle;
    if (state !== 'ready') throw stillRunning(job);
    await clearOldJobs(store, job.series);
    await advanceJob(handle, { db, dataload, files, ...watching }).catch((error: unknown) => {
      job.cause = `It was interrupted: ${messageOf(error)} Run it again to go on.`;
    });
    const summary = summaryOf(job, dataload, (path) => files.locate(path), dryRun);
    const settings = dryRun ? undefined : (dataload.notify ?? project.settings.notify);
    const unsent = await notify(settings, loadEnded(project.settings.name, summary));
    summary.warnings = [...summary.warnings, ...unsent];
    report?.(summary);
    await endJob(handle);
    return summary;
  } finally {
    activeHolders.delete(holder.id);
  }
}
