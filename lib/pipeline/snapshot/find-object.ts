import { UsageError } from '../../errors.ts';
import type { Value } from '../../formula/values/value.ts';
import { RecordStore } from '../../network/store/record-store.ts';
import { ModelValue } from '../../spatial/objects/model.ts';
import { OBJECT_TYPES, objectTypeNamed } from '../../spatial/objects/network-source.ts';
import type { Entry, ObjectType } from '../../spatial/objects/network-source.ts';
import { objectOf } from '../../spatial/objects/objects.ts';
import type { World } from '../../spatial/world.ts';
import { didYouMean } from '../../suggest.ts';
import type { OpenSnapshot } from './open-snapshot.ts';
import { pageAt } from './paged-map.ts';

/** The object that "Spans:S1" names, or the Model. */
export async function objectNamed(open: OpenSnapshot, world: World, on = 'Model'): Promise<Value> {
  if (on.toLowerCase() === 'model') return new ModelValue(world);
  const [, typeName = on, id] = /^([^:]*):(.*)$/s.exec(on) ?? [];
  const type = objectTypeNamed(typeName);
  if (!type || id === undefined) {
    const hint = type ? '' : didYouMean(typeName, OBJECT_TYPES);
    throw new UsageError(
      `Name an object as Spans:ID, Poles:ID or StrainSections:ID, not "${on}".${hint}`,
    );
  }
  const entry = await findEntry(open, type, id);
  if (!entry) throw new UsageError(`None of the ${type} has the id "${id}".`);
  return objectOf(world, type, entry);
}

/** Looks where the store now has the object, and only then through the whole snapshot. */
export async function findEntry(
  { store, network: { pages } }: OpenSnapshot,
  type: ObjectType,
  id: string,
): Promise<Entry | undefined> {
  const page = await likelyPage(new RecordStore(store.table), type, id);
  const found = page === undefined ? undefined : await pages.get(page, { type, id });
  if (found) return found;
  for await (const entries of pages.pages()) {
    const entry = entries.find((one) => one.type === type && one.id === id);
    if (entry) return entry;
  }
  return undefined;
}

async function likelyPage(records: RecordStore, type: ObjectType, id: string) {
  const span = type === 'Poles' ? undefined : (await records.get('Spans', id))?.record;
  const ids = span ? [span.pole1, span.pole2] : [id];
  const poles = (await records.getMany('Poles', ids)).flatMap((pole) => pole?.record ?? []);
  const [a, b = a] = poles;
  return a && b && pageAt({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
}
