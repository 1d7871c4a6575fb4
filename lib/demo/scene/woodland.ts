import { cellsCovering } from '../../geometry/grid.ts';
import type { Box2, Vec2 } from '../../geometry/space.ts';
import { planDistance } from '../../geometry/vectors.ts';
import { Random, STREAM } from '../random.ts';
import { distanceFromWires } from './planting.ts';
import type { Surroundings } from './scene.ts';
import { ROAD_HALF_WIDTH } from './settlement.ts';
import { growTree } from './tree.ts';
import type { Habit, Tree } from './tree.ts';

/** No wild plant comes nearer to a wire than this, even when it topples. */
const WILD_MARGIN = 3.5;

/** No crown is wider than this from its trunk. */
export const WIDEST_CROWN = 6;

/** The trees and shrubs that nobody planted. Each depends on its place, and not on the box. */
export function wildPlants(box: Box2, isWanted: (place: Vec2) => boolean, around: Surroundings) {
  const { seed, land, spans, roads, houses, planted } = around;
  const gauges = spans.map((span) => ({ span, distance: distanceFromWires(span) }));

  const hasRoom = ({ x, y, radius }: Tree) =>
    roads.every((road) => road.frame.distanceTo(x, y) > ROAD_HALF_WIDTH + 0.8 + radius / 2) &&
    houses.every((house) => house.frame.distanceTo(x, y) > house.halfWidth + 2 + radius) &&
    planted.every((tree) => planDistance(tree, { x, y }) > tree.radius + radius / 2 + 1);

  const fitted = (habit: Habit, { x, y }: Vec2, wished: number, random: Random): Tree[] => {
    const foot = { x, y, z: land.groundAt(x, y) };
    const near = gauges.filter(({ span }) => span.frame.distanceTo(x, y) < 45);
    const reach = Math.min(...near.map(({ distance }) => distance(foot))) - WILD_MARGIN;
    const isOnTheWay = near.some(({ span }) => span.frame.distanceTo(x, y) < 6.5);
    if (isOnTheWay && habit !== 'shrub') return [];
    for (
      let height = Math.min(wished, reach);
      height > (habit === 'shrub' ? 0.4 : 3);
      height *= 0.88
    ) {
      const tree = growTree(habit, foot, height, random);
      // Foliage topples about the ground beneath it, which may be nearer than the foot, and lower.
      const fall = Math.max(
        ...tree.lobes.map(
          (lobe) => lobe.z + lobe.halfHeight + SLOPING * (Math.hypot(lobe.x, lobe.y) + lobe.radius),
        ),
      );
      if (fall <= reach) return hasRoom(tree) ? [tree] : [];
    }
    return [];
  };

  const scatter = (
    stream: number,
    size: number,
    grow: (place: Vec2, wooded: number, random: Random) => Tree[],
  ) =>
    cellsCovering([box], size).flatMap(({ column, row }) => {
      const random = new Random(seed, stream, column, row);
      const place = { x: (column + random.next()) * size, y: (row + random.next()) * size };
      return isWanted(place) ? grow(place, land.woodedAt(place.x, place.y), random) : [];
    });

  return [
    ...scatter(STREAM.trees, 6.5, (place, wooded, random) => {
      if (!random.chance(0.03 + 0.8 * wooded ** 2)) return [];
      const isConifer = random.chance(0.4 + 0.7 * land.greennessAt(place.x / 4, place.y / 4));
      const height = isConifer ? random.between(12, 26) : random.between(8, 19);
      return fitted(isConifer ? 'conifer' : 'broadleaf', place, height, random);
    }),
    ...scatter(STREAM.shrubs, 4.5, (place, wooded, random) =>
      random.chance(0.04 + 0.36 * wooded)
        ? fitted('shrub', place, random.between(0.5, 2.6), random)
        : [],
    ),
  ];
}

/** Allows for ground as steep as one in four. */
const SLOPING = 1.28;
