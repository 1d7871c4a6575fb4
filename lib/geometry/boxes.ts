import type { Box2, Box3, Vec2, Vec3 } from './space.ts';

// Boxes are written out key by key, in one order. A spread is tens of times slower, and gives
// objects of another layout, which slows every function that reads boxes.

export function boxAround(points: Iterable<Vec3>): Box3 {
  const box = emptyBox();
  for (const { x, y, z } of points) {
    box.minX = Math.min(box.minX, x);
    box.minY = Math.min(box.minY, y);
    box.minZ = Math.min(box.minZ, z);
    box.maxX = Math.max(box.maxX, x);
    box.maxY = Math.max(box.maxY, y);
    box.maxZ = Math.max(box.maxZ, z);
  }
  return box;
}

export function planBoxAround(points: readonly Vec2[]): Box2 {
  const { minX, minY, maxX, maxY } = boxAround(points.map(({ x, y }) => ({ x, y, z: 0 })));
  return { minX, minY, maxX, maxY };
}

export function unionOfBoxes(boxes: readonly Box3[]): Box3 {
  const all = emptyBox();
  for (const box of boxes) {
    all.minX = Math.min(all.minX, box.minX);
    all.minY = Math.min(all.minY, box.minY);
    all.minZ = Math.min(all.minZ, box.minZ);
    all.maxX = Math.max(all.maxX, box.maxX);
    all.maxY = Math.max(all.maxY, box.maxY);
    all.maxZ = Math.max(all.maxZ, box.maxZ);
  }
  return all;
}

export function unionInPlan(a: Box2, b: Box2): Box2 {
  return {
    minX: Math.min(a.minX, b.minX),
    minY: Math.min(a.minY, b.minY),
    maxX: Math.max(a.maxX, b.maxX),
    maxY: Math.max(a.maxY, b.maxY),
  };
}

export function padInPlan(box: Box2, by: number): Box2 {
  return { minX: box.minX - by, minY: box.minY - by, maxX: box.maxX + by, maxY: box.maxY + by };
}

export function padBox(box: Box3, by: number): Box3 {
  return {
    minX: box.minX - by,
    minY: box.minY - by,
    minZ: box.minZ - by,
    maxX: box.maxX + by,
    maxY: box.maxY + by,
    maxZ: box.maxZ + by,
  };
}

export function meetInPlan(a: Box2, b: Box2): boolean {
  return a.minX <= b.maxX && b.minX <= a.maxX && a.minY <= b.maxY && b.minY <= a.maxY;
}

export function boxesMeet(a: Box3, b: Box3): boolean {
  return meetInPlan(a, b) && a.minZ <= b.maxZ && b.minZ <= a.maxZ;
}

export function gapBetweenBoxes(a: Box3, b: Box3): number {
  const x = Math.max(0, a.minX - b.maxX, b.minX - a.maxX);
  const y = Math.max(0, a.minY - b.maxY, b.minY - a.maxY);
  const z = Math.max(0, a.minZ - b.maxZ, b.minZ - a.maxZ);
  return Math.sqrt(x * x + y * y + z * z);
}

export const centreInPlan = (box: Box2): Vec2 => ({
  x: (box.minX + box.maxX) / 2,
  y: (box.minY + box.maxY) / 2,
});

const emptyBox = () => ({
  minX: Infinity,
  minY: Infinity,
  minZ: Infinity,
  maxX: -Infinity,
  maxY: -Infinity,
  maxZ: -Infinity,
});
