import type { World } from '../world.ts';
import type { NetworkObject } from './network-object.ts';
import type { Entry, ObjectType, Ref } from './network-source.ts';
import type { PoleEntry, SectionEntry, SpanEntry } from './network-source.ts';
import { PoleValue } from './pole.ts';
import { SectionValue } from './section.ts';
import { SpanValue } from './span.ts';

type ObjectOf<Type extends ObjectType> = {
  Poles: PoleValue;
  Spans: SpanValue;
  StrainSections: SectionValue;
}[Type];

// One value for each object, so that its cables and ground level are worked out once.
const made = new WeakMap<World, Map<string, NetworkObject>>();

export async function objectAt<Type extends ObjectType>(
  world: World,
  type: Type,
  ref: Ref,
): Promise<ObjectOf<Type>> {
  return objectOf(world, type, await world.network.get(type, ref));
}

export function objectOf<Type extends ObjectType>(
  world: World,
  type: Type,
  entry: Entry,
): ObjectOf<Type> {
  const objects = made.get(world) ?? made.set(world, new Map()).get(world)!;
  const key = `${type}:${entry.id}`;
  if (!objects.has(key)) objects.set(key, make(world, type, entry));
  return objects.get(key) as ObjectOf<Type>;
}

function make(world: World, type: ObjectType, entry: Entry): NetworkObject {
  if (type === 'Poles') return new PoleValue(world, entry as PoleEntry);
  if (type === 'Spans') return new SpanValue(world, entry as SpanEntry);
  return new SectionValue(world, entry as SectionEntry);
}
