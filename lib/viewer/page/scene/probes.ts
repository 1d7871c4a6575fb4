import { Vector3 } from 'three';
import type { Ray } from 'three';
import type { Vec2 } from '../../../geometry/space.ts';
import { POINT_TYPES } from '../../../lidar/point-types.ts';
import type { CloudNode } from './cloud-tile.ts';
import { pointLook } from './point-material.ts';

const SAMPLE_STEP = 23;
/** How far from the pointer a point may lie, in radians. */
const PICK_ANGLE = 0.008;
const NOISE = POINT_TYPES.indexOf('noise');

/** The drawn point under the pointer that is nearest the eye. */
export function pointOnRay(nodes: readonly CloudNode[], ray: Ray): Vector3 | undefined {
  let [best, least]: [Vector3 | undefined, number] = [undefined, Infinity];
  eachDrawn(nodes, 1, (point) => {
    const range = point.distanceToSquared(ray.origin);
    if (range >= least || ray.distanceSqToPoint(point) > range * PICK_ANGLE ** 2) return;
    [best, least] = [point.clone(), range];
  });
  return best;
}

/** The heights between which nearly all points near a place lie. */
export function heightsNear(nodes: readonly CloudNode[], { x, y }: Vec2, radius: number) {
  const heights: number[] = [];
  eachDrawn(nodes, SAMPLE_STEP, (point, kind) => {
    if (kind !== NOISE && Math.hypot(point.x - x, point.y - y) <= radius) heights.push(point.z);
  });
  if (heights.length === 0) return undefined;
  heights.sort((a, b) => a - b);
  const at = (share: number) => heights[Math.floor(share * heights.length)]!;
  return [Math.floor(at(0.01)), Math.floor(at(0.995)) + 1] as const;
}

function eachDrawn(
  nodes: readonly CloudNode[],
  step: number,
  visit: (point: Vector3, kind: number) => void,
): void {
  const point = new Vector3();
  for (const { batch } of nodes) {
    const positions = batch.geometry.getAttribute('position');
    const kinds = batch.geometry.getAttribute('kind').array;
    for (let at = 0; at < kinds.length; at += step) {
      if (pointLook.palette.value[kinds[at]!]!.w === 0) continue;
      visit(point.fromBufferAttribute(positions, at).add(batch.position), kinds[at]!);
    }
  }
}
