import type { Database } from '../../query/database.ts';
import { select } from '../../query/select.ts';
import { PLAIN_NUMBERS } from './source.ts';
import type { Source, SourceRow } from './source.ts';

export async function querySource(
  db: Database,
  statement: string,
  resume?: { after: string; rows: number },
): Promise<Source> {
  const result = await select(db, statement, { resume });
  async function* rows(): AsyncGenerator<SourceRow> {
    let row = resume?.rows ?? 0;
    for await (const { id, cells, error, coverage } of result.rows) {
      yield { row: ++row, id, cells, fault: error, coverage };
    }
  }
  const layout = {
    label: 'the query',
    columns: result.columns.map(({ name }) => name),
    units: result.columns.map(({ unit }) => unit ?? null),
    numbers: PLAIN_NUMBERS,
  };
  return { layout, rows: rows(), resumable: result.resumable };
}
