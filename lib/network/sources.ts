import type { FieldInfo } from './fields.ts';
import { hashOf } from './fingerprints.ts';
import type { Fingerprints } from './fingerprints.ts';
import { recordsOf } from './read-network.ts';
import type { Survey } from './reading/survey.ts';
import type { DataRecord } from './records.ts';
import type { RecordSettings } from './settings.ts';
import type { Supplied } from './upsert.ts';

/** The records that one file gives to one type. Lines give both spans and poles. */
export interface Source extends Supplied {
  key: string;
  type: string;
  /** Differs whenever the records may. */
  print: string;
  file?: string;
  ids: { has(id: string): boolean };
  fields: FieldInfo[];
  records(): AsyncIterable<DataRecord> | Iterable<DataRecord>;
}

/** No table can have this name. */
const VERTICES = 'Poles/vertices';

/** What is left of a source that the project no longer has. */
export function emptySource(key: string): Source {
  const type = key === VERTICES ? 'Poles' : key;
  return {
    key,
    type,
    print: '',
    ids: new Set(),
    builtIn: [],
    extra: [],
    fields: [],
    records: () => [],
  };
}

/** In the order in which they must be written. */
export function sourcesOf(
  { parts, madePoles }: Survey,
  prints: Fingerprints,
  { network }: RecordSettings,
) {
  return parts.flatMap((part): Source[] => {
    const { type, file, ids, supplies, snaps } = part;
    const fields = file.extraFields;
    const print = hashOf([
      prints.types.get(type),
      snaps && [prints.types.get('Poles'), network?.snap],
    ]);
    const extra = fields.map(({ name }) => name);
    const records = () => recordsOf(part);
    const own = {
      key: type,
      type,
      print,
      file: file.path,
      ids,
      builtIn: supplies,
      extra,
      fields,
      records,
    };
    if (!snaps || madePoles.length === 0) return [own];
    const vertices = {
      ...emptySource(VERTICES),
      print,
      file: file.path,
      ids: new Set(madePoles.map(({ id }) => id)),
      builtIn: ['x', 'y'],
      records: () => madePoles,
    };
    return [vertices, own];
  });
}

/** The key of the source that a record came from, if it came from a file. */
export const keyOf = (type: string, { source }: DataRecord) =>
  source && (source.vertex ? VERTICES : type);
