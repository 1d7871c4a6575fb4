import { Box3 as Bounds, Vector3 } from 'three';
import type { Box3, Vec2, Vec3 } from '../../../geometry/space.ts';

export interface Pose {
  eye: Vector3;
  target: Vector3;
}

/** Degrees from the bottom of the picture to its top. */
export const FIELD_OF_VIEW = 40;
/** The share of the picture that the places fill. */
const FILL = 0.72;
/** Near enough to see a twig, and far enough to see what it is near. */
const LEAST_DISTANCE = 34;

export const cornersOf = ({ minX, minY, minZ, maxX, maxY, maxZ }: Box3): Vec3[] =>
  [minX, maxX].flatMap((x) => [minY, maxY].flatMap((y) => [minZ, maxZ].map((z) => ({ x, y, z }))));

/** From the target towards the eye: `turn` degrees round from behind a span, and `rise` up. */
export function outlook(along: Vec2, turn: number, rise: number): Vector3 {
  const heading = Math.atan2(-along.y, -along.x) + (turn * Math.PI) / 180;
  const slope = Math.tan((rise * Math.PI) / 180);
  return new Vector3(Math.cos(heading), Math.sin(heading), slope).normalize();
}

/** The nearest pose, from that direction, that has all the places in the picture. */
export function poseFor(places: readonly Vec3[], back: Vector3, aspect: number): Pose {
  const points = places.map(({ x, y, z }) => new Vector3(x, y, z));
  const target = new Bounds().setFromPoints(points).getCenter(new Vector3());
  const right = new Vector3(0, 0, 1).cross(back).normalize();
  const up = back.clone().cross(right);
  const slope = FILL * Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
  const distance = points.reduce((least, point) => {
    const offset = point.sub(target);
    const spread = Math.max(Math.abs(offset.dot(right)) / aspect, Math.abs(offset.dot(up)));
    return Math.max(least, offset.dot(back) + spread / slope);
  }, LEAST_DISTANCE);
  return { target, eye: target.clone().addScaledVector(back, distance) };
}
