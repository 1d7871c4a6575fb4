import { mapConcurrently } from '../concurrency.ts';
import { deleteUnder, listAll } from '../storage/blobs.ts';
import type { BlobInfo, Blobs } from '../storage/blobs.ts';
import type { Store } from '../storage/store.ts';
import { queryAll } from '../storage/table.ts';
import type { Key, Table } from '../storage/table.ts';
import { blobKeys, tableKeys } from './keys.ts';
import { publishedReports } from './published.ts';
import type { Result } from './results.ts';
import { isUnderWay, listRuns, updateRun } from './runs.ts';
import type { Run } from './runs.ts';
import type { Snapshot } from './snapshot/snapshot.ts';
import { SnapshotTiles } from './snapshot/tile-snapshot.ts';
import { findStored } from './stored.ts';
import type { Plan, PlannedReport } from './work.ts';

const RUNS_KEPT = 10;

/** A query or `eval` outside any run may still be reading a snapshot this young. */
const SNAPSHOT_GRACE_MS = 3600_000;

/**
 * Deletes what only old runs use. It keeps the newest runs and each report's current and last good
 * edition. It waits until half as many again have gathered, and for a time with no run under way.
 */
export async function clearExpired(store: Store, keep = RUNS_KEPT): Promise<number[]> {
  const runs: Run[] = [];
  for await (const run of listRuns(store.table)) if (!run.expired) runs.push(run);
  if (runs.length < 1.5 * keep || runs.some(isUnderWay)) return [];

  const published = await publishedReports(store.table);
  const needed = new Set([
    ...runs.slice(0, keep).flatMap(({ id, summary }) => [id, ...editionsOf(summary)]),
    ...published.flatMap(({ run, edition, lastGood }) => [run, edition, lastGood]),
  ]);
  // A run that is kept for its edition of one report keeps its editions of the others too.
  for (const { id, summary } of runs) {
    if (needed.has(id)) for (const edition of editionsOf(summary)) needed.add(edition);
  }
  const expired = runs.filter(({ id }) => !needed.has(id)).map(({ id }) => id);
  if (expired.length < keep / 2) return [];

  const results = new Set<string>();
  const snapshots: Snapshot[] = [];
  for (const { id } of runs.filter((run) => needed.has(run.id))) {
    for (const { parts } of await plannedReports(store.blobs, id)) {
      for (const { result } of parts) results.add(result);
    }
    const snapshot = await findStored<Snapshot>(store.blobs, blobKeys.snapshot(id));
    if (snapshot) snapshots.push(snapshot);
  }
  for (const run of expired) await clearRun(store, run, results);
  await clearSnapshots(store.blobs, new Set(snapshots.flatMap(keysOf)));
  await clearConversions(store.blobs, snapshots, new Date(runs[keep - 1]!.started));
  return expired;
}

const editionsOf = (summary: Run['summary']) => summary?.reports.map((one) => one.edition) ?? [];

async function plannedReports(blobs: Blobs, run: number) {
  const plan = await findStored<Plan>(blobs, blobKeys.plan(run));
  return mapConcurrently(plan?.reports ?? [], 4, async (report) => ({
    report,
    parts: (await findStored<PlannedReport>(blobs, blobKeys.planned(run, report)))?.parts ?? [],
  }));
}

function keysOf({ network, tiles, dataFiles, modelFields = [] }: Snapshot): string[] {
  const named = [...network.tables, ...dataFiles].map(([, key]) => key);
  const fields = modelFields.flatMap(({ key }) => key ?? []);
  return [network.key, network.pages.key, tiles.pages.key, ...named, ...fields];
}

/** The run's plan goes last, so that clearing that is cut short can be done again. */
async function clearRun({ blobs, table }: Store, run: number, needed: ReadonlySet<string>) {
  for (const { report, parts } of await plannedReports(blobs, run)) {
    await table.write({ delete: parts.map(({ result }) => tableKeys.member(result, run)) });
    const unused = parts.filter(({ result }) => !needed.has(result));
    await mapConcurrently(unused, 16, async ({ result }) => {
      const content = await findStored<Result>(blobs, blobKeys.result(result));
      const ids = new Set(content?.rows.map(({ id }) => id));
      await table.write({ delete: [...ids].map((id) => tableKeys.row(report, id, result)) });
      await deleteUnder(blobs, blobKeys.resultPrefix(result));
    });
    await deleteUnder(blobs, blobKeys.edition(report, run));
  }
  await deletePartition(table, tableKeys.done(run, 0).pk);
  await deleteUnder(blobs, blobKeys.run(run));
  await updateRun(table, run, () => ({ expired: true }));
}

/** An unused index goes at once, so that no later run finds one whose pages are gone. */
async function clearSnapshots(blobs: Blobs, needed: Set<string>): Promise<void> {
  const unused = (await listAll(blobs, blobKeys.snapshots)).filter(({ key }) => !needed.has(key));
  const isOld = ({ modified }: BlobInfo) => Date.now() - modified.getTime() > SNAPSHOT_GRACE_MS;
  const isIndex = ({ key }: BlobInfo) => key.endsWith('.json');
  await deleteAll(blobs, unused.filter(isIndex));
  await deleteAll(
    blobs,
    unused.filter((blob) => !isIndex(blob) && isOld(blob)),
  );
}

/** One that was made `since` the kept runs began may be of an upload that still awaits its run. */
async function clearConversions(blobs: Blobs, kept: readonly Snapshot[], since: Date) {
  const old = (await listAll(blobs, blobKeys.converted)).filter(({ modified }) => modified < since);
  const unused = new Map(old.map((blob) => [blobs.locate(blob.key), blob]));
  const tileLists = new Map(kept.map(({ tiles }) => [tiles.pages.key, tiles]));
  for (const tiles of tileLists.values()) {
    if (unused.size === 0) return;
    const placed = await new SnapshotTiles(blobs, tiles).all();
    for (const { location } of [...placed, ...tiles.unplaced]) unused.delete(location);
  }
  await deleteAll(blobs, [...unused.values()]);
}

const deleteAll = (blobs: Blobs, found: readonly BlobInfo[]) =>
  blobs.delete(found.map(({ key }) => key));

async function deletePartition(table: Table, pk: string): Promise<void> {
  const keys: Key[] = [];
  for await (const { sk } of queryAll(table, { pk })) keys.push({ pk, sk });
  await table.write({ delete: keys });
}
