import type { Box2 } from '../../geometry/space.ts';
import type { Pole, Span, Wire } from '../../network/records.ts';
import type { SectionSummary } from '../../network/weather/sections.ts';

export const OBJECT_TYPES = ['Poles', 'Spans', 'StrainSections'] as const;
export type ObjectType = (typeof OBJECT_TYPES)[number];

/** The network as formulas read it, a few objects at a time. */
export interface NetworkSource {
  get<Type extends ObjectType>(type: Type, ref: Ref): Promise<EntryOf<Type>>;
  /** Those whose box meets this one, in the order of their ids. */
  near<Type extends ObjectType>(type: Type, box: Box2): Promise<EntryOf<Type>[]>;
  /** In the order of their ids. */
  all<Type extends ObjectType>(type: Type): Promise<EntryOf<Type>[]>;
  count(type: ObjectType): Promise<number>;
  areas(): Promise<Box2[]>;
}

/** An object's id, and the page of a snapshot that holds it. */
export interface Ref {
  id: string;
  page: string;
}

export interface Entry extends Ref {
  box: Box2;
}

export interface PoleEntry extends Entry {
  record: Pole;
  spans: Ref[];
}

export interface SpanEntry extends Entry {
  record: Span;
  pole1: Ref;
  pole2: Ref;
  wires: Wire[];
  section: Ref;
}

export interface SectionEntry extends Entry, SectionSummary {
  /** In order along the line. */
  spans: Ref[];
}

export type EntryOf<Type extends ObjectType> = {
  Poles: PoleEntry;
  Spans: SpanEntry;
  StrainSections: SectionEntry;
}[Type];

/** The type with this name in any case, singular or plural. */
export function objectTypeNamed(name: string): ObjectType | undefined {
  const lower = name.toLowerCase();
  return OBJECT_TYPES.find((type) => [lower, `${lower}s`].includes(type.toLowerCase()));
}
