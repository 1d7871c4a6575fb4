import { UsageError } from '../errors.ts';
import type { Blobs } from '../storage/blobs.ts';
import type { Table } from '../storage/table.ts';
import { blobKeys, tableKeys } from './keys.ts';
import type { Edition } from './merge/edition.ts';
import { readRowLines } from './merge/row-lines.ts';
import type { ResultRow } from './results.ts';
import { getRun } from './runs.ts';
import { checkFormat, FORMAT, getStored } from './stored.ts';
import type { Versioned } from './stored.ts';

// One item says which edition of each report is current. Publishing is a single write of it.

export interface PublishedReport {
  report: string;
  /** The newest run that published it. */
  run: number;
  edition: number;
  /** The newest edition that has no row errors. */
  lastGood?: number;
}

type Pointer = Versioned & { reports: PublishedReport[] };

export async function publishedReports(table: Table): Promise<PublishedReport[]> {
  const item = await table.get<Pointer>(tableKeys.published);
  return item ? checkFormat(item.data, 'The list of published reports').reports : [];
}

/** Makes these editions current, except where a newer run has published. Gives what is current. */
export async function movePointer(
  table: Table,
  editions: readonly PublishedReport[],
): Promise<PublishedReport[]> {
  for (;;) {
    const item = await table.get<Pointer>(tableKeys.published);
    const before = item ? checkFormat(item.data, 'The list of published reports').reports : [];
    const reports = new Map(before.map((entry) => [entry.report, entry]));
    for (const entry of editions) {
      const current = reports.get(entry.report);
      if (current && current.run > entry.run) continue;
      reports.set(entry.report, { ...entry, lastGood: entry.lastGood ?? current?.lastGood });
    }
    const data: Pointer = { format: FORMAT, reports: [...reports.values()] };
    const revision = item?.revision ?? 0;
    const next = { ...tableKeys.published, revision: revision + 1, data };
    if (await table.put(next, item ? { revision } : 'absent')) return data.reports;
  }
}

/** A report's edition in the last run that published it, or in the given run. Names ignore case. */
export async function findEdition(
  table: Table,
  name: string,
  run?: number,
): Promise<PublishedReport | undefined> {
  const isNamed = ({ report }: { report: string }) => report.toLowerCase() === name.toLowerCase();
  if (run === undefined) return (await publishedReports(table)).find(isNamed);
  const { summary, expired } = await getRun(table, run);
  if (expired) throw new UsageError(`The rows of run ${run} are no longer kept.`);
  const found = summary?.reports.find(isNamed);
  return found && { report: found.report, run, edition: found.edition };
}

type Named = Pick<PublishedReport, 'report' | 'edition'>;

export const getEdition = (blobs: Blobs, { report, edition }: Named): Promise<Edition> =>
  getStored<Edition>(blobs, blobKeys.manifest(report, edition));

/** In the order of their ids. */
export const readRows = (blobs: Blobs, { report, edition }: Named): AsyncGenerator<ResultRow> =>
  readRowLines(blobs, blobKeys.rows(report, edition));
