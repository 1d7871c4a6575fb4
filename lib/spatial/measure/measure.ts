import type { Context } from '../../formula/evaluate/context.ts';
import { closestPoints } from '../../geometry/distance/closest.ts';
import { treeOfPositions } from '../../geometry/distance/piece-tree.ts';
import { gapBetween, type Gap } from '../../geometry/distance/simplex.ts';
import { targetOf } from '../../geometry/distance/target.ts';
import { TreeTarget } from '../../geometry/distance/tree-target.ts';
import { isFlat, positionsOf, type Shape } from '../../geometry/shape.ts';
import type { Target, Vec3 } from '../../geometry/space.ts';
import type { Selection } from '../../lidar/cloud/selection.ts';
import { readingLidar, shapesOf, type Placed } from '../geometry/shapes-of.ts';
import { SelectionValue } from '../points/selection-value.ts';
import { MeasurementValue } from './measurement-value.ts';

interface Side {
  shapes: Shape[];
  selection: Selection | undefined;
}

/** Bounds the memory that one selection takes while it is measured against another. */
const POINTS_AT_ONCE = 50_000;

export async function measure(
  a: Placed[],
  b: Placed[],
  context: Context,
): Promise<MeasurementValue | null> {
  const [from, to] = [await sideOf(a, 'a'), await sideOf(b, 'b')];
  const gaps = [closestPoints(from.shapes, to.shapes)];
  if (from.selection || to.selection)
    gaps.push(...(await readingLidar(context, () => gapsToPoints(from, to))));
  const gap = gaps.reduce(shorter);
  if (!gap) return null;
  const hasHeights = [from, to].some(
    ({ shapes, selection }) => selection ?? !shapes.every(isFlatShape),
  );
  const end = ({ x, y, z }: Vec3) => (hasHeights ? { x, y, z } : { x, y });
  return new MeasurementValue(end(gap.start), end(gap.end));
}

async function sideOf(items: Placed[], argument: string): Promise<Side> {
  const [first, ...others] = items.flatMap((item) =>
    item instanceof SelectionValue ? [item.selection] : [],
  );
  return {
    shapes: await shapesOf(
      items.filter((item) => !(item instanceof SelectionValue)),
      argument,
    ),
    selection: others.length > 0 ? first?.union(...others) : first,
  };
}

async function gapsToPoints(from: Side, to: Side): Promise<(Gap | null)[]> {
  const fromShapes = ({ shapes }: Side, { selection }: Side) =>
    shapes.length > 0 && selection ? gapToSelection(targetOf(shapes), selection) : null;
  return [
    await fromShapes(from, to),
    reversed(await fromShapes(to, from)),
    from.selection && to.selection
      ? await gapBetweenSelections(from.selection, to.selection)
      : null,
  ];
}

async function gapToSelection(target: Target, selection: Selection): Promise<Gap | null> {
  const nearest = await selection.nearest(target);
  return nearest && gapBetween(target.closestTo(nearest.point), nearest.point);
}

/** Lists the smaller selection, and searches the larger one for each run of its points. */
async function gapBetweenSelections(a: Selection, b: Selection): Promise<Gap | null> {
  if ((await a.count()) > (await b.count())) return reversed(await gapBetweenSelections(b, a));
  let best: Gap | null = null;
  let run: Vec3[] = [];
  const measureRun = async () => {
    const tree = treeOfPositions(run);
    run = [];
    return tree ? gapToSelection(new TreeTarget(tree), b) : null;
  };
  // Runs are cut by count and not by batch, so that a tie does not depend on the tiling.
  for await (const { length, x, y, z } of a.batches()) {
    for (let at = 0; at < length; at++) {
      if (run.push({ x: x[at]!, y: y[at]!, z: z[at]! }) === POINTS_AT_ONCE)
        best = shorter(best, await measureRun());
    }
  }
  return shorter(best, await measureRun());
}

const shorter = (a: Gap | null, b: Gap | null) => (!a || (b && b.distance < a.distance) ? b : a);

const reversed = (gap: Gap | null): Gap | null => gap && { ...gap, start: gap.end, end: gap.start };

const isFlatShape = (shape: Shape) =>
  (shape.kind === 'point' || shape.kind === 'line' || shape.kind === 'polygon') &&
  positionsOf(shape).every(isFlat);
