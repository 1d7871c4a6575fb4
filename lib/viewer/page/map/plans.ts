import type { Box2, Vec2 } from '../../../geometry/space.ts';
import type { Plan } from '../../api.ts';

/** From a place to a row's geometry on the map. It is 0 inside an area. */
export function gapToPlan({ paths, isArea }: Plan, { x, y }: Vec2): number {
  let least = Infinity;
  for (const path of paths) {
    let isInside = false;
    for (let at = 0; at < path.length; at += 2) {
      const before = at > 0 ? at - 2 : isArea ? path.length - 2 : 0;
      const [ax, ay] = [path[before]! - x, path[before + 1]! - y];
      const [dx, dy] = [path[at]! - x - ax, path[at + 1]! - y - ay];
      const share = Math.max(0, Math.min(1, -(ax * dx + ay * dy) / (dx * dx + dy * dy) || 0));
      least = Math.min(least, (ax + share * dx) ** 2 + (ay + share * dy) ** 2);
      if (ay > 0 !== ay + dy > 0 && ax - (ay * dx) / dy > 0) isInside = !isInside;
    }
    if (isArea && isInside) return 0;
  }
  return Math.sqrt(least);
}

export function boxOfPaths(paths: readonly (readonly number[])[]): Box2 | undefined {
  const box = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (const path of paths) {
    for (let at = 0; at < path.length; at += 2) {
      box.minX = Math.min(box.minX, path[at]!);
      box.maxX = Math.max(box.maxX, path[at]!);
      box.minY = Math.min(box.minY, path[at + 1]!);
      box.maxY = Math.max(box.maxY, path[at + 1]!);
    }
  }
  return box.minX <= box.maxX ? box : undefined;
}
