import { mapConcurrently } from '../concurrency.ts';
import { unionInPlan } from '../geometry/boxes.ts';
import type { Box2 } from '../geometry/space.ts';
import { FIELD_OWNERS } from '../spatial/objects/model.ts';
import type { ObjectType } from '../spatial/objects/network-source.ts';
import type { OpenSnapshot, Sources } from './snapshot/open-snapshot.ts';
import type { Snapshot } from './snapshot/snapshot.ts';
import { digest } from './stored.ts';

// A cell's rows still hold for as long as everything that it read gives the same answers. It keeps
// the questions, not just the answers, so that a new tile or pole where there was none is noticed.

export interface Reads {
  /** Where it asked for tiles. */
  areas: Box2[];
  /** Where it asked for neighbours. */
  neighbourhoods: Box2[];
  objects: [type: ObjectType, page: string, id: string][];
  everyTile?: true;
  everyObject?: true;
}

/** Digests of the answers. */
export interface Answers {
  tiles: string;
  network: string;
  definitions: string;
}

const BOXES_KEPT = 24;

/** Sources that note each question put to them. */
export function recordReads({ network, tiles }: Sources): { sources: Sources; reads: Reads } {
  const reads: Reads = { areas: [], neighbourhoods: [], objects: [] };
  const seen = new Set<string>();
  const ofEveryObject = <Answer>(answer: Answer) => ((reads.everyObject = true), answer);
  const sources: Sources = {
    tiles: {
      meeting: (box) => (addBox(reads.areas, box), tiles.meeting(box)),
      all: () => ((reads.everyTile = true), tiles.all()),
    },
    network: {
      get(type, ref) {
        const key = `${type}:${ref.id}`;
        if (!seen.has(key)) reads.objects.push([type, ref.page, ref.id]);
        seen.add(key);
        return network.get(type, ref);
      },
      near: (type, box) => (addBox(reads.neighbourhoods, box), network.near(type, box)),
      all: (type) => ofEveryObject(network.all(type)),
      count: (type) => ofEveryObject(network.count(type)),
      areas: () => ofEveryObject(network.areas()),
    },
  };
  return { sources, reads };
}

export async function tileAnswers(open: OpenSnapshot, reads: Reads): Promise<string> {
  if (reads.everyTile) return open.snapshot.tiles.pages.key;
  const tiles = await mapConcurrently(reads.areas, 4, (box) => open.tiles.meeting(box));
  return digest(tiles.map((found) => found.map(({ id }) => id)));
}

export async function networkAnswers(open: OpenSnapshot, reads: Reads): Promise<string> {
  if (reads.everyObject) return open.snapshot.network.key;
  const { pages } = open.network;
  const objects = await mapConcurrently(reads.objects, 4, ([type, page, id]) =>
    pages.get(page, { type, id }),
  );
  const neighbours = await mapConcurrently(reads.neighbourhoods, 4, async (box) =>
    (await pages.meeting(box)).map(digest).sort(),
  );
  return digest([objects, neighbours]);
}

/** `names` are the marks that fields and tables leave when a formula reads them. */
export function definitionAnswers(snapshot: Snapshot, names: readonly string[]): string {
  const definitions = definitionsOf(snapshot);
  return digest(names.map((name) => definitions.get(name.toLowerCase())));
}

export const isDefinition = (effect: string): boolean => /^(field|table|model):/.test(effect);

const known = new WeakMap<Snapshot, Map<string, unknown>>();

function definitionsOf(snapshot: Snapshot): Map<string, unknown> {
  if (known.has(snapshot)) return known.get(snapshot)!;
  const definitions = new Map<string, unknown>();
  const define = (name: string, as: unknown) => definitions.set(name.toLowerCase(), as);
  for (const [owner, { name: type }] of Object.entries(FIELD_OWNERS)) {
    const fields = snapshot.settings.fields[owner as keyof typeof FIELD_OWNERS];
    for (const [name, formula] of Object.entries(fields)) define(`field:${type}.${name}`, formula);
  }
  for (const [name, key] of snapshot.network.tables) define(`table:${name}`, key);
  const everything = [snapshot.network.key, snapshot.tiles.pages.key];
  for (const { name, key, error } of snapshot.modelFields ?? []) {
    define(`model:${name}`, key ?? error ?? everything);
  }
  known.set(snapshot, definitions);
  return definitions;
}

/** Keeps a few boxes that cover all those added, joining the two that waste the least room. */
function addBox(boxes: Box2[], { minX, minY, maxX, maxY }: Box2): void {
  // JSON cannot hold an endless box.
  const bounded = (value: number) => Math.max(-1e12, Math.min(1e12, value));
  const box = {
    minX: bounded(minX),
    minY: bounded(minY),
    maxX: bounded(maxX),
    maxY: bounded(maxY),
  };
  const wastes = boxes.map((kept) => areaOf(unionInPlan(kept, box)) - areaOf(kept) - areaOf(box));
  const least = Math.min(...wastes);
  if (least > 0 && boxes.length < BOXES_KEPT) boxes.push(box);
  else {
    const at = Math.max(0, wastes.indexOf(least));
    boxes[at] = unionInPlan(boxes[at] ?? box, box);
  }
}

const areaOf = (box: Box2) => (box.maxX - box.minX) * (box.maxY - box.minY);
