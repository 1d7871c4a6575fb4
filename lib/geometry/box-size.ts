import type { Box3, Vec3 } from './space.ts';

export const centreOf = (box: Box3): Vec3 => ({
  x: (box.minX + box.maxX) / 2,
  y: (box.minY + box.maxY) / 2,
  z: (box.minZ + box.maxZ) / 2,
});

/** From a box's centre to its corners. */
export const radiusOf = (box: Box3): number =>
  Math.sqrt((box.maxX - box.minX) ** 2 + (box.maxY - box.minY) ** 2 + (box.maxZ - box.minZ) ** 2) /
  2;

/** Whether a box holds so few points that testing them costs less than an exact test of the box. */
export const isSmall = (box: Box3): boolean =>
  box.maxX - box.minX + (box.maxY - box.minY) + (box.maxZ - box.minZ) <= 16;
