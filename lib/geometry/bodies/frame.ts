import { WayleaveError } from '../../errors.ts';
import type { Vec3 } from '../space.ts';
import { add, cross, magnitude, scale } from '../vectors.ts';

/** Where a local system's axes and zero lie. */
export interface Frame {
  readonly x: Vec3;
  readonly y: Vec3;
  readonly z: Vec3;
  readonly origin: Vec3;
}

export const IDENTITY: Frame = {
  x: { x: 1, y: 0, z: 0 },
  y: { x: 0, y: 1, z: 0 },
  z: { x: 0, y: 0, z: 1 },
  origin: { x: 0, y: 0, z: 0 },
};

export const turnIn = (frame: Frame, { x, y, z }: Vec3): Vec3 =>
  add(add(scale(frame.x, x), scale(frame.y, y)), scale(frame.z, z));

export const placeIn = (frame: Frame, point: Vec3): Vec3 => add(turnIn(frame, point), frame.origin);

export const frameWithin = (outer: Frame, inner: Frame): Frame => ({
  x: turnIn(outer, inner.x),
  y: turnIn(outer, inner.y),
  z: turnIn(outer, inner.z),
  origin: placeIn(outer, inner.origin),
});

/** A lone x or y axis turns the others about the vertical, and a lone z axis turns y about x. */
export function completeFrame({ x, y, z, origin = IDENTITY.origin }: Partial<Frame>): Frame {
  if (x && !y && !z) y = unit(cross(IDENTITY.z, x), 'localX must not be vertical or zero');
  else if (y && !x && !z) x = unit(cross(y, IDENTITY.z), 'localY must not be vertical or zero');
  else if (z && !x && !y) y = unit(cross(z, IDENTITY.x), 'localZ must not be zero or lie along x');
  return { x: x ?? IDENTITY.x, y: y ?? IDENTITY.y, z: z ?? IDENTITY.z, origin };
}

function unit(vector: Vec3, rule: string): Vec3 {
  const length = magnitude(vector);
  if (length === 0) throw new WayleaveError(`${rule} when it is the only axis given.`);
  return scale(vector, 1 / length);
}
