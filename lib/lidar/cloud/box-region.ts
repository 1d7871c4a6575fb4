import { boxesMeet } from '../../geometry/boxes.ts';
import type { Box2, Box3, Region } from '../../geometry/space.ts';

export function regionOfBox(bounds: Box3): Region {
  const { minX, minY, minZ, maxX, maxY, maxZ } = bounds;
  const contains = (x: number, y: number, z: number) =>
    x >= minX && x <= maxX && y >= minY && y <= maxY && z >= minZ && z <= maxZ;
  return {
    bounds,
    contains,
    meets: (box) => boxesMeet(bounds, box),
    encloses: (box) =>
      contains(box.minX, box.minY, box.minZ) && contains(box.maxX, box.maxY, box.maxZ),
  };
}

/** The box at every height. */
export function columnOver({ minX, minY, maxX, maxY }: Box2): Box3 {
  return { minX, minY, minZ: -Infinity, maxX, maxY, maxZ: Infinity };
}

export const EVERYWHERE = regionOfBox(
  columnOver({ minX: -Infinity, minY: -Infinity, maxX: Infinity, maxY: Infinity }),
);
