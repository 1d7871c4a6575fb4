import { WayleaveError } from '../../errors.ts';
import { compile } from '../../formula/evaluate/compile.ts';
import { Session } from '../../formula/evaluate/session.ts';
import type { Dialect } from '../../formula/registry/declaration.ts';
import { PointCloud } from '../../lidar/cloud/point-cloud.ts';
import { formulaSettings, servicesOf } from '../../project/formula-settings.ts';
import type { TableRows } from '../../project/formula-settings.ts';
import type { NetworkSource } from '../../spatial/objects/network-source.ts';
import { World } from '../../spatial/world.ts';
import type { Blobs } from '../../storage/blobs.ts';
import type { Store } from '../../storage/store.ts';
import { didYouMean } from '../../suggest.ts';
import { getStored } from '../stored.ts';
import { readerOf } from '../usage-meter.ts';
import { ModelFields } from './model-fields.ts';
import { SnapshotNetwork } from './network-snapshot.ts';
import type { NetworkSnapshot } from './network-snapshot.ts';
import type { Snapshot } from './snapshot.ts';
import { SnapshotTiles } from './tile-snapshot.ts';

/** Where formulas are evaluated. It remembers every field that it computes, so keep it short-lived. */
export interface Scope {
  world: World;
  session: Session;
  warnings: Set<string>;
}

/** What a scope reads through, in place of the snapshot itself. */
export interface Sources {
  network: NetworkSource;
  tiles: Pick<SnapshotTiles, 'meeting' | 'all'>;
}

interface ScopeOptions {
  /** Compute the Model's fields, instead of reading the run's. */
  ownModelFields?: boolean;
  /** For formulas other than the project's own. */
  dialect?: Dialect;
}

type Compiled = ReturnType<typeof compile>;

/** A snapshot with this thread's caches: pages, compiled formulas and Model fields. */
export class OpenSnapshot implements Sources {
  readonly store: Store;
  readonly snapshot: Snapshot;
  readonly tables: ReadonlyMap<string, TableRows>;
  readonly network: SnapshotNetwork;
  readonly tiles: SnapshotTiles;
  readonly modelFields: ModelFields;
  readonly #formulas: ReturnType<typeof formulaSettings>;
  readonly #services: World['services'];
  readonly #compiled = new Map<string, Compiled>();

  static async open(store: Store, snapshot: Snapshot): Promise<OpenSnapshot> {
    return new OpenSnapshot(store, snapshot, await loadTables(store.blobs, snapshot.network));
  }

  private constructor(store: Store, snapshot: Snapshot, tables: OpenSnapshot['tables']) {
    this.store = store;
    this.snapshot = snapshot;
    this.tables = tables;
    this.network = new SnapshotNetwork(store.blobs, snapshot.network);
    this.tiles = new SnapshotTiles(store.blobs, snapshot.tiles);
    this.modelFields = new ModelFields(this);
    this.#formulas = formulaSettings(snapshot.settings, tables);
    this.#services = servicesOf(snapshot.settings);
  }

  /** One of the project's own formulas, parsed once for each thread. */
  compiled(source: string): Compiled {
    if (!this.#compiled.has(source)) this.#compiled.set(source, compile(source, this.#formulas));
    return this.#compiled.get(source)!;
  }

  scope(sources: Sources = this, options: ScopeOptions = {}): Scope {
    const { ownModelFields = !this.snapshot.modelFields, dialect = this.#formulas.dialect } =
      options;
    const { settings, crs, network, tiles, dataFiles, now, seed } = this.snapshot;
    const warnings = new Set<string>();
    const namesOf = (type: keyof typeof network.columns) =>
      network.columns[type].map((c) => c.name);
    const world: World = new World({
      crs,
      weather: settings,
      services: this.#services,
      network: sources.network,
      columns: { Poles: namesOf('Poles'), Spans: namesOf('Spans'), Wires: namesOf('Wires') },
      cloud: new PointCloud({
        datasets: settings.lidar,
        census: tiles.census,
        reader: readerOf(this.store),
        warn: (message) => warnings.add(message),
        tilesIn: (box) => sources.tiles.meeting(box),
        tileBoxes: async () => (await sources.tiles.all()).map(({ box }) => box),
      }),
      dataFileNames: dataFiles.map(([name]) => name),
      dataFile: (name) => this.#dataFile(name),
      modelField: (name, context) => this.modelFields.read(name, world, context),
    });
    const fields = Object.entries(this.#formulas.fields)
      .filter(([type]) => ownModelFields || type !== 'Model')
      .map(([type, formulas]) => {
        const compiled = Object.entries(formulas).map(
          ([name, f]) => [name, this.compiled(f)] as const,
        );
        return [type, Object.fromEntries(compiled)] as const;
      });
    const formulas = { ...this.#formulas, dialect, fields: Object.fromEntries(fields) };
    return { world, warnings, session: new Session({ ...formulas, now, seed, host: world }) };
  }

  async #dataFile(name: string): Promise<Uint8Array> {
    const keys = new Map(this.snapshot.dataFiles);
    const bytes = keys.has(name) && (await this.store.blobs.get(keys.get(name)!));
    if (bytes) return bytes;
    throw new WayleaveError(`There is no data file named ${name}.${didYouMean(name, keys.keys())}`);
  }
}

export async function loadTables(
  blobs: Blobs,
  { tables }: NetworkSnapshot,
): Promise<Map<string, TableRows>> {
  const load = async ([name, key]: [string, string]) =>
    [name, await getStored<TableRows>(blobs, key)] as const;
  return new Map(await Promise.all(tables.map(load)));
}
