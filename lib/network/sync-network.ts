import { inBatches, mapConcurrently } from '../concurrency.ts';
import { InvalidProjectError } from '../errors.ts';
import type { Problem } from '../errors.ts';
import type { Crs } from '../geometry/crs/crs.ts';
import { quote } from '../wording.ts';
import { fingerprintsOf } from './fingerprints.ts';
import type { ProjectFiles } from './project-files.ts';
import { changedWhileRead } from './read-network.ts';
import { surveyFiles } from './reading/survey.ts';
import type { Span } from './records.ts';
import type { RecordSettings } from './settings.ts';
import { emptySource, keyOf, sourcesOf } from './sources.ts';
import type { Source } from './sources.ts';
import type { Edit } from './store/edit.ts';
import { LOADS_NOTE, readLoads } from './store/loads.ts';
import type { Loads } from './store/loads.ts';
import type { RecordStore } from './store/record-store.ts';
import { batchesOf, upsert } from './upsert.ts';
import type { Tally } from './upsert.ts';

export interface LoadedFile extends Tally {
  type: string;
  /** Absent when the project no longer names a file for the type. */
  file?: string;
  removed: number;
}

export interface SyncResult {
  loaded: LoadedFile[];
  /** Those of the files as they are, whether or not they had to be loaded. */
  warnings: Problem[];
}

/**
 * Brings the store up to date with the files under `network` and `tables`, loading only those that
 * have changed. Bad files are an InvalidProjectError, and then no record has been written.
 */
export async function syncNetwork(
  store: RecordStore,
  settings: RecordSettings,
  files: ProjectFiles,
  crs: Crs,
): Promise<SyncResult> {
  const fingerprint = () => fingerprintsOf(store.table, settings, files, crs);
  const prints = await fingerprint();
  const seen = await readLoads(store.table);
  if (seen.checked === prints.all) return { loaded: [], warnings: seen.warnings };

  const survey = await surveyFiles(settings, files, crs);
  const { problems, warnings } = survey.findings;
  if (problems.length > 0) throw new InvalidProjectError(problems);
  const refuseIfChanged = async () => {
    const { types } = await fingerprint();
    const changed = survey.parts.find(({ type }) => types.get(type) !== prints.types.get(type));
    if (changed) throw changedWhileRead(changed.file.path);
  };

  return store.edit(async (edit) => {
    const loads = await readLoads(store.table);
    if (loads.checked === prints.all) return { loaded: [], warnings };
    await refuseIfChanged();
    const sources = sourcesOf(survey, prints, settings);
    const before = new Map(loads.types);
    const due = [
      ...sources.filter(({ key, print }) => before.get(key) !== print),
      ...[...before.keys()]
        .filter((key) => !sources.some((one) => one.key === key))
        .map(emptySource),
    ];
    const leaving = await findLeaving(store, due, before);
    await refuseStrandedSpans(store, due, leaving, sources);

    const begun = new Map([...before, ...due.map(({ key }) => [key, ''] as const)]);
    const unfinished: Loads = { types: [...begun], warnings: [], unfinished: true };
    if (due.length > 0) await edit.note(LOADS_NOTE, unfinished);
    const loaded = await load({ store, edit }, due, leaving, sources);
    await refuseIfChanged();
    const types = sources.map(({ key, print }): [string, string] => [key, print]);
    await edit.note(LOADS_NOTE, { checked: prints.all, types, warnings } satisfies Loads);
    return { loaded, warnings };
  });
}

type Writer = { store: RecordStore; edit: Edit };

/** The ids of the records that each source held, and no file now does. */
async function findLeaving(store: RecordStore, due: Source[], before: Map<string, string>) {
  const leaving = new Map<Source, string[]>();
  for (const source of due) {
    const { type, key } = source;
    const ids: string[] = [];
    for await (const { record } of before.has(key) ? store.scan(type) : []) {
      const isHeld = due.some((other) => other.type === type && other.ids.has(record.id));
      if (!isHeld && keyOf(type, record) === key) ids.push(record.id);
    }
    leaving.set(source, ids);
  }
  return leaving;
}

/** The files agree with each other, but a span that an edit made or moved may need a pole. */
async function refuseStrandedSpans(
  store: RecordStore,
  due: Source[],
  leaving: Map<Source, string[]>,
  sources: Source[],
): Promise<void> {
  const spans = due.find(({ key }) => key === 'Spans');
  const stays = (span: Span) => !spans || !(span.source || spans.ids.has(span.id));
  const problems: Problem[] = [];
  for (const [source, ids] of leaving) {
    if (source.type !== 'Poles') continue;
    const file = source.file ?? sources[0]?.file ?? 'network';
    await mapConcurrently(ids, 32, async (pole) => {
      for (const { record } of await store.spansOf(pole)) {
        if (!stays(record)) continue;
        const message =
          `Pole ${quote(pole)} is no longer here, but an edit has put span ${quote(record.id)} ` +
          'on it. Put the pole back, or first delete or move the span.';
        problems.push({ file, message });
      }
    });
  }
  if (problems.length > 0) throw new InvalidProjectError(problems);
}

async function load(
  writer: Writer,
  due: Source[],
  leaving: Map<Source, string[]>,
  sources: Source[],
) {
  const { store, edit } = writer;
  const loaded: LoadedFile[] = [];
  for (const source of due) {
    const { type, file } = source;
    if (type === 'Spans')
      await restorePoles(
        writer,
        source,
        sources.filter((one) => !due.includes(one)),
      );
    await edit.declareFields(type, source.fields);
    const tally = await upsert(writer, type, source.records(), source);
    loaded.push({ type, file, ...tally, removed: leaving.get(source)!.length });
  }
  for (const source of due.toReversed()) {
    for (const ids of inBatches(leaving.get(source)!, 1000)) {
      const found = (await store.getMany(source.type, ids)).filter(
        (stored) => stored !== undefined,
      );
      await edit.overwrite(
        source.type,
        found.map((stored) => ({ ...stored, deleted: true })),
      );
    }
  }
  return loaded;
}

/** A span that its file brings back needs its poles, even if a statement has deleted them. */
async function restorePoles(writer: Writer, spans: Source, unchanged: Source[]): Promise<void> {
  const poleSources = unchanged.filter(({ type }) => type === 'Poles');
  if (poleSources.length === 0) return;
  const missing = new Set<string>();
  for await (const batch of batchesOf(spans.records())) {
    const ids = (batch as Span[]).flatMap(({ pole1, pole2 }) => [pole1, pole2]);
    const found = await writer.store.getMany('Poles', ids);
    for (const [at, id] of ids.entries()) if (!found[at]) missing.add(id);
  }
  for (const source of missing.size > 0 ? poleSources : []) {
    const needed = async function* () {
      for await (const pole of source.records()) if (missing.has(pole.id)) yield pole;
    };
    await upsert(writer, 'Poles', needed(), source);
  }
}
