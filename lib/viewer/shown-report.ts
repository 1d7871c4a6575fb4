import { flatten } from '../formula/values/value.ts';
import type { Value } from '../formula/values/value.ts';
import { BoundedCache } from '../lidar/bounded-cache.ts';
import type { TileRef } from '../lidar/tiles/tile-ref.ts';
import type { Edition } from '../pipeline/merge/edition.ts';
import { getSnapshot } from '../pipeline/plan.ts';
import { idOf, sourceItems } from '../pipeline/plan/subjects.ts';
import { findEdition, getEdition, readRows } from '../pipeline/published.ts';
import type { PublishedReport } from '../pipeline/published.ts';
import type { ResultRow } from '../pipeline/results.ts';
import { objectNamed } from '../pipeline/snapshot/find-object.ts';
import { OpenSnapshot } from '../pipeline/snapshot/open-snapshot.ts';
import type { Scope } from '../pipeline/snapshot/open-snapshot.ts';
import type { Report } from '../project/reports.ts';
import type { Store } from '../storage/store.ts';
import { HttpError } from './http/http-error.ts';

/** A browser cannot scroll much further. */
const MAX_ROWS = 500_000;
const REPORTS_KEPT = 8;
/** A scope remembers every field that it computes, so it is replaced after this many uses. */
const USES_OF_A_SCOPE = 300;

/** What a row was evaluated on, and the object whose list that came from. */
export interface RowSubject {
  row: ResultRow;
  self: Value;
  origin: Value;
}

/** Opens a report of a run, and keeps the last few. */
export function reportOpener(store: Store): (name: string, run?: number) => Promise<ShownReport> {
  const kept = new BoundedCache<ShownReport>(REPORTS_KEPT, () => 1);
  return async (name, run) => {
    run ??= (await findEdition(store.table, name))?.run;
    return kept.get(`${run} ${name}`, async () => {
      const published = await findEdition(store.table, name, run);
      if (!published) throw new HttpError(404, `No run has published a report named "${name}".`);
      const [snapshot, edition] = await Promise.all([
        getSnapshot(store.blobs, published.run),
        getEdition(store.blobs, published),
      ]);
      return new ShownReport(await OpenSnapshot.open(store, snapshot), published, edition);
    });
  };
}

/** A published report, with the snapshot that its run read. */
export class ShownReport {
  readonly open: OpenSnapshot;
  readonly published: PublishedReport;
  readonly edition: Edition;
  readonly report: Report;
  readonly rows = untilItWorks(() => this.#readRows());
  readonly tiles = untilItWorks(async (): Promise<Map<string, TileRef>> => {
    return new Map((await this.open.tiles.all()).map((tile) => [tile.id, tile]));
  });
  readonly #items = untilItWorks(() => this.#readItems());
  #scope: Scope | undefined;
  #uses = 0;

  constructor(open: OpenSnapshot, published: PublishedReport, edition: Edition) {
    this.open = open;
    this.published = published;
    this.edition = edition;
    this.report = open.snapshot.reports.find(({ name }) => name === published.report)!;
  }

  /** Shared, so that the columns of a row compute their common fields once. */
  scope(): Scope {
    if (++this.#uses % USES_OF_A_SCOPE === 0) this.#scope = undefined;
    return (this.#scope ??= this.open.scope());
  }

  async row(id: string): Promise<ResultRow> {
    const row = (await this.rows()).get(id);
    if (row) return row;
    throw new HttpError(404, `Report ${this.report.name} has no row "${id}".`);
  }

  async subject(id: string, { world, session }: Scope): Promise<RowSubject> {
    const row = await this.row(id);
    const { source } = this.report;
    if ('formula' in source) {
      const self = (await this.#items()).get(id) ?? null;
      return { row, self, origin: self };
    }
    const originId = row.origin?.id ?? id;
    const origin = await objectNamed(this.open, world, `${source.objects}:${originId}`);
    if (!row.origin || source.expand === undefined) return { row, self: origin, origin };
    const evaluation = { self: origin, label: `${originId} source` };
    const list = await session.evaluate(this.open.compiled(source.expand), evaluation);
    const items = flatten([list]).filter((item) => item !== null);
    return { row, self: items[row.origin.index] ?? null, origin };
  }

  async #readRows(): Promise<Map<string, ResultRow>> {
    const count = this.edition.summary.rows;
    if (count > MAX_ROWS) {
      throw new HttpError(
        413,
        `The viewer shows up to ${MAX_ROWS.toLocaleString('en')} rows, and ${this.report.name} ` +
          `has ${count.toLocaleString('en')}. Narrow the report with "where".`,
      );
    }
    const rows = new Map<string, ResultRow>();
    for await (const row of readRows(this.open.store.blobs, this.published)) rows.set(row.id, row);
    return rows;
  }

  async #readItems(): Promise<Map<string, Value>> {
    const { source } = this.report;
    const items = 'formula' in source ? await sourceItems(this.open, source.formula) : [];
    return new Map(items.map((item, index) => [idOf(item) ?? String(index + 1), item]));
  }
}

/** Loads once. A failure is not kept. */
function untilItWorks<Loaded>(load: () => Promise<Loaded>): () => Promise<Loaded> {
  const kept = new BoundedCache<Loaded>(1, () => 1);
  return () => kept.get('', load);
}
