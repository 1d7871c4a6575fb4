import { mapInBatches } from '../concurrency.ts';
import { OUTPUT_FORMATS } from '../output/formats.ts';
import type { Report } from '../project/reports.ts';
import { selectionType } from '../spatial/points/selection-value.ts';
import { sortExternally } from '../storage/external-sort.ts';
import type { Store } from '../storage/store.ts';
import { blobKeys, tableKeys } from './keys.ts';
import { ColumnTypes, fileColumns, fileRow } from './merge/columns.ts';
import type { Edition, EditionFile, EditionParts } from './merge/edition.ts';
import { readRowLines, toRowLines } from './merge/row-lines.ts';
import { fileSafe, writeSelectionFiles } from './merge/selection-files.ts';
import type { PointsPart } from './merge/selection-files.ts';
import { Tallies } from './merge/tallies.ts';
import { getPlan, getSnapshot } from './plan.ts';
import { publishedReports } from './published.ts';
import { compareRows } from './results.ts';
import type { Result, ResultRow } from './results.ts';
import type { Snapshot } from './snapshot/snapshot.ts';
import { digest, findStored, FORMAT, getStored, putStored } from './stored.ts';
import { startMeter } from './usage-meter.ts';
import type { Part, PlannedReport } from './work.ts';

/** The third stage: joins one report's results into its files, unless they are published already. */
export async function merge(store: Store, run: number, name: string): Promise<void> {
  const { blobs, table } = store;
  const key = blobKeys.planned(run, name);
  const planned = await getStored<PlannedReport>(blobs, key);
  if (planned.edition !== undefined) return;

  const used = startMeter(store);
  const [snapshot, { limits }] = await Promise.all([getSnapshot(blobs, run), getPlan(blobs, run)]);
  const report = snapshot.reports.find((one) => one.name === name)!;
  const madeFrom = digest([report, snapshot.crs, planned.parts]);
  const current = (await publishedReports(table)).find((one) => one.report === name);
  const last =
    current && (await findStored<Edition>(blobs, blobKeys.manifest(name, current.edition)));
  const isUnchanged = current && last?.madeFrom === madeFrom;
  if (!isUnchanged) {
    const edition = await writeEdition(
      store,
      run,
      snapshot,
      report,
      planned.parts,
      limits.joinedPoints,
    );
    await putStored(blobs, blobKeys.manifest(name, run), { ...edition, madeFrom });
  }
  await putStored(blobs, key, {
    ...planned,
    edition: isUnchanged ? current.edition : run,
    usage: used(),
  });
}

async function writeEdition(
  { blobs, table }: Store,
  run: number,
  { crs, network, tiles }: Snapshot,
  report: Report,
  parts: readonly Part[],
  joinedPoints: number,
): Promise<Omit<Edition, 'madeFrom'>> {
  const { name, formats } = report;
  const gathered = new Gathering(report, run);
  const results = mapInBatches(parts, 32, async (part) => ({
    part,
    result: await getStored<Result>(blobs, blobKeys.result(part.result)),
  }));
  const rowsKey = blobKeys.rows(name, run);
  await blobs.put(rowsKey, toRowLines(gathered.rowsInOrder(results)));

  const [columns, folder] = [gathered.types.settle(), blobKeys.edition(name, run)];
  async function* rows() {
    for await (const row of readRowLines(blobs, rowsKey)) yield fileRow(row, columns);
  }
  const files: EditionFile[][] = [];
  for (const format of new Set(['csv', 'fgb', ...formats] as const)) {
    const { extension, write } = OUTPUT_FORMATS[format];
    const file = { name: `${name}.${extension}`, key: `${folder}${name}.${extension}` };
    await blobs.put(file.key, write({ name, crs, columns: fileColumns(columns) }, rows()));
    files.push([file]);
  }
  for (const [at, column] of columns.entries()) {
    const { points, owners } = gathered;
    if (column.holds !== selectionType.name && points[at]!.length === 0) continue;
    const layer = {
      name: `${name}.${fileSafe(column.name)}`,
      crs,
      folder,
      parts: points[at]!,
      owners,
    };
    files.push(await writeSelectionFiles(blobs, layer, joinedPoints));
  }

  const bases: EditionParts = {
    parts: gathered.parts,
    network: network.key,
    tiles: tiles.pages.key,
  };
  await putStored(blobs, blobKeys.parts(name, run), bases);
  const member = ({ result }: Part) => ({
    ...tableKeys.member(result, run),
    data: { format: FORMAT },
  });
  await table.write({ put: parts.map(member) });
  return { summary: gathered.tallies.summary, columns, formats, files: files.flat() };
}

/** What merging learns from the results as they stream by. */
class Gathering {
  readonly parts: EditionParts['parts'] = [];
  readonly types: ColumnTypes;
  readonly tallies: Tallies;
  /** For each column. */
  readonly points: PointsPart[][];
  readonly owners = new Map<string, string>();

  constructor({ name, columns }: Report, run: number) {
    this.types = new ColumnTypes(columns);
    this.tallies = new Tallies(name, run);
    this.points = columns.map(() => []);
  }

  /** An item that several objects expand to, such as a pole of two spans, gets one row. */
  async *rowsInOrder(results: AsyncIterable<{ part: Part; result: Result }>) {
    let kept: { row: ResultRow; result: string } | undefined;
    const sorted = sortExternally(this.#rows(results), (a, b) => compareRows(a.row, b.row));
    for await (const next of sorted) {
      if (next.row.id === kept?.row.id) this.owners.set(kept.row.id, kept.result);
      else {
        kept = next;
        this.tallies.includeRow(next.row);
        yield next.row;
      }
    }
  }

  async *#rows(results: AsyncIterable<{ part: Part; result: Result }>) {
    for await (const { part, result } of results) {
      this.parts.push({ ...part, basis: result.basis && JSON.stringify(result.basis) });
      this.types.include(result.found);
      this.tallies.includeResult(result);
      for (const [number, { column, count }] of result.points.entries()) {
        this.points[column]!.push({ result: part.result, number, count });
      }
      for (const row of result.rows) yield { row, result: part.result };
    }
  }
}
