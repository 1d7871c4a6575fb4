import { dirname } from 'node:path';
import type { Cell } from '../output/layer.ts';
import { blobKeys } from '../pipeline/keys.ts';
import { fileColumns, fileRow } from '../pipeline/merge/columns.ts';
import { getEdition, readRows } from '../pipeline/published.ts';
import type { ReportSummary, RunSummary, Tally } from '../pipeline/summary.ts';
import type { Blobs } from '../storage/blobs.ts';
import { plural } from '../wording.ts';
import { shortPath } from './terminal.ts';
import { textTable } from './text-table.ts';

const ROWS_SHOWN = 5;

/** What a person wants to know when a run ends. */
export async function describeRun(
  blobs: Blobs,
  { run, reports, cells, usage, seconds, estimatedCost }: RunSummary,
  files: readonly string[],
): Promise<string> {
  const parts: string[] = [];
  for (const report of reports) parts.push(await describeReport(blobs, report));
  const unchanged = cells.total - cells.evaluated;
  const work = [
    `${plural(cells.evaluated, 'cell')} evaluated${unchanged > 0 ? ` (${unchanged} unchanged)` : ''}`,
    `${(usage.tileBytes / 1e6).toFixed(1)} MB of LiDAR read`,
    `${seconds.toFixed(1)} s`,
    ...(estimatedCost ? [`an estimated ${dollars(estimatedCost.total)} of AWS charges`] : []),
  ];
  return [...parts, `Run ${run}: ${work.join(', ')}.${describeFiles(files)}`].join('\n\n');
}

const dollars = (amount: number) => `$${amount < 0.1 ? amount.toPrecision(2) : amount.toFixed(2)}`;

async function describeReport(blobs: Blobs, summary: ReportSummary): Promise<string> {
  const { report, rows, errors, lastGoodEdition } = summary;
  const { columns } = await getEdition(blobs, summary);
  const first: (readonly Cell[])[] = [];
  for await (const row of readRows(blobs, summary)) {
    if (first.push(fileRow(row, columns).values) === ROWS_SHOWN) break;
  }
  const headings = fileColumns(columns).map(({ name }) => name);
  const lines = [
    `${report}: ${plural(rows, 'row')}${rows > first.length ? `, of which the first ${first.length}:` : ''}`,
    ...(rows > 0 ? [textTable(errors.count > 0 ? headings : headings.slice(0, -1), first)] : []),
    ...tallyLines(summary.withoutFullLidar, 'row', 'without full LiDAR'),
    ...tallyLines(summary.leftOutWithoutFullLidar, 'object', 'without full LiDAR, and with no row'),
    ...tallyLines(summary.onDefaults, 'row', 'resting on defaults'),
    ...tallyLines(errors, 'row', 'with errors', '\n  '),
  ];
  if (lastGoodEdition !== undefined) {
    const folder = dirname(blobs.locate(blobKeys.manifest(report, lastGoodEdition)));
    lines.push(
      `The last files without errors, of run ${lastGoodEdition}, are still in ${shortPath(folder)}`,
    );
  }
  return lines.join('\n');
}

function tallyLines({ count, first }: Tally, noun: string, state: string, between = ' '): string[] {
  if (count === 0) return [];
  const named = [...first, ...(count > first.length ? ['…'] : [])];
  const list = named.join(between === ' ' ? ', ' : between);
  return [`${plural(count, noun)} ${state}:${between}${list}`];
}

function describeFiles(files: readonly string[]): string {
  const [first] = files;
  if (first === undefined) return '';
  const folder = dirname(first);
  const names = files
    .filter((file) => dirname(file) === folder)
    .map((file) => file.slice(folder.length + 1));
  return `\nFiles in ${shortPath(folder)}: ${names.join(', ')}`;
}
