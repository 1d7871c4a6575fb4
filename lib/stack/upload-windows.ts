// Time is cut into windows. The first upload in one starts an execution, which sleeps until the
// next window has closed too, and then leaves the work to any later one. A run lists the bucket, so
// whichever goes ahead sees every tile that came before: none is missed, and none is counted.
import { isUnderWay, listRuns } from '../pipeline/runs.ts';
import { FORMAT } from '../pipeline/stored.ts';
import { queryAll } from '../storage/table.ts';
import type { Table } from '../storage/table.ts';
import { PARTITIONS } from './layout.ts';

/** In seconds. */
export interface Patience {
  /** The length of a window. */
  quiet: number;
  /** A delivery that goes on for longer than this gets a run in the meantime. */
  longest: number;
}

export type Turn = { next: 'go' } | { next: 'stop' } | { next: 'wait'; until: string };

/** An upload run that is still under way is among the newest. */
const RUNS_LOOKED_AT = 25;

/** Makes sure that a run will see the upload bucket as it is now. */
export async function noteChange(
  table: Table,
  { quiet }: Patience,
  start: (name: string, input: object) => Promise<void>,
): Promise<void> {
  const closes = (Math.floor(Date.now() / 1000 / quiet) + 1) * quiet;
  const key = { pk: PARTITIONS.uploadWindows, sk: timeOf(closes) };
  if (await table.get(key)) return;
  await start(`upload-${key.sk.replace(/[-:]/g, '')}`, { trigger: 'upload', window: key.sk });
  // Only now, since earlier executions take this as the promise of a later one.
  await table.put({ ...key, data: { format: FORMAT } });
}

/** What the execution of the window that closes at this time should do now. */
export async function turnOf(table: Table, window: string, patience: Patience): Promise<Turn> {
  const now = Date.now() / 1000;
  const due = secondsOf(window) + patience.quiet;
  if (now < due) return { next: 'wait', until: timeOf(due) };

  const open: string[] = [];
  for await (const { sk } of queryAll(table, { pk: PARTITIONS.uploadWindows })) open.push(sk);
  const hasSuccessor = open.some((other) => other > window);
  const isOverdue = now - secondsOf(open[0] ?? window) >= patience.longest;
  const isBusy = await hasUploadRun(table);
  if (hasSuccessor && (isBusy || !isOverdue)) return { next: 'stop' };
  if (isBusy) return { next: 'wait', until: timeOf(now + patience.quiet) };
  const served = open.filter((other) => other <= window);
  await table.write({ delete: served.map((sk) => ({ pk: PARTITIONS.uploadWindows, sk })) });
  return { next: 'go' };
}

/** A second one would evaluate all of its cells again, since it has not published them yet. */
async function hasUploadRun(table: Table): Promise<boolean> {
  let seen = 0;
  for await (const run of listRuns(table)) {
    if (run.trigger === 'upload' && isUnderWay(run)) return true;
    if (++seen === RUNS_LOOKED_AT) break;
  }
  return false;
}

const timeOf = (seconds: number) => `${new Date(seconds * 1000).toISOString().slice(0, 19)}Z`;
const secondsOf = (time: string) => Date.parse(time) / 1000;
