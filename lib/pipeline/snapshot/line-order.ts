import { compareIds } from '../../id-order.ts';

interface Link {
  id: string;
  ends: readonly [{ id: string }, { id: string }];
}

/** Spans in order from one end of their line. Branches and separate pieces follow, by id. */
export function alongTheLine<Span extends Link>(spans: readonly Span[]): Span[] {
  const sorted = spans.toSorted((a, b) => compareIds(a.id, b.id));
  const atPole = new Map<string, Span[]>();
  for (const span of sorted) {
    for (const { id } of span.ends) atPole.set(id, [...(atPole.get(id) ?? []), span]);
  }
  const poles = [0, 1].flatMap((end) => sorted.map((span) => span.ends[end]!.id));
  const freeEnds = poles.filter((pole) => atPole.get(pole)!.length === 1);
  const ordered = new Set<Span>();
  for (let pole of [...freeEnds, ...poles]) {
    for (;;) {
      const next = atPole.get(pole)!.find((span) => !ordered.has(span));
      if (!next) break;
      ordered.add(next);
      pole = next.ends[next.ends[0].id === pole ? 1 : 0].id;
    }
  }
  return [...ordered];
}
