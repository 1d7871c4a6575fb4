import { centreInPlan, padInPlan, planBoxAround } from '../geometry/boxes.ts';
import { shapesOfFeature } from '../geometry/features.ts';
import { mapPositions, positionsOf } from '../geometry/shape.ts';
import type { DrawnShape } from '../geometry/shape.ts';
import type { Vec2 } from '../geometry/space.ts';
import { planDistance } from '../geometry/vectors.ts';
import type { ResultRow } from '../pipeline/results.ts';
import type { World } from '../spatial/world.ts';
import { noting } from './faults.ts';

const POLES_WITHIN = 1000;

/** A row's geometry. Stored rows put a shape with no height at 0, which this undoes. */
export function shapesOfRow({ geometry }: ResultRow): DrawnShape[] {
  const shapes = geometry ? shapesOfFeature(geometry) : [];
  const hasHeight = shapes.some((shape) => positionsOf(shape).some(({ z }) => z !== 0));
  return hasHeight ? shapes : shapes.map((shape) => mapPositions(shape, ({ x, y }) => ({ x, y })));
}

/** The level at which to draw something that has none, near a row. */
export async function levelOfRow(world: World, row: ResultRow): Promise<number> {
  const positions = shapesOfRow(row).flatMap(positionsOf);
  if (positions.length === 0) return 0;
  return levelAt(world, centreInPlan(planBoxAround(positions)));
}

/** The terrain's, or else that of the nearest pole's foot. It serves only for drawing. */
export async function levelAt({ cloud, network }: World, place: Vec2): Promise<number> {
  const ground = await noting(new Set(), () => cloud.terrain.heightAt(place.x, place.y));
  if (typeof ground === 'number') return ground;
  const near = await network.near('Poles', padInPlan(planBoxAround([place]), POLES_WITHIN));
  const [nearest] = near
    .map(({ record }) => record)
    .filter(({ ground_z }) => ground_z !== undefined)
    .sort((a, b) => planDistance(a, place) - planDistance(b, place));
  return nearest?.ground_z ?? 0;
}
