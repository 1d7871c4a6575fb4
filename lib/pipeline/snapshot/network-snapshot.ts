import { randomUUID } from 'node:crypto';
import { BUILD_ID } from '../../build.generated.ts';
import { WayleaveError } from '../../errors.ts';
import type { Box2 } from '../../geometry/space.ts';
import { compareIds } from '../../id-order.ts';
import type { Pole } from '../../network/records.ts';
import { RecordStore } from '../../network/store/record-store.ts';
import { readTableRows } from '../../network/store/table-rows.ts';
import type { Vocabulary } from '../../project/check-formulas.ts';
import type { ProjectSettings } from '../../project/schema.ts';
import type { EntryOf, NetworkSource } from '../../spatial/objects/network-source.ts';
import type { ObjectType, Ref } from '../../spatial/objects/network-source.ts';
import type { Blobs } from '../../storage/blobs.ts';
import type { Store } from '../../storage/store.ts';
import { blobKeys } from '../keys.ts';
import { digest, findStored, putByContent, putStored } from '../stored.ts';
import { NetworkPages } from './network-pages.ts';
import type { PagedEntry } from './network-pages.ts';
import { PagedMap, writePagedMap } from './paged-map.ts';
import type { PagedMapAddress } from './paged-map.ts';

/** The network and the tables as they stood at one moment. */
export interface NetworkSnapshot {
  key: string;
  pages: PagedMapAddress;
  counts: Record<ObjectType, number>;
  columns: Vocabulary['columns'];
  tables: [name: string, key: string][];
  firstPole?: Pole;
}

/** Takes a new one only when something has been edited since the last. */
export async function snapshotNetwork(
  { blobs, table }: Store,
  settings: ProjectSettings,
  tableNames: readonly string[],
): Promise<NetworkSnapshot> {
  const defaults = settings.network?.defaults;
  const records = new RecordStore(table, defaults);
  const { snapshot, isNew } = await records.snapshot(async (stamp) => {
    const key = `${blobKeys.snapshots}${digest([BUILD_ID, stamp, defaults, tableNames])}.json`;
    const known = await findStored<NetworkSnapshot>(blobs, key);
    return {
      snapshot: known ?? { key, ...(await copy(records, blobs, tableNames)) },
      isNew: !known,
    };
  });
  if (isNew) await putStored(blobs, snapshot.key, snapshot);
  return snapshot;
}

export class SnapshotNetwork implements NetworkSource {
  readonly pages: PagedMap<PagedEntry>;
  readonly #counts: NetworkSnapshot['counts'];

  constructor(blobs: Blobs, { pages, counts }: NetworkSnapshot) {
    this.pages = new PagedMap(blobs, pages);
    this.#counts = counts;
  }

  async get<Type extends ObjectType>(type: Type, { id, page }: Ref): Promise<EntryOf<Type>> {
    const entry = await this.pages.get(page, { type, id });
    if (!entry) throw new WayleaveError(`There is no ${id} among the ${type}.`);
    return entry as EntryOf<ObjectType> as EntryOf<Type>;
  }

  async near<Type extends ObjectType>(type: Type, box: Box2): Promise<EntryOf<Type>[]> {
    return ofType(type, await this.pages.meeting(box));
  }

  async all<Type extends ObjectType>(type: Type): Promise<EntryOf<Type>[]> {
    const found: PagedEntry[][] = [];
    for await (const page of this.pages.pages()) found.push(page.filter((e) => e.type === type));
    return ofType(type, found.flat());
  }

  count(type: ObjectType): Promise<number> {
    return Promise.resolve(this.#counts[type]);
  }

  async areas(): Promise<Box2[]> {
    const boxes: Box2[] = [];
    for await (const page of this.pages.pages()) {
      for (const { type, box } of page) if (type !== 'StrainSections') boxes.push(box);
    }
    return boxes;
  }
}

async function copy(records: RecordStore, blobs: Blobs, tableNames: readonly string[]) {
  const network = new NetworkPages();
  const key = `${blobKeys.snapshots}${randomUUID()}.pages`;
  const pages = await writePagedMap(blobs, key, network.read(records));
  const extra = async (type: string) => (await records.fields(type)).filter((f) => !f.builtIn);
  const tables: NetworkSnapshot['tables'] = [];
  for (const name of tableNames) {
    tables.push([name, await putByContent(blobs, await readTableRows(records, name))]);
  }
  const [Poles, Spans, Wires] = await Promise.all([extra('Poles'), extra('Spans'), extra('Wires')]);
  const { counts, firstPole } = network;
  return { pages, counts, columns: { Poles, Spans, Wires }, tables, firstPole };
}

function ofType<Type extends ObjectType>(type: Type, entries: PagedEntry[]): EntryOf<Type>[] {
  const found = entries.filter((entry) => entry.type === type) as EntryOf<ObjectType>[];
  return found.sort((a, b) => compareIds(a.id, b.id)) as EntryOf<Type>[];
}
