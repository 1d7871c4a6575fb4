import { WayleaveError } from '../../errors.ts';
import { Session } from '../../formula/evaluate/session.ts';
import type { SessionOptions } from '../../formula/evaluate/session.ts';
import { compareIds } from '../../id-order.ts';
import type { PointCloud } from '../../lidar/cloud/point-cloud.ts';
import type { DataRecord, Pole, Span } from '../../network/records.ts';
import type { EntryOf, NetworkSource, ObjectType } from '../../spatial/objects/network-source.ts';
import type { PoleEntry, Ref, SpanEntry } from '../../spatial/objects/network-source.ts';
import { objectOf } from '../../spatial/objects/objects.ts';
import { World } from '../../spatial/world.ts';
import type { WorldParts } from '../../spatial/world.ts';
import { quote } from '../../wording.ts';
import type { RecordLoader } from './record-loader.ts';
import { OutOfReach } from './stage.ts';
import type { Stage } from './stage.ts';

export interface StageSettings {
  session: SessionOptions;
  world: Omit<WorldParts, 'cloud' | 'network' | 'dataFile'>;
}

/**
 * It reads records from the store by id, and so needs no snapshot. With `children`, it reads each
 * pole's spans and each span's wires too, at the cost of a request for each.
 */
export function storeStage(loader: RecordLoader, parts: StageSettings, children: boolean): Stage {
  const network = new StoredNetwork(loader, children);
  const cloud = new Proxy({} as PointCloud, { get: outOfReach });
  const world = new World({ ...parts.world, network, cloud, dataFile: outOfReach });
  return {
    world,
    session: new Session({ ...parts.session, host: world }),
    // What it reads is never older than the row, and a newer version fails the conditional write.
    confirm: () => undefined,
    sectionAt: outOfReach,
    objectOf: async (type, id, read) =>
      objectOf(world, type, await (read ? network.entryOf(type, read) : network.get(type, to(id)))),
  };
}

class StoredNetwork implements NetworkSource {
  readonly near = outOfReach;
  readonly all = outOfReach;
  readonly count = outOfReach;
  readonly areas = outOfReach;
  readonly #loader: RecordLoader;
  readonly #children: boolean;

  constructor(loader: RecordLoader, children: boolean) {
    this.#loader = loader;
    this.#children = children;
  }

  async get<Type extends ObjectType>(type: Type, { id }: Ref): Promise<EntryOf<Type>> {
    if (type === 'StrainSections') outOfReach();
    const stored = await this.#loader.get(type, id);
    if (!stored) throw new WayleaveError(`There is no ${quote(id)} among the ${type}.`);
    return (await this.entryOf(type, stored.record)) as EntryOf<Type>;
  }

  entryOf(type: ObjectType, record: DataRecord): Promise<PoleEntry | SpanEntry> {
    return type === 'Poles' ? this.#pole(record as Pole) : this.#span(record as Span);
  }

  async #pole(record: Pole): Promise<PoleEntry> {
    const spans = this.#children && (await this.#loader.records.spansOf(record.id));
    return {
      id: record.id,
      page: '',
      record,
      get box() {
        return outOfReach();
      },
      get spans() {
        return spans ? spans.map((span) => to(span.record.id)) : outOfReach();
      },
    };
  }

  async #span(record: Span): Promise<SpanEntry> {
    const rows = this.#children && (await this.#loader.records.wiresOf(record.id));
    const wires = rows && rows.map((row) => row.record).sort((a, b) => compareIds(a.id, b.id));
    return {
      id: record.id,
      page: '',
      record,
      pole1: to(record.pole1),
      pole2: to(record.pole2),
      section: to(record.section ?? record.id),
      get box() {
        return outOfReach();
      },
      get wires() {
        return wires || outOfReach();
      },
    };
  }
}

const to = (id: string): Ref => ({ id, page: '' });

function outOfReach(): never {
  throw new OutOfReach('A formula needs more than the records that it names.');
}
