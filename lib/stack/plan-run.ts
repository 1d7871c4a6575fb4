import { failedConversions } from '../pipeline/catalog.ts';
import { blobKeys } from '../pipeline/keys.ts';
import { plan } from '../pipeline/plan.ts';
import { getRun } from '../pipeline/runs.ts';
import { FORMAT } from '../pipeline/stored.ts';
import type { PlanLimits } from '../pipeline/work.ts';
import type { ProjectTile } from '../project/project-tiles.ts';
import type { Project } from '../project/project.ts';
import type { Store } from '../storage/store.ts';
import type { Conversion } from './ingest-tiles.ts';
import { PREFIXES } from './layout.ts';

/** Small however large the plan: `items` is the key of the list that a Distributed Map reads. */
export type Planned =
  | { next: 'convert'; run: number; items: string }
  | { next: 'evaluate' | 'merge'; run: number; items: string; reports: string[] };

/** Plans a run, unless it has plain tiles that must be converted first. */
export async function planRun(
  store: Store,
  project: Project,
  id: number,
  pointsPerWorkItem: number,
): Promise<Planned> {
  const run = await getRun(store.table, id);
  const conversions = `${PREFIXES.scratch}conversions/${id}.json`;
  const convert = async (tiles: ProjectTile[]) => {
    const triesAgain = run.request.full && !(await store.blobs.head(conversions));
    const failed = triesAgain ? [] : await failedConversions(store, tiles);
    const waiting = tiles.filter((_, at) => !failed[at]);
    if (waiting.length === 0) return failed.filter((tile) => tile !== undefined);
    const items = waiting.map(({ dataset, source }) => ({ format: FORMAT, dataset, source }));
    await store.blobs.put(conversions, Buffer.from(JSON.stringify(items satisfies Conversion[])));
    throw new ConversionsFirst();
  };
  try {
    const options = { limits: limitsOf(pointsPerWorkItem), convert, allowEmptyDatasets: true };
    const { items, reports } = await plan(store, run, withParquet(project), options);
    return { next: items > 0 ? 'evaluate' : 'merge', run: id, items: blobKeys.items(id), reports };
  } catch (error) {
    if (error instanceof ConversionsFirst) return { next: 'convert', run: id, items: conversions };
    throw error;
  }
}

class ConversionsFirst extends Error {}

const limitsOf = (itemPoints: number): PlanLimits => ({
  itemPoints,
  cellPoints: 4 * itemPoints,
  // More than this would take too much of the one Lambda that merges a report.
  joinedPoints: 5_000_000,
  pointFiles: true,
});

/** Athena reads every report, whatever formats it lists. */
function withParquet(project: Project): Project {
  const settings = structuredClone(project.settings);
  for (const report of Object.values(settings.reports)) {
    report.formats = [...new Set([...report.formats, 'parquet' as const])];
  }
  return { ...project, settings };
}
