import { WayleaveError } from '../../errors.ts';
import { planBoxAround, unionInPlan } from '../../geometry/boxes.ts';
import type { Box2, Vec2 } from '../../geometry/space.ts';
import { planDistance } from '../../geometry/vectors.ts';
import { compareIds } from '../../id-order.ts';
import { describeSource } from '../../network/records.ts';
import type { DataRecord, Pole, Span, Wire } from '../../network/records.ts';
import type { RecordStore } from '../../network/store/record-store.ts';
import { summariseSection } from '../../network/weather/sections.ts';
import type { EntryOf, ObjectType, Ref } from '../../spatial/objects/network-source.ts';
import { sortExternally } from '../../storage/external-sort.ts';
import { alongTheLine } from './line-order.ts';
import { pageAt } from './paged-map.ts';
import type { Page } from './paged-map.ts';

export type PagedEntry = { [Type in ObjectType]: EntryOf<Type> & { type: Type } }[ObjectType];

// Only the network's outline is held in memory. The records go through a sort on disk.
interface PoleOutline extends Ref, Vec2 {
  spans: SpanOutline[];
}

interface SpanOutline extends Ref {
  ends: [PoleOutline, PoleOutline];
  section?: SectionOutline;
}

interface SectionOutline extends Ref {
  spans: SpanOutline[];
}

type Spooled = { page: string } & (
  | { type: 'Poles'; record: Pole }
  | { type: 'Spans'; record: Span }
  | { type: 'Wires'; record: Wire }
  | { type: 'StrainSections'; id: string }
);

/** Joins the store's records into entries, and gives them a page at a time. */
export class NetworkPages {
  readonly counts: Record<ObjectType, number> = { Poles: 0, Spans: 0, StrainSections: 0 };
  /** The pole with the first id, for messages. */
  firstPole?: Pole;
  readonly #poles = new Map<string, PoleOutline>();
  readonly #spans = new Map<string, SpanOutline>();
  readonly #sections = new Map<string, SectionOutline>();
  readonly #pageNames = new Map<string, string>();

  async *read(records: RecordStore): AsyncGenerator<Page<PagedEntry>> {
    const byPage = (a: Spooled, b: Spooled) => (a.page < b.page ? -1 : Number(a.page > b.page));
    let page: Spooled[] = [];
    for await (const item of sortExternally(this.#spool(records), byPage)) {
      if (page[0] && page[0].page !== item.page) {
        yield this.#join(page);
        page = [];
      }
      page.push(item);
    }
    if (page.length > 0) yield this.#join(page);
  }

  async *#spool(records: RecordStore): AsyncGenerator<Spooled> {
    for await (const { record } of records.scan('Poles')) {
      const { id, x, y } = record;
      const page = this.#pageAt(record);
      this.#poles.set(id, { id, page, x, y, spans: [] });
      if (!this.firstPole || compareIds(id, this.firstPole.id) < 0) this.firstPole = record;
      yield { page, type: 'Poles', record: withoutSource(record) };
    }
    for await (const { record } of records.scan('Spans')) {
      yield { page: this.#addSpan(record).page, type: 'Spans', record: withoutSource(record) };
    }
    for await (const { record } of records.scan('Wires')) {
      const page = this.#spans.get(record.span)?.page;
      if (page !== undefined) yield { page, type: 'Wires', record: withoutSource(record) };
    }
    for (const section of this.#sections.values()) {
      section.spans = alongTheLine(section.spans);
      section.page = section.spans[section.spans.length >> 1]!.page;
      yield { page: section.page, type: 'StrainSections', id: section.id };
    }
  }

  #addSpan(record: Span): SpanOutline {
    const [a, b] = [record.pole1, record.pole2].map((id) => {
      const pole = this.#poles.get(id);
      if (pole) return pole;
      throw new WayleaveError(
        `Span ${record.id}${describeSource(record)} names pole ${id}, which is not in the network.`,
      );
    }) as [PoleOutline, PoleOutline];
    const page = this.#pageAt({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
    const span: SpanOutline = { id: record.id, page, ends: [a, b] };
    this.#spans.set(span.id, span);
    // `concat` allocates no room to grow, which a million short lists would waste.
    for (const pole of span.ends) pole.spans = pole.spans.concat(span);
    if (record.section !== undefined) {
      span.section = this.#sections.get(record.section) ?? { id: record.section, page, spans: [] };
      span.section.spans.push(span);
      this.#sections.set(record.section, span.section);
    }
    return span;
  }

  #join(page: readonly Spooled[]): Page<PagedEntry> {
    const wires = new Map<string, Wire[]>();
    for (const item of page) {
      if (item.type !== 'Wires') continue;
      wires.set(item.record.span, [...(wires.get(item.record.span) ?? []), item.record]);
    }
    const entries = page.flatMap((item): PagedEntry[] => {
      if (item.type === 'Wires') return [];
      if (item.type === 'StrainSections') return [sectionEntry(this.#sections.get(item.id)!)];
      if (item.type === 'Spans') return this.#spanEntries(item.record, wires.get(item.record.id));
      const pole = this.#poles.get(item.record.id)!;
      const spans = pole.spans.map(refTo).sort(byId);
      return [{ ...item, id: pole.id, box: planBoxAround([pole]), spans }];
    });
    for (const { type } of entries) this.counts[type]++;
    return [page[0]!.page, entries];
  }

  #spanEntries(record: Span, wires: Wire[] = []): PagedEntry[] {
    const span = this.#spans.get(record.id)!;
    let ownId = span.id;
    while (this.#sections.has(ownId)) ownId += ' (span)';
    const section = span.section ?? { id: ownId, page: span.page, spans: [span] };
    const entry: PagedEntry = {
      type: 'Spans',
      ...refTo(span),
      box: planBoxAround(span.ends),
      record,
      pole1: refTo(span.ends[0]),
      pole2: refTo(span.ends[1]),
      wires: wires.sort(byId),
      section: refTo(section),
    };
    return span.section ? [entry] : [entry, sectionEntry(section)];
  }

  /** One string for each page, not one for each object. */
  #pageAt(point: Vec2): string {
    const name = pageAt(point);
    return this.#pageNames.get(name) ?? this.#pageNames.set(name, name).get(name)!;
  }
}

function sectionEntry(section: SectionOutline): PagedEntry {
  const { spans } = section;
  return {
    type: 'StrainSections',
    ...refTo(section),
    box: spans.map((span): Box2 => planBoxAround(span.ends)).reduce(unionInPlan),
    spans: spans.map(refTo),
    ...summariseSection(spans.map(({ ends }) => planDistance(...ends))),
  };
}

const refTo = ({ id, page }: Ref): Ref => ({ id, page });

const byId = (a: { id: string }, b: { id: string }) => compareIds(a.id, b.id);

/** A row inserted in a file moves those below it, and must not make their cells run again. */
const withoutSource = <Kind extends DataRecord>(record: Kind): Kind => ({
  ...record,
  source: undefined,
});
