import { regionNearCables } from '../../geometry/cables/cable-regions.ts';
import { cablesTarget } from '../../geometry/cables/cable-target.ts';
import type { Catenary } from '../../geometry/cables/catenary.ts';
import { groupBySpan } from '../../geometry/cables/span-frame.ts';
import type { Box3, Region, Vec3 } from '../../geometry/space.ts';
import type { Selection } from '../cloud/selection.ts';
import type { Terrain } from '../cloud/terrain.ts';
import { heightsOf } from './heights.ts';

// A point at height h topples about the ground beneath it, and so reaches a ball of radius h round
// that foot. It clears a cable by the foot's distance from the cable, less h.

/** In metres. No living tree is as tall. */
export const TALLEST_TREE = 120;

export interface Toppling {
  cables: readonly Catenary[];
  terrain: Terrain;
  /** It bounds the search, and is the height of a point that has no ground near it. */
  tallest: number;
}

export interface Fall {
  /** Negative when the point would reach past the cable. */
  clearance: number;
  top: Vec3;
  /** Null with no ground nearby. */
  foot: Vec3 | null;
}

/**
 * Holds every point that could fall in, whatever the ground. Lowering a point's foot by a metre
 * adds a metre to its reach and at most that to its distance, so the tallest tree is the worst.
 */
export function fallInReach({ cables, tallest }: Toppling, margin: number): Region {
  const feet = regionNearCables(cables, tallest + margin);
  // Most points are under the wires, and this rules them out with one comparison.
  const floor = Math.min(...cables.map(({ bounds }) => bounds.minZ)) - margin - ROUNDING;
  // So wide a region meets many boxes, and a box round each span's cables tests them quickly.
  const spans = groupBySpan(cables).map((group) => {
    const { frame } = group[0]!;
    const extents = group.map((cable) => cable.extentBetween(0, frame.length));
    const [offsets, heights] = [
      extents.flatMap(({ minT, maxT }) => [minT, maxT]),
      extents.flatMap(({ minZ, maxZ }) => [minZ, maxZ]),
    ];
    const [left, right] = [Math.min(...offsets), Math.max(...offsets)];
    const [low, high] = [Math.min(...heights) + tallest, Math.max(...heights) + tallest];
    return (box: Box3) => {
      const { minS, maxS, minT, maxT } = frame.reachOf(box);
      const along = Math.max(0, minS - frame.length, -maxS);
      const across = Math.max(0, minT - right, left - maxT);
      const up = Math.max(0, box.minZ - high, low - box.maxZ);
      return !(along * along + across * across + up * up > (tallest + margin + ROUNDING) ** 2);
    };
  });
  return {
    bounds: { ...feet.bounds, minZ: floor, maxZ: feet.bounds.maxZ + tallest },
    meets: (box) => box.maxZ >= floor && spans.some((mayMeet) => mayMeet(box)),
    contains: (x, y, z) => z >= floor && feet.contains(x, y, z - tallest),
  };
}

/** Of the points in `fallInReach`, those that would come within the margin of a cable. */
export function fallingIn(candidates: Selection, toppling: Toppling, margin: number): Selection {
  const target = cablesTarget(toppling.cables);
  return candidates.filter(async (points) => {
    const { x, y, z } = points;
    return Uint8Array.from(await heightsOf(toppling.terrain, points), (measured, i) => {
      const height = heightToTopple(measured, toppling);
      const reach = height + margin + ROUNDING;
      return Number(target.distanceTo(x[i]!, y[i]!, z[i]! - height, reach) <= reach);
    });
  });
}

/** The fall that comes nearest to a cable, or furthest past one. Null with no points. */
export async function worstFall(selection: Selection, toppling: Toppling): Promise<Fall | null> {
  const target = cablesTarget(toppling.cables);
  let worst: Fall | null = null;
  for await (const points of selection.batches()) {
    const { length, x, y, z } = points;
    const heights = await heightsOf(toppling.terrain, points);
    for (let i = 0; i < length; i++) {
      const height = heightToTopple(heights[i]!, toppling);
      const limit: number = (worst?.clearance ?? Infinity) + height;
      const distance: number =
        limit > 0 ? target.distanceTo(x[i]!, y[i]!, z[i]! - height, limit) : Infinity;
      if (!(distance < limit)) continue;
      const top = { x: x[i]!, y: y[i]!, z: z[i]! };
      const foot = Number.isNaN(heights[i]) ? null : { ...top, z: top.z - height };
      worst = { clearance: distance - height, top, foot };
    }
  }
  return worst;
}

const ROUNDING = 1e-7;

const heightToTopple = (measured: number, { tallest }: Toppling) =>
  Number.isNaN(measured) ? tallest : Math.max(0, measured);
