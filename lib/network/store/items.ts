// How records lie in the table. Each type is spread over partitions by a hash of the id, since
// DynamoDB takes only 1,000 writes a second in one.
import { WayleaveError } from '../../errors.ts';
import type { Item, Key, Table } from '../../storage/table.ts';
import { spanOfWire } from '../records.ts';
import type { DataRecord } from '../records.ts';

export interface Stored<Own extends DataRecord = DataRecord> {
  record: Own;
  /** Changes with every write. */
  revision: number;
  /** It is in the recycle bin. */
  deleted?: true;
  /** The job that last changed it, by which a resumed job knows what it has done. */
  job?: string;
  /** The same for a statement that is no part of a job, which must leave that mark alone. */
  statement?: string;
  /** When it last changed, in milliseconds since the Unix epoch. */
  modified?: number;
}

export type Scope = 'live' | 'deleted' | 'everything';

export const FORMAT = 1;
const PARTITIONS = 16;

export function partitionsOf(type: string): string[] {
  return Array.from({ length: PARTITIONS }, (_, part) => `records/${type}/${part}`);
}

/** A span's wires share a partition, so that one query finds them. */
export function recordKey(type: string, id: string): Key {
  return { pk: `records/${type}/${partOf(type === 'Wires' ? spanOfWire(id) : id)}`, sk: id };
}

/** Says that a span ends, or once ended, on a pole. An id cannot hold the line break. */
export function linkKey(pole: string, span: string): Key {
  return { pk: `links/${partOf(pole)}`, sk: `${pole}\n${span}` };
}

/** Text that the table would refuse as a key is no record's id. */
export function canBeId(id: string): boolean {
  return id !== '' && Buffer.byteLength(id) < 1000 && !/\p{Surrogate}/u.test(id);
}

export function itemOf(type: string, stored: Stored): Item {
  const { record, revision, deleted, job, statement, modified } = stored;
  const { pk, sk } = recordKey(type, record.id);
  return { pk, sk, revision, data: { format: FORMAT, record, deleted, job, statement, modified } };
}

export function storedOf(item: Item): Stored {
  const { record, deleted, job, statement, modified } = dataOf<Stored>(item);
  const stored: Stored = { record, revision: item.revision ?? 0 };
  if (deleted) stored.deleted = deleted;
  if (job !== undefined) stored.job = job;
  if (statement !== undefined) stored.statement = statement;
  if (modified !== undefined) stored.modified = modified;
  return stored;
}

/** Starting from the clock, a record that is purged and made again repeats no revision. */
export const firstRevision = (now: number): number => now * 1000;

/** When a record was made, to a millisecond for each thousand writes since. */
export const createdAt = ({ revision }: Stored): number => Math.floor(revision / 1000);

export function dataOf<Data>({ data }: Item): Data {
  const { format } = data as { format?: number };
  if (format === FORMAT) return data as Data;
  throw new WayleaveError(
    `The stored records are in format ${format}, and this version of Wayleave reads ${FORMAT}. ` +
      'Use the version that wrote them.',
  );
}

/** One of the few items that describe the records as a whole. */
export async function readNote<Data>(table: Table, name: string): Promise<Data | undefined> {
  const item = await table.get({ pk: 'records', sk: name });
  return item && dataOf<{ note: Data }>(item).note;
}

export async function writeNote(table: Table, name: string, note: unknown): Promise<void> {
  await table.put({ pk: 'records', sk: name, data: { format: FORMAT, note } });
}

export const inScope = ({ deleted }: Stored, scope: Scope): boolean =>
  scope === 'everything' || (scope === 'deleted') === (deleted === true);

/** The table's order, that of UTF-8 bytes: unlike `<`, it puts surrogate pairs last. */
export function compareKeys(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** FNV-1a, whose high bits are the well mixed ones. Changing it would lose every stored record. */
function partOf(id: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
  return (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 16) % PARTITIONS;
}
