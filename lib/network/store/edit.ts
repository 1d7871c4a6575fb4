import { inBatches, mapConcurrently } from '../../concurrency.ts';
import type { Item, Key, Table } from '../../storage/table.ts';
import { withoutDefaults } from '../defaults.ts';
import { fieldInfoOf } from '../fields.ts';
import type { FieldInfo } from '../fields.ts';
import type { DataRecord, RecordOf, Span } from '../records.ts';
import type { EditLease } from './edit-lease.ts';
import { FieldCatalog } from './field-catalog.ts';
import { firstRevision, FORMAT, itemOf, linkKey, recordKey, storedOf, writeNote } from './items.ts';
import type { Stored } from './items.ts';

/** A record as it should be. `revision` is the one that was read, or absent for a new record. */
export type Change<Own extends DataRecord = DataRecord> = Omit<Stored<Own>, 'revision'> & {
  revision?: number;
  /** Only its place in its file differs, so it stays as old as `modified` says. */
  onlyMoved?: boolean;
};

/** The writes of one turn under the edit lease. It checks nothing: see edit-checks.ts. */
export class Edit {
  readonly #table: Table;
  readonly #lease: EditLease;
  readonly #catalogs = new Map<string, Promise<FieldCatalog>>();

  constructor(table: Table, lease: EditLease) {
    this.#table = table;
    this.#lease = lease;
  }

  /** For each change, whether it was made: it is not if the record has changed since it was read. */
  async save<Type extends string>(
    type: Type,
    changes: readonly Change<RecordOf<Type>>[],
  ): Promise<boolean[]> {
    await this.#prepare(type, changes);
    return mapConcurrently(changes, WRITES_AT_ONCE, async (change) => {
      await this.#lease.beforeWrite();
      const { revision } = change;
      return this.#table.put(
        nextItem(type, change),
        revision === undefined ? 'absent' : { revision },
      );
    });
  }

  /** Bulk writes with no condition, for distinct records that were read during this same edit. */
  async overwrite<Type extends string>(
    type: Type,
    changes: readonly Change<RecordOf<Type>>[],
  ): Promise<void> {
    await this.#prepare(type, changes);
    await this.#writeAll(changes.map((change) => nextItem(type, change)));
  }

  /** Deletes for good. For each record, whether it still had that revision. */
  async purge(
    type: string,
    targets: readonly { id: string; revision: number }[],
  ): Promise<boolean[]> {
    return mapConcurrently(targets, WRITES_AT_ONCE, async ({ id, revision }) => {
      const key = recordKey(type, id);
      const span = type === 'Spans' ? await this.#table.get(key) : undefined;
      await this.#lease.beforeWrite();
      const purged = await this.#table.delete(key, { revision });
      if (purged && span)
        await this.#table.write({ delete: linksOf(storedOf(span).record as Span) });
      return purged;
    });
  }

  /** Sets the types of a file's columns, whatever they were before. */
  async declareFields(type: string, fields: readonly FieldInfo[]): Promise<void> {
    const catalog = await this.#catalog(type);
    for (const field of fields) catalog.declare(field);
    await catalog.save(() => this.#lease.beforeWrite());
  }

  /** Throws if the turn has passed to another writer. */
  confirm(): Promise<void> {
    return this.#lease.confirm();
  }

  /** Keeps a fact about the records. It leaves the stamp alone, since no record changes. */
  async note(name: string, note: unknown): Promise<void> {
    await this.#lease.confirm();
    await writeNote(this.#table, name, note);
  }

  /** Fields and links go first: after a crash, too many of them do no harm and too few would. */
  async #prepare(type: string, changes: readonly Change[]): Promise<void> {
    const catalog = await this.#catalog(type);
    for (const { record, deleted } of changes) {
      if (deleted) continue;
      for (const name in record.fields) catalog.observe(fieldInfoOf(name, record.fields[name]!));
    }
    await catalog.save(() => this.#lease.beforeWrite());
    if (type !== 'Spans') return;
    const links = new Map<string, Item>();
    const data = { format: FORMAT };
    for (const { record, deleted } of changes) {
      if (deleted) continue;
      for (const { pk, sk } of linksOf(record as Span)) links.set(sk, { pk, sk, data });
    }
    await this.#writeAll([...links.values()]);
  }

  async #writeAll(items: readonly Item[]): Promise<void> {
    for (const put of inBatches(items, BATCH)) {
      await this.#lease.beforeWrite();
      await this.#table.write({ put });
    }
  }

  #catalog(type: string): Promise<FieldCatalog> {
    if (!this.#catalogs.has(type)) this.#catalogs.set(type, FieldCatalog.open(this.#table, type));
    return this.#catalogs.get(type)!;
  }
}

const WRITES_AT_ONCE = 64;
/** Small enough to end well within the lease, even when throttled. */
const BATCH = 4000;

function nextItem(type: string, change: Change): Item {
  const { record, revision, deleted, job, statement, onlyMoved } = change;
  const now = Date.now();
  return itemOf(type, {
    record: withoutDefaults(record),
    revision: revision === undefined ? firstRevision(now) : revision + 1,
    deleted,
    job,
    statement,
    modified: onlyMoved ? change.modified : now,
  });
}

function linksOf({ id, pole1, pole2 }: Span): Key[] {
  return [...new Set([pole1, pole2])].map((pole) => linkKey(pole, id));
}
