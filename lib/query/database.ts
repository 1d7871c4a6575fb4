import { describeProblem, UsageError } from '../errors.ts';
import { suggestion } from '../formula/errors.ts';
import { NETWORK_TYPES, VISIBILITY } from '../network/records.ts';
import { RecordStore } from '../network/store/record-store.ts';
import { loadNetwork } from '../pipeline/snapshot/snapshot.ts';
import type { SnapshotOptions } from '../pipeline/snapshot/snapshot.ts';
import type { Project } from '../project/project.ts';
import type { Store } from '../storage/store.ts';
import { quote } from '../wording.ts';
import { seedVisibility } from './visibility.ts';

export interface DatabaseParts {
  project: Project;
  store: Store;
  snapshotOptions?: Pick<SnapshotOptions, 'convert' | 'allowEmptyDatasets'>;
}

/** A project's records and reports, as statements see them. */
export class Database {
  readonly project: Project;
  readonly store: Store;
  readonly snapshotOptions: DatabaseParts['snapshotOptions'];
  readonly records: RecordStore;
  /** What `today` and `now()` go by. Without it, the start of each statement. */
  readonly now: number | undefined;
  /** It grows as statements run. */
  readonly warnings = new Set<string>();

  private constructor({ project, store, snapshotOptions }: DatabaseParts, now?: number) {
    this.project = project;
    this.store = store;
    this.snapshotOptions = snapshotOptions;
    this.records = new RecordStore(store.table, project.settings.network?.defaults);
    this.now = now;
  }

  /** Loads the files that have changed. It takes no snapshot, and reads no LiDAR. */
  static async open(parts: DatabaseParts, { now }: { now?: number } = {}): Promise<Database> {
    const db = new Database(parts, now);
    for (const warning of await loadNetwork(parts.store, parts.project)) {
      db.warnings.add(describeProblem(warning));
    }
    await seedVisibility(db.records, parts.project);
    return db;
  }

  get editableTypes(): string[] {
    return editableTypesOf(this.project);
  }

  editableType(name: string): string {
    return editableTypeOf(this.project, name);
  }
}

/** The type's own spelling of its name. */
export function editableTypeOf(project: Project, name: string): string {
  const types = editableTypesOf(project);
  const type = named(types, name);
  if (type !== undefined) return type;
  const hint = suggestion(name, types) || ` Choose from ${types.join(', ')}.`;
  throw new UsageError(`There are no editable records called ${quote(name)}.${hint}`);
}

const editableTypesOf = ({ settings }: Project) => [
  ...NETWORK_TYPES,
  ...Object.keys(settings.tables),
  VISIBILITY,
];

/** The one of these that is meant by a name in any case, or else by its singular. */
export function named(names: readonly string[], name: string): string | undefined {
  const find = (wanted: string) => names.find((one) => one.toLowerCase() === wanted.toLowerCase());
  return find(name) ?? find(`${name}s`);
}
