import { mapConcurrently } from '../../concurrency.ts';
import { TransientError, WayleaveError } from '../../errors.ts';
import type { Edition } from '../../pipeline/merge/edition.ts';
import { getEdition, publishedReports } from '../../pipeline/published.ts';
import type { PublishedReport } from '../../pipeline/published.ts';
import { getRun } from '../../pipeline/runs.ts';
import type { Blobs } from '../../storage/blobs.ts';
import type { Store } from '../../storage/store.ts';
import { historyFolder, tableNameOf } from '../layout.ts';
import { observeTables } from './glue-tables.ts';
import { observeLatest } from './latest-files.ts';
import { runLogKey, runLogOf } from './run-log.ts';

export interface ExportPlaces {
  storeBucket: string;
  database: string;
}

const ATTEMPTS = 10;

/** Puts a published run where BI and GIS tools look: the history, `latest/` and the Glue tables. */
export async function exportRun(store: Store, places: ExportPlaces, id: number): Promise<void> {
  const run = await getRun(store.table, id);
  if (!run.summary) throw new WayleaveError(`Run ${id} has not been published.`);
  await mapConcurrently(run.summary.reports, 4, async ({ report, edition }) => {
    const own = { report, edition, run: id };
    await keepInHistory(store.blobs, own, await getEdition(store.blobs, own));
    await showCurrent(store, places, report);
  });
  // Last, since it tells whoever follows the run that its files are in place.
  await store.blobs.put(runLogKey(id), runLogOf(run));
}

/**
 * Looks at what is shown, then at what is current, and replaces the one by the other only if it is
 * still as it was seen. So a run that is overtaken while it copies is refused, and starts over.
 */
async function showCurrent({ blobs, table }: Store, places: ExportPlaces, report: string) {
  const readPointer = async () =>
    (await publishedReports(table)).find((one) => one.report === report)!;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const [replaceFiles, replaceTables] = await Promise.all([
      observeLatest(blobs, places.storeBucket, report),
      observeTables(blobs, places.database, report),
    ]);
    const current = await readPointer();
    const edition = await getEdition(blobs, current);
    await keepInHistory(blobs, current, edition);
    const isDone = (await replaceFiles(edition)) && (await replaceTables(edition, current.run));
    // An ETag follows the content, so it cannot tell of a newer run that put the same bytes back.
    if (isDone && (await readPointer()).run === current.run) return;
  }
  throw new TransientError(`Other runs keep replacing the latest files of ${report}.`);
}

async function keepInHistory(blobs: Blobs, { report, run }: PublishedReport, { files }: Edition) {
  const key = `${historyFolder(report, run)}${tableNameOf(report)}.parquet`;
  const parquet = files.find(({ name }) => name === `${report}.parquet`);
  if (!parquet) throw new WayleaveError(`Run ${run} wrote no Parquet file for ${report}.`);
  if (!(await blobs.head(key))) await blobs.copy(parquet.key, key);
}
