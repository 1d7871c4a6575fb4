import { createHash } from 'node:crypto';
import { TransientError } from '../../errors.ts';
import { compareIds } from '../../id-order.ts';
import { mergeSorted } from '../../storage/external-sort.ts';
import { queryAll } from '../../storage/table.ts';
import type { Item, Table } from '../../storage/table.ts';
import { withDefaults } from '../defaults.ts';
import { builtInFields } from '../fields.ts';
import type { FieldInfo } from '../fields.ts';
import { spanOfWire } from '../records.ts';
import type { RecordOf, Span, Wire } from '../records.ts';
import type { Defaults } from '../settings.ts';
import { currentStamp, EditLease, LEASE_TIMES, settledStamp } from './edit-lease.ts';
import type { LeaseTimes } from './edit-lease.ts';
import { Edit } from './edit.ts';
import { FieldCatalog } from './field-catalog.ts';
import * as items from './items.ts';
import type { Scope, Stored } from './items.ts';
import { readLoads } from './loads.ts';

export type { Scope, Stored };

/** A scan holds one page of each partition. */
const SCAN_PAGE = 500;

/** Poles, spans, wires and the rows of the project's tables, over the table port. */
export class RecordStore {
  readonly table: Table;
  readonly #defaults: Defaults;
  readonly #times: LeaseTimes;

  constructor(table: Table, defaults: Defaults = {}, times: LeaseTimes = LEASE_TIMES) {
    this.table = table;
    this.#defaults = defaults;
    this.#times = times;
  }

  async get<Type extends string>(type: Type, id: string, scope: Scope = 'live') {
    return (await this.getMany(type, [id], scope))[0];
  }

  /** One answer for each id, in their order. */
  async getMany<Type extends string>(
    type: Type,
    ids: readonly string[],
    scope: Scope = 'live',
  ): Promise<(Stored<RecordOf<Type>> | undefined)[]> {
    const keys = [...new Set(ids)].filter(items.canBeId).map((id) => items.recordKey(type, id));
    const found = new Map((await this.table.getMany(keys)).map((item) => [item?.sk, item]));
    return ids.map((id) => this.#read(type, found.get(id), scope));
  }

  /** In the order of the ids' UTF-8 bytes (S10 before S2), starting beyond the id `after`. */
  async *scan<Type extends string>(
    type: Type,
    scope: Scope = 'live',
    after?: string,
  ): AsyncGenerator<Stored<RecordOf<Type>>> {
    const parts = items
      .partitionsOf(type)
      .map((pk) => queryAll(this.table, { pk, after, limit: SCAN_PAGE }));
    for await (const item of mergeSorted<Item>(parts, (a, b) => items.compareKeys(a.sk, b.sk))) {
      const stored = this.#read(type, item, scope);
      if (stored) yield stored;
    }
  }

  async spansOf(pole: string, scope: Scope = 'live'): Promise<Stored<Span>[]> {
    if (!items.canBeId(pole)) return [];
    const { pk, sk: prefix } = items.linkKey(pole, '');
    const ids: string[] = [];
    for await (const { sk } of queryAll(this.table, { pk, prefix })) {
      ids.push(sk.slice(prefix.length));
    }
    // A link outlives a span's move to another pole.
    return (await this.getMany('Spans', ids.sort(compareIds), scope)).filter(
      (span): span is Stored<Span> => span?.record.pole1 === pole || span?.record.pole2 === pole,
    );
  }

  async wiresOf(span: string, scope: Scope = 'live'): Promise<Stored<Wire>[]> {
    if (!items.canBeId(span)) return [];
    const { pk, sk: prefix } = items.recordKey('Wires', `${span}/`);
    const wires: Stored<Wire>[] = [];
    for await (const item of queryAll(this.table, { pk, prefix })) {
      const wire = spanOfWire(item.sk) === span && this.#read('Wires', item, scope);
      if (wire) wires.push(wire);
    }
    return wires.sort((a, b) => compareIds(a.record.name, b.record.name));
  }

  async fields(type: string): Promise<FieldInfo[]> {
    return [...builtInFields(type), ...(await FieldCatalog.open(this.table, type)).list()];
  }

  /** Runs `work` as the only writer, once any other has finished. Edits do not nest. */
  edit<Result>(work: (edit: Edit) => Promise<Result>): Promise<Result> {
    return this.#holding((lease) => work(new Edit(this.table, lease)));
  }

  /**
   * Runs `read` over one state of the records, and again if an edit cut across it, so it must not
   * publish anything itself. Equal stamps mean equal records, defaults included.
   */
  async snapshot<Result>(read: (stamp: string) => Promise<Result>): Promise<Result> {
    const readAt = async (stamp: string) => {
      if ((await readLoads(this.table)).unfinished) {
        throw new TransientError('A load of the network was cut short. Run again to finish it.');
      }
      const state = JSON.stringify([stamp, this.#defaults]);
      return read(createHash('sha256').update(state).digest('hex').slice(0, 32));
    };
    const stamp = await settledStamp(this.table, this.#times);
    const [outcome] = await Promise.allSettled([readAt(stamp)]);
    if (stamp === (await currentStamp(this.table))) {
      if (outcome.status === 'rejected') throw outcome.reason;
      return outcome.value;
    }
    // Writers wait this time, or a stream of edits could hold up a run for ever.
    return this.#holding(async (lease) => {
      const result = await readAt(lease.stamp);
      await lease.confirm();
      return result;
    });
  }

  async #holding<Result>(work: (lease: EditLease) => Promise<Result>): Promise<Result> {
    const lease = await EditLease.acquire(this.table, this.#times);
    try {
      return await work(lease);
    } finally {
      // A lease that cannot be given back expires, and the work's own outcome matters more.
      await lease.release().catch(() => undefined);
    }
  }

  #read<Type extends string>(type: Type, item: Item | undefined, scope: Scope) {
    const stored = item && (items.storedOf(item) as Stored<RecordOf<Type>>);
    if (!stored || !items.inScope(stored, scope)) return undefined;
    stored.record = withDefaults(type, stored.record, this.#defaults);
    return stored;
  }
}
