// The project's `visibility` list is the first content of an editable table.
import { WayleaveError } from '../errors.ts';
import { VISIBILITY } from '../network/records.ts';
import type { DataRecord } from '../network/records.ts';
import type { Edit } from '../network/store/edit.ts';
import { readNote } from '../network/store/items.ts';
import type { RecordStore, Stored } from '../network/store/record-store.ts';
import { asInTheFile } from '../network/store/table-rows.ts';
import { upsert } from '../network/upsert.ts';
import { digest } from '../pipeline/stored.ts';
import type { Project } from '../project/project.ts';
import { projectSchema } from '../project/schema.ts';
import type { ProjectSettings } from '../project/schema.ts';
import { quote } from '../wording.ts';

export type VisibilityEntry = ProjectSettings['visibility'][number];

type Records = { records: RecordStore };

/** Those of the project file in its order, and then the rest by label. */
export async function readVisibility({
  records,
}: Records): Promise<{ entries: VisibilityEntry[]; version: string }> {
  const rows = await liveRows(records);
  return { entries: rows.map(({ record }) => entryOf(record)), version: versionOf(rows) };
}

/** Replaces the list. False, with nothing written, if it has been edited since `version`. */
export async function writeVisibility(
  { records }: Records,
  entries: readonly VisibilityEntry[],
  version: string,
): Promise<boolean> {
  const checked = projectSchema.shape.visibility.safeParse(entries);
  if (!checked.success) {
    const { path, message } = checked.error.issues[0]!;
    throw new WayleaveError(`visibility.${path.join('.')}: ${message}`);
  }
  const labels = new Set<string>();
  for (const { label } of checked.data) {
    if (labels.has(label)) throw new WayleaveError(`The label ${quote(label)} is listed twice.`);
    labels.add(label);
  }
  return records.edit(async (edit) => {
    const rows = await liveRows(records);
    if (versionOf(rows) !== version) return false;
    const sources = new Map(rows.map(({ record }) => [record.id, record.source]));
    const given = checked.data
      .map(recordOf)
      .map((one) => ({ ...one, source: sources.get(one.id) }));
    await replace(records, edit, given, rows);
    return true;
  });
}

/** Like a network file, the list is loaded when it has changed, and at no other time. */
export async function seedVisibility(records: RecordStore, project: Project): Promise<void> {
  const { visibility } = project.settings;
  const print = digest(visibility);
  const isLoaded = async () => ((await readNote(records.table, NOTE)) ?? digest([])) === print;
  if (await isLoaded()) return;
  await records.edit(async (edit) => {
    if (await isLoaded()) return;
    const byId = new Map<string, DataRecord>();
    for (const [at, record] of visibility.map(recordOf).entries()) {
      const source = { file: project.file, row: at + 1 };
      if (!byId.has(record.id)) byId.set(record.id, { ...record, source });
    }
    const held = (await liveRows(records)).filter(({ record }) => record.source);
    await replace(records, edit, [...byId.values()], held);
    await edit.note(NOTE, print);
  });
}

const NOTE = 'visibility';
const SUPPLIED = { builtIn: [], extra: ['label', 'color', 'hidden', 'order'] };

async function replace(store: RecordStore, edit: Edit, given: DataRecord[], old: Stored[]) {
  await upsert({ store, edit }, VISIBILITY, given, SUPPLIED);
  const ids = new Set(given.map(({ id }) => id));
  const leaving = old.filter(({ record }) => !ids.has(record.id));
  await edit.overwrite(
    VISIBILITY,
    leaving.map((stored) => ({ ...stored, deleted: true })),
  );
}

async function liveRows(records: RecordStore): Promise<Stored[]> {
  const rows: Stored[] = [];
  for await (const stored of records.scan(VISIBILITY)) rows.push(stored);
  return rows.sort((a, b) => asInTheFile(a.record, b.record));
}

const versionOf = (rows: Stored[]) =>
  digest(rows.map(({ record, revision }) => [record.id, revision]));

function recordOf({ label, color, hidden, order }: VisibilityEntry): DataRecord {
  const id = /^[^\p{Cc}\p{Surrogate}]{1,64}$/u.test(label) ? label : digest(label);
  return {
    id,
    fields: { label, hidden, ...(color && { color }), ...(order !== undefined && { order }) },
  };
}

function entryOf({ id, fields: { label, color, hidden, order } }: DataRecord): VisibilityEntry {
  return {
    label: typeof label === 'string' || typeof label === 'number' ? String(label) : id,
    hidden: hidden === true,
    ...(typeof color === 'string' && { color }),
    ...(typeof order === 'number' && { order }),
  };
}
