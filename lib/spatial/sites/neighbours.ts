import { WayleaveError } from '../../errors.ts';
import { meetInPlan, padInPlan, unionInPlan } from '../../geometry/boxes.ts';
import type { Box2 } from '../../geometry/space.ts';
import { unionOfRegions } from '../../geometry/unions.ts';
import { compareIds } from '../../id-order.ts';
import { columnOver, regionOfBox } from '../../lidar/cloud/box-region.ts';
import type { Selection } from '../../lidar/cloud/selection.ts';
import { type Claim, type Patch, patchesOf } from '../../lidar/sites/patches.ts';
import { objectOf } from '../objects/objects.ts';
import type { PoleValue } from '../objects/pole.ts';
import type { SpanValue } from '../objects/span.ts';
import type { World } from '../world.ts';

export type Owner = SpanValue | PoleValue;

export interface ObjectClaim extends Claim {
  /** Absent when the formula is on neither a span nor a pole. */
  readonly object: Owner | undefined;
  readonly selection: Selection;
}

export interface Neighbours {
  /** What the same rule selects on another object. */
  selectionOn(object: Owner): Promise<Selection | undefined>;
  warn(message: string): void;
}

/** Objects this many metres from a site are asked whether they share it. */
export const NEIGHBOURHOOD = 150;

/**
 * The patches that hold the object's points, completed with those of its neighbours. It takes in
 * neighbours until no other touches them, and so ends with the same patch whoever starts. Every
 * object that has points in a patch gives it, so a failure on one cannot lose another's points.
 */
export async function sharedPatches(
  self: Owner,
  selection: Selection,
  gap: number,
  neighbours: Neighbours,
): Promise<Patch<ObjectClaim>[]> {
  const own = await claimOf(self, selection);
  const claims = [own];
  const settled = new Set<Owner>([self]);
  const selections = new Map<Owner, Selection | undefined>();

  async function claimWithin(object: Owner, boxes: Box2[]): Promise<ObjectClaim | undefined> {
    const near = boxes.filter((box) => meetInPlan(padInPlan(box, NEIGHBOURHOOD), object.entry.box));
    if (near.length === 0) return undefined;
    if (!selections.has(object)) selections.set(object, await neighbours.selectionOn(object));
    const theirs = selections.get(object);
    const region = unionOfRegions(near.map((box) => regionOfBox(columnOver(box))));
    return theirs && (await theirs.within(region).highest()) ? claimOf(object, theirs) : undefined;
  }

  for (;;) {
    claims.sort((a, b) => compareIds(a.object!.key(), b.object!.key()));
    const patches = patchesOf(claims, gap).filter((patch) => patch.claims.includes(own));
    if (patches.length === 0) return [];
    const boxes = patches.map(({ box }) => padInPlan(box, gap + ROUNDING));
    const area = padInPlan(boxes.reduce(unionInPlan), NEIGHBOURHOOD);
    const known = claims.length;
    for (const object of await objectsNear(self.world, self.of, area)) {
      if (settled.has(object)) continue;
      try {
        const claim = await claimWithin(object, boxes);
        if (!claim) continue;
        claims.push(claim);
      } catch (error) {
        if (!(error instanceof WayleaveError)) throw error;
        neighbours.warn(`Sites are not joined with those of ${object.key()}: ${error.message}`);
      }
      settled.add(object);
    }
    if (claims.length === known) return patches;
  }
}

export async function claimOf(
  object: Owner | undefined,
  selection: Selection,
): Promise<ObjectClaim> {
  const line = object ? await lineOf(object) : NOWHERE;
  return { object, selection, line, points: await selection.points() };
}

export async function objectsNear<Type extends Owner['of']>(world: World, of: Type, box: Box2) {
  return (await world.network.near(of, box)).map((entry) => objectOf(world, of, entry));
}

export async function lineOf(object: Owner): Promise<Claim['line']> {
  const [from, to] = object.of === 'Spans' ? await object.poles() : [object, object];
  return [from.location, to.location];
}

const ROUNDING = 1e-6;
const NOWHERE: Claim['line'] = [
  { x: 0, y: 0 },
  { x: 0, y: 0 },
];
