import { compareIds } from '../../id-order.ts';
import type { DataRecord } from '../records.ts';
import type { RecordStore } from './record-store.ts';

/** The whole of one of the project's tables, as formulas read it. */
export async function readTableRows(
  records: RecordStore,
  name: string,
): Promise<{ columns: string[]; records: DataRecord[] }> {
  const rows: DataRecord[] = [];
  for await (const { record } of records.scan(name)) rows.push(record);
  return {
    columns: (await records.fields(name)).flatMap((field) => (field.builtIn ? [] : field.name)),
    records: rows.sort(asInTheFile).map(({ id, fields }) => ({ id, fields })),
  };
}

/** Rows that an edit added come last. */
export function asInTheFile(a: DataRecord, b: DataRecord): number {
  const rowOf = ({ source }: DataRecord) => source?.row ?? Number.MAX_SAFE_INTEGER;
  return rowOf(a) - rowOf(b) || compareIds(a.id, b.id);
}
