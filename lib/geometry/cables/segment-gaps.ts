import { clamp, gapToRange } from '../ranges.ts';
import type { Box3, Vec3 } from '../space.ts';

/** The exact distance between a box and the segment from `a` to `b`. */
export function segmentBoxGap(a: Vec3, b: Vec3, box: Box3): number {
  const [dx, dy, dz] = [b.x - a.x, b.y - a.y, b.z - a.z];
  // The squared gap's gradient rises along the segment, in a straight line between the shares at
  // which the segment passes a face. Its zero is bracketed by two of those.
  const gradient = (share: number) =>
    dx * excess(a.x + share * dx, box.minX, box.maxX) +
    dy * excess(a.y + share * dy, box.minY, box.maxY) +
    dz * excess(a.z + share * dz, box.minZ, box.maxZ);
  let low = 0;
  let high = 1;
  const narrow = (share: number) => {
    if (!(share > low && share < high)) return;
    if (gradient(share) < 0) low = share;
    else high = share;
  };
  narrow((box.minX - a.x) / dx);
  narrow((box.maxX - a.x) / dx);
  narrow((box.minY - a.y) / dy);
  narrow((box.maxY - a.y) / dy);
  narrow((box.minZ - a.z) / dz);
  narrow((box.maxZ - a.z) / dz);
  const [atLow, atHigh] = [gradient(low), gradient(high)];
  const share =
    atLow >= 0 ? low : atHigh <= 0 ? high : low + ((high - low) * atLow) / (atLow - atHigh);
  const x = gapToRange(a.x + share * dx, box.minX, box.maxX);
  const y = gapToRange(a.y + share * dy, box.minY, box.maxY);
  const z = gapToRange(a.z + share * dz, box.minZ, box.maxZ);
  return Math.sqrt(x * x + y * y + z * z);
}

const excess = (value: number, low: number, high: number) => value - clamp(value, low, high);
