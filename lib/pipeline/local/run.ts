import { availableParallelism, hostname, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { messageOf, UsageError } from '../../errors.ts';
import { isS3Address, isWebAddress, TileChangedError } from '../../lidar/source/tile-source.ts';
import { MAX_POINTS_IN_FILE } from '../../output/flatgeobuf/points.ts';
import type { Project } from '../../project/project.ts';
import { hasOwnFunctions } from '../../project/registry.ts';
import { openStore } from '../../storage/open-store.ts';
import type { Store, StoreAddress } from '../../storage/store.ts';
import { clearExpired } from '../clear-expired.ts';
import { merge } from '../merge.ts';
import { plan, workItems } from '../plan.ts';
import { publish } from '../publish.ts';
import { failRun, resumeRun, startRun } from '../runs.ts';
import type { Run, RunRequest } from '../runs.ts';
import type { RunSummary } from '../summary.ts';
import type { PlanLimits } from '../work.ts';
import { copyToFolder } from './output-folder.ts';
import { storeAddressOf } from './store-address.ts';
import { shareOut } from './threads.ts';
import type { Threads } from './threads.ts';

export interface RunOptions extends RunRequest {
  /** The folder of the embedded store. By default, `.wayleave` beside the project file. */
  data?: string;
  /** Where the files go. By default, `out` beside the project file. */
  out?: string;
  /** Threads. By default, one for each core, where there is enough work. */
  workers?: number;
  /** A run that failed or was killed, to finish instead of starting one. */
  resume?: number;
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  stage: 'plan' | 'convert' | 'evaluate' | 'merge';
  done: number;
  total: number;
}

export interface RunResult extends RunSummary {
  /** The paths of the files that were written. */
  files: string[];
}

const LIMITS: PlanLimits = {
  itemPoints: 100_000,
  cellPoints: 4_000_000,
  joinedPoints: MAX_POINTS_IN_FILE,
  pointFiles: false,
};

/** Less work than this is done before another thread has started. */
const POINTS_FOR_A_THREAD = 3_000_000;
const BYTES_FOR_A_THREAD = 2 ** 30;
const ATTEMPTS = 3;

/** Evaluates a project's reports on this machine, publishes them, and writes their files. */
export async function runProject(project: Project, options: RunOptions = {}): Promise<RunResult> {
  const address = storeAddressOf(project, options.data);
  const store = await openStore(address);
  try {
    const summary = await runOnFreshTiles(store, address, project, options);
    const reports = summary.reports.map(({ report }) => report);
    const files = await copyToFolder(
      store,
      reports,
      resolve(options.out ?? join(project.base, 'out')),
    );
    await clearExpired(store);
    return { ...summary, files };
  } finally {
    await store.close();
  }
}

/** A tile that is replaced during a run spoils its snapshot, so a new run takes over. */
async function runOnFreshTiles(
  store: Store,
  address: StoreAddress,
  project: Project,
  options: RunOptions,
): Promise<RunSummary> {
  const { reports, cellSize, full, resume } = options;
  const owner = { host: hostname(), id: process.pid };
  for (let attempt = 1; ; attempt++) {
    const start = { request: { reports, cellSize, full }, trigger: 'command', process: owner };
    const run =
      resume !== undefined && attempt === 1
        ? await resumeRun(store.table, resume, owner)
        : await startRun(store.table, start);
    try {
      return await runStages(
        { store, address, count: threadCount(options) },
        run,
        project,
        options,
      );
    } catch (error) {
      await failRun(store.table, run.id, messageOf(error));
      if (!(error instanceof TileChangedError) || attempt === ATTEMPTS) throw error;
    }
  }
}

async function runStages(threads: Threads, run: Run, project: Project, options: RunOptions) {
  const { store } = threads;
  const counter = (stage: Progress['stage'], total: number) => {
    let done = 0;
    options.onProgress?.({ stage, done, total });
    return (more = 1) => options.onProgress?.({ stage, done: (done += more), total });
  };

  counter('plan', 1);
  const planned = await plan(store, run, project, {
    limits: LIMITS,
    convert: (tiles) => {
      const count = counter('convert', tiles.length);
      const fit = Math.max(1, Math.floor(totalmem() / (4 * BYTES_FOR_A_THREAD)));
      return shareOut({ ...threads, count: Math.min(threads.count, fit) }, 'convert', tiles, () =>
        count(),
      );
    },
  });

  const worthwhile = options.workers ?? Math.ceil(planned.points / POINTS_FOR_A_THREAD);
  const evaluated = counter('evaluate', planned.cells.evaluated);
  await shareOut(
    { ...threads, count: Math.min(threads.count, worthwhile), overlap: itemsAtOnce(project) },
    'evaluate',
    await workItems(store.blobs, run.id),
    ({ cells }) => evaluated(cells),
  );

  const merged = counter('merge', planned.reports.length);
  for (const report of planned.reports) {
    await merge(store, run.id, report);
    merged();
  }
  return publish(store, run.id);
}

/** One item's writes hide behind another's decoding. Tiles that are far away need more than two. */
function itemsAtOnce({ settings }: Project): number {
  const places = Object.values(settings.lidar).flatMap(({ files }) => files);
  return places.some((place) => isS3Address(place) || isWebAddress(place)) ? 12 : 2;
}

function threadCount({ workers }: RunOptions): number {
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1)) {
    throw new UsageError(`The number of workers must be a whole number from 1, not ${workers}.`);
  }
  if (hasOwnFunctions()) return 1;
  const fit = Math.max(1, Math.floor(totalmem() / BYTES_FOR_A_THREAD) - 1);
  return workers ?? Math.min(availableParallelism(), fit);
}
