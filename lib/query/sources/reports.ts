import { mapConcurrently } from '../../concurrency.ts';
import { T } from '../../formula/types.ts';
import type { Type } from '../../formula/types.ts';
import { quantity } from '../../formula/units/quantity.ts';
import { fromJson } from '../../formula/values/json.ts';
import { parseIsoTimestamp } from '../../formula/values/timestamp.ts';
import type { Value } from '../../formula/values/value.ts';
import { compareIds } from '../../id-order.ts';
import { canBeId } from '../../network/store/items.ts';
import type { Cell, ColumnType } from '../../output/layer.ts';
import { fileColumns, fileRow } from '../../pipeline/merge/columns.ts';
import { getEdition, readRows } from '../../pipeline/published.ts';
import type { PublishedReport } from '../../pipeline/published.ts';
import type { ResultRow } from '../../pipeline/results.ts';
import { findRow } from '../../pipeline/row-items.ts';
import type { ReportSummary } from '../../pipeline/summary.ts';
import { sourceOf } from '../../project/reports.ts';
import type { Database } from '../database.ts';
import { Row } from '../row.ts';
import type { Field, Source } from './source.ts';

type Cells = readonly Cell[];

/** The rows of a report as one run left them. */
export async function reportSource(db: Database, found: PublishedReport): Promise<Source<Cells>> {
  const { blobs, table } = db.store;
  const { columns, summary } = await getEdition(blobs, found);
  for (const warning of warningsOf(summary)) db.warnings.add(warning);
  const rowOf = (row: ResultRow) => new Row(row.id, fileRow(row, columns).values);
  const lookUp = async (id: string) => {
    const item = await findRow(table, found.report, id, found.edition);
    if (!item) return [];
    const cells = columns.map(({ name }) => item.values[name] ?? null);
    const error = item._error ?? undefined;
    return [rowOf({ id, cells, coverage: item._coverage, error, geometry: null })];
  };
  const fields = fileColumns(columns).map(({ name, type }, at): Field<Cells> => {
    const unit = columns[at - 1]?.unit;
    return {
      name,
      type: typeOf(type, unit),
      column: { type, unit },
      read: ({ data }) => valueOf(data[at] ?? null, type, unit),
    };
  });
  return {
    name: found.report,
    fields: [...fields, ...subjectLink(db, found.report)],
    readOnly: "A report's rows are read-only. Change the network, and run it again.",
    async *scan(scope) {
      if (scope !== 'deleted') for await (const row of readRows(blobs, found)) yield rowOf(row);
    },
    doubtsOf: ({ data }) => ({
      coverage: (data.at(-2) as number | null) ?? undefined,
      error: (data.at(-1) as string | null) ?? undefined,
    }),
    index(field) {
      if (field !== 'id') return undefined;
      return async (ids, scope) => {
        const wanted = scope === 'deleted' ? [] : ids.filter(canBeId).sort(compareIds);
        return (await mapConcurrently(wanted, 32, lookUp)).flat();
      };
    },
  };
}

/** A condition on a column passes over the rows in which it is unknown, so say that there are some. */
function* warningsOf({ report, errors, withoutFullLidar, leftOutWithoutFullLidar }: ReportSummary) {
  const doubts = [
    [errors, 'Rows with an _error'],
    [withoutFullLidar, 'Rows with a _coverage under 1'],
    [leftOutWithoutFullLidar, 'Objects without full LiDAR that have no row'],
  ] as const;
  for (const [{ count }, what] of doubts) if (count > 0) yield `${what} in ${report}: ${count}.`;
}

/** `span` or `pole`, for a report that has a row for each. */
function subjectLink(db: Database, report: string): Field<Cells>[] {
  const { reports } = db.project.settings;
  const source = Object.hasOwn(reports, report) && sourceOf(reports[report]!.source);
  if (!source || !('objects' in source) || source.expand !== undefined) return [];
  if (source.objects === 'StrainSections') return [];
  const name = source.objects === 'Spans' ? 'span' : 'pole';
  return [{ name, type: T.text, parent: source.objects, unlisted: true, read: ({ id }) => id }];
}

function typeOf(type: ColumnType, unit: string | undefined): Type {
  if (type === 'number' || type === 'integer') return unit ? T.quantity(unit) : T.number;
  if (type === 'date' || type === 'datetime') return T.timestamp;
  return type === 'json' ? T.any : T[type];
}

function valueOf(cell: Cell, type: ColumnType, unit: string | undefined): Value {
  if (typeof cell === 'number') return unit ? quantity(cell, unit) : cell;
  if (typeof cell !== 'string' || type === 'text') return cell;
  return type === 'json' ? fromJson(JSON.parse(cell)) : (parseIsoTimestamp(cell) ?? cell);
}
