import { WayleaveError } from '../../errors.ts';
import type { Context } from '../../formula/evaluate/context.ts';
import { FormulaError } from '../../formula/errors.ts';
import { checkListLength } from '../../formula/limits.ts';
import { mapInOrder } from '../../formula/maybe.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { LENGTH } from '../../formula/units/dimension.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import { flatten, type Value } from '../../formula/values/value.ts';
import { Vector } from '../../formula/values/vector.ts';
import type { Position, Shape } from '../../geometry/shape.ts';
import { SelectionValue } from '../points/selection-value.ts';
import { SpatialValue } from '../spatial-value.ts';

/** Anything that has a place. */
export type Placed = Vector | SpatialValue | SelectionValue;

export const placed = P.either(
  P.position,
  P.host(SpatialValue, 'something with a shape'),
  P.host(SelectionValue, 'a selection of points'),
);

export function positionOf({ x, y, z, size }: Vector): Position {
  if (!Number.isFinite(x + y + z))
    throw new WayleaveError('A position has a coordinate that is not a finite number.');
  return size === 2 ? { x, y } : { x, y, z };
}

/** What distances are measured to, from a position, a value with a shape, or lists of them. */
export async function shapesOf(value: Value, argument: string): Promise<Shape[]> {
  const parts = await mapInOrder(flatten([value]), (item): Shape[] | Promise<Shape[]> => {
    if (item === null) return [];
    if (item instanceof SpatialValue) return item.shapes();
    if (item instanceof Vector && item.dimension === LENGTH) return [pointAt(item)];
    throw new WayleaveError(
      `${argument} must be a position or something with a shape, not ${describeValue(item)}.`,
    );
  });
  return parts.flat();
}

/** How a map shows them. */
export async function footprintsOf(items: readonly Placed[], context: Context): Promise<Shape[]> {
  const parts = await mapInOrder(items, (item): Shape[] | Promise<Shape[]> => {
    if (item instanceof SelectionValue) return readingLidar(context, () => pointsOf(item));
    return item instanceof Vector ? [pointAt(item)] : item.footprint();
  });
  return parts.flat();
}

/** For a function that only sometimes reads LiDAR: `try` must not turn an unreadable tile into a pass. */
export async function readingLidar<Result>(
  context: Context,
  read: () => Promise<Result>,
): Promise<Result> {
  context.mark('lidar');
  try {
    return await read();
  } catch (error) {
    throw error instanceof WayleaveError ? new FormulaError(error.message, { fatal: true }) : error;
  }
}

const pointAt = (vector: Vector): Shape => ({ kind: 'point', point: positionOf(vector) });

async function pointsOf({ selection }: SelectionValue): Promise<Shape[]> {
  checkListLength(await selection.count());
  const { length, x, y, z } = await selection.points();
  return Array.from({ length }, (_, at) => ({
    kind: 'point',
    point: { x: x[at]!, y: y[at]!, z: z[at]! },
  }));
}
