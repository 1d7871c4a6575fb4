import { compareIds } from '../id-order.ts';
import type { Cell } from '../output/layer.ts';
import type { Report } from '../project/reports.ts';
import type { Blobs } from '../storage/blobs.ts';
import { queryAll } from '../storage/table.ts';
import type { Item, Table } from '../storage/table.ts';
import { blobKeys, tableKeys } from './keys.ts';
import { publishedReports } from './published.ts';
import type { Result, ResultRow, SelectionSummary } from './results.ts';
import { checkFormat, FORMAT } from './stored.ts';
import type { Versioned } from './stored.ts';
import type { PlanLimits } from './work.ts';

/** A row as the table holds it, for applications to read. */
export interface RowItem extends Versioned {
  report: string;
  id: string;
  values: Record<string, Cell>;
  _coverage: number | null;
  _error: string | null;
  /** By column. `points` says where the files of its points are. */
  selections: Record<string, (Omit<SelectionSummary, 'parts'> & { points: string[] })[]>;
  origin?: string;
}

export function rowItems(
  blobs: Blobs,
  { name: report, columns }: Report,
  result: string,
  { rows }: Result,
  { pointFiles }: PlanLimits,
): Item<RowItem>[] {
  const keyOfPart = pointFiles ? blobKeys.pointsFile : blobKeys.points;
  const selectionsOf = ({ details = {} }: ResultRow) =>
    columns.flatMap(({ name }, at) => {
      const summaries = details[at]?.selections?.map(({ parts, ...summary }) => ({
        ...summary,
        points: parts.map((part) => blobs.locate(keyOfPart(result, part))),
      }));
      return summaries ? [[name, summaries] as const] : [];
    });
  return rows
    .filter((row, at) => row.id !== rows[at - 1]?.id)
    .map((row) => ({
      ...tableKeys.row(report, row.id, result),
      data: {
        format: FORMAT,
        report,
        id: row.id,
        values: Object.fromEntries(columns.map(({ name }, at) => [name, row.cells[at] ?? null])),
        _coverage: row.coverage ?? null,
        _error: row.error ?? null,
        selections: Object.fromEntries(selectionsOf(row)),
        origin: row.origin?.id,
      },
    }));
}

/** An object's row in the last published run, or in the given edition. It scans nothing. */
export async function findRow(
  table: Table,
  report: string,
  id: string,
  edition?: number,
): Promise<(RowItem & { result: string }) | undefined> {
  edition ??= (await publishedReports(table)).find((one) => one.report === report)?.edition;
  if (edition === undefined) return undefined;
  const versions: Item<RowItem>[] = [];
  const { pk } = tableKeys.row(report, id, '');
  for await (const version of queryAll<RowItem>(table, { pk })) versions.push(version);
  const members = await table.getMany(versions.map(({ sk }) => tableKeys.member(sk, edition)));
  const [row] = versions
    .flatMap(({ data, sk }, at) => (members[at] ? [{ ...data, result: sk }] : []))
    .sort((a, b) => compareIds(a.origin ?? '', b.origin ?? ''));
  return row && checkFormat(row, `Row ${id} of ${report}`);
}
