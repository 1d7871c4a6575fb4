import { isDeepStrictEqual } from 'node:util';
import { builtInsOf } from './built-in-fields.ts';
import { withoutDefaults } from './defaults.ts';
import { ownValues } from './fields.ts';
import { STRINGING } from './records.ts';
import type { DataRecord } from './records.ts';
import type { Change, Edit } from './store/edit.ts';
import type { RecordStore } from './store/record-store.ts';

export interface Tally {
  added: number;
  changed: number;
  unchanged: number;
}

/** What a file decides. A stored record keeps whatever else it has. */
export interface Supplied {
  builtIn: readonly string[];
  extra: readonly string[];
}

/** Writes the records that differ from what is stored, a batch at a time. */
export async function upsert(
  { store, edit }: { store: RecordStore; edit: Edit },
  type: string,
  records: AsyncIterable<DataRecord> | Iterable<DataRecord>,
  supplied: Supplied,
): Promise<Tally> {
  const tally = { added: 0, changed: 0, unchanged: 0 };
  const merge = merger(type, supplied);
  for await (const batch of batchesOf(records)) {
    const ids = batch.map(({ id }) => id);
    const stored = await store.getMany(type, ids, 'everything');
    const changes = batch.flatMap((given, at): Change[] => {
      const old = stored[at];
      const before = old && withoutDefaults(old.record);
      const record = before ? merge(before, given) : given;
      const isLive = before && !old.deleted;
      const isSame = isLive && isDeepStrictEqual(before, { ...record, source: before.source });
      tally[isSame ? 'unchanged' : isLive ? 'changed' : 'added']++;
      // A row that has only moved is written, so that messages name the right row.
      if (isSame && isDeepStrictEqual(before.source, record.source)) return [];
      return [{ ...old, record, deleted: undefined, onlyMoved: isSame }];
    });
    await edit.overwrite(type, changes);
  }
  return tally;
}

export async function* batchesOf<Item>(items: AsyncIterable<Item> | Iterable<Item>) {
  let batch: Item[] = [];
  for await (const item of items) {
    if (batch.push(item) < BATCH) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

const BATCH = 4000;

/** Ways of saying one thing. A kept one would contradict, or win over, the file's. */
const RIVALS: readonly (readonly string[])[] = [STRINGING, ['z1', 'height1'], ['z2', 'height2']];

function merger(type: string, { builtIn, extra }: Supplied) {
  const kept = builtInsOf(type)
    .map(({ name }) => name)
    .filter((name) => name !== 'id' && !builtIn.includes(name));
  const extraNames = new Set(extra.map((name) => name.toLowerCase()));
  return (old: DataRecord, given: DataRecord): DataRecord => {
    const others = Object.entries(old.fields).filter(
      ([name]) => !extraNames.has(name.toLowerCase()),
    );
    const record = { ...given, fields: { ...Object.fromEntries(others), ...given.fields } };
    const isGiven = (name: string) => ownValues(given)[name] !== undefined;
    for (const name of kept) {
      const value = ownValues(old)[name];
      if (
        value === undefined ||
        RIVALS.some((names) => names.includes(name) && names.some(isGiven))
      )
        continue;
      ownValues(record)[name] = value;
    }
    return record;
  };
}
