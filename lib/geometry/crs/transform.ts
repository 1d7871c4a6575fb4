import { WayleaveError } from '../../errors.ts';
import { boxAround, padInPlan } from '../boxes.ts';
import type { Box3, Vec2, Vec3 } from '../space.ts';
import { planDistance } from '../vectors.ts';
import { describeCrs, type Crs } from './crs.ts';
import { datumWarnings, sameDatum, verticalWarnings } from './datums.ts';

/** x is always the easting or longitude. Heights are scaled, and never moved between datums. */
export interface Transform {
  apply(point: Vec3): Vec3;
  /** Holds the image of every point of the box. */
  box(box: Box3): Box3;
  /** Set when the transform is no more than a change of units. */
  readonly scale?: { horizontal: number; vertical: number };
  readonly warnings: string[];
}

interface Units {
  horizontal: number;
  vertical: number;
}

const OWN: Units = { horizontal: 1, vertical: 1 };
const BOX_STEPS = 8;

/** From the source's own numbers to the project's metres. */
export const transformInto = (project: Crs, source: Crs): Promise<Transform> =>
  transform(source, OWN, project, unitsOf(project));

/** From the project's metres to the target's own numbers. */
export const transformOutOf = (project: Crs, target: Crs): Promise<Transform> =>
  transform(project, unitsOf(project), target, OWN);

export const transformBetween = (from: Crs, to: Crs): Promise<Transform> =>
  transform(from, OWN, to, OWN);

/** Whether the same x and y mean the same place in both, however they are written. */
export async function sameCrs(a: Crs, b: Crs): Promise<boolean> {
  return a.metresPerUnit === b.metresPerUnit && !(await horizontalStep(a, b)).move;
}

async function transform(from: Crs, given: Units, to: Crs, wanted: Units): Promise<Transform> {
  const { move, warnings } = await horizontalStep(from, to);
  warnings.push(...verticalWarnings(from, to));
  // A file in the project's own system that says nothing of heights has them as the project does.
  const inherits =
    !move && !from.statesVerticalUnit && from.metresPerUnit === to.metresPerUnit && given === OWN;
  const fromVertical = (inherits ? to : from).metresPerVerticalUnit;
  const vertical = (fromVertical / given.vertical) * (wanted.vertical / to.metresPerVerticalUnit);
  if (!move) {
    const horizontal =
      (from.metresPerUnit / given.horizontal) * (wanted.horizontal / to.metresPerUnit);
    const apply = ({ x, y, z }: Vec3) => ({
      x: x * horizontal,
      y: y * horizontal,
      z: z * vertical,
    });
    const box = ({ minX, minY, minZ, maxX, maxY, maxZ }: Box3) =>
      boxAround([apply({ x: minX, y: minY, z: minZ }), apply({ x: maxX, y: maxY, z: maxZ })]);
    return { apply, box, scale: { horizontal, vertical }, warnings };
  }
  const apply = ({ x, y, z }: Vec3): Vec3 => {
    const moved = move({ x: x / given.horizontal, y: y / given.horizontal });
    if (!Number.isFinite(moved.x + moved.y)) {
      throw new WayleaveError(
        `(${x}, ${y}) cannot be converted from ${describeCrs(from)} to ${describeCrs(to)}. ` +
          'Check the CRS, and that the easting or longitude comes first.',
      );
    }
    return { x: moved.x * wanted.horizontal, y: moved.y * wanted.horizontal, z: z * vertical };
  };
  return { apply, box: (box) => imageOf(box, apply), warnings };
}

const unitsOf = (crs: Crs): Units => ({
  horizontal: crs.metresPerUnit,
  vertical: crs.metresPerVerticalUnit,
});

/** There is no `move` where the systems differ at most in their unit. */
async function horizontalStep(
  from: Crs,
  to: Crs,
): Promise<{ move?: (point: Vec2) => Vec2; warnings: string[] }> {
  const sameCode = from.horizontalCode !== undefined && from.horizontalCode === to.horizontalCode;
  if (
    sameCode ||
    ((from.projection ?? from.wkt) === (to.projection ?? to.wkt) && sameDatum(from.datum, to.datum))
  )
    return { warnings: [] };

  const { datumShift, projectorOf } = await import('./projector.ts');
  const [source, target] = [projectorOf(from), projectorOf(to)];
  const isUnnamed = [from, to].some(({ datum }) => !datum.code && !datum.toWgs84 && !datum.grid);
  const oneDatum =
    sameDatum(from.datum, to.datum) || (isUnnamed && Math.abs(source.radius - target.radius) < 1);
  const shift =
    !oneDatum && from.datum.toWgs84 && to.datum.toWgs84
      ? datumShift(from, to)
      : (point: Vec2) => point;
  const move = (point: Vec2) => target.fromDegrees(shift(source.toDegrees(point)));
  const warnings = oneDatum ? [] : datumWarnings(from, to);
  return from.kind === to.kind && movesNothing(move, from, to, source.anchor)
    ? { warnings }
    : { move, warnings };
}

/** Tries three points 20 km apart, which a change of origin, scale, method or datum would move. */
function movesNothing(move: (point: Vec2) => Vec2, from: Crs, to: Crs, anchor: Vec2): boolean {
  const metres = from.kind === 'projected' ? from.metresPerUnit : 111_000;
  const ratio = from.metresPerUnit / to.metresPerUnit;
  const step = 20_000 / metres;
  return [
    [0, 0],
    [step, 0],
    [-step, step],
  ].every(([east, north]) => {
    const point = { x: anchor.x + east!, y: anchor.y + north! };
    const moved = move(point);
    return planDistance({ x: moved.x / ratio, y: moved.y / ratio }, point) * metres < 0.0005;
  });
}

/** Edges bend, so the box is sampled, and padded by more than they can bend between samples. */
function imageOf(box: Box3, apply: (point: Vec3) => Vec3): Box3 {
  const rows = Array.from({ length: BOX_STEPS + 1 }, (_, j) =>
    Array.from({ length: BOX_STEPS + 1 }, (_, i) =>
      apply({
        x: box.minX + ((box.maxX - box.minX) * i) / BOX_STEPS,
        y: box.minY + ((box.maxY - box.minY) * j) / BOX_STEPS,
        z: i === 0 ? box.minZ : box.maxZ,
      }),
    ),
  );
  const bend = (a: Vec2, b: Vec2, c: Vec2) => Math.hypot(a.x + c.x - 2 * b.x, a.y + c.y - 2 * b.y);
  let most = 0;
  for (let i = 0; i <= BOX_STEPS; i++) {
    for (let j = 2; j <= BOX_STEPS; j++) {
      const along = bend(rows[i]![j - 2]!, rows[i]![j - 1]!, rows[i]![j]!);
      most = Math.max(most, along, bend(rows[j - 2]![i]!, rows[j - 1]![i]!, rows[j]![i]!));
    }
  }
  const image = boxAround(rows.flat());
  return { ...image, ...padInPlan(image, most + 1e-8) };
}
