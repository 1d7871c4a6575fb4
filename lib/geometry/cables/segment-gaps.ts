import { clamp, gapToRange } from '../ranges.ts';
import type { Box3, Vec3 } from '../space.ts';

/** The exact distance between a box and the segment from `a` to `b`. */
export function segmentBoxGap(a: Vec3, b: Vec3, box: Box3): number {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const dz = b.z - a.z;
  // The squared gap's gradient rises along the segment, in a straight line between the shares at
  // which the segment passes a face. Its zero is bracketed by two of those.
  crossings[0] = (box.minX - a.x) / dx;
  crossings[1] = (box.maxX - a.x) / dx;
  crossings[2] = (box.minY - a.y) / dy;
  crossings[3] = (box.maxY - a.y) / dy;
  crossings[4] = (box.minZ - a.z) / dz;
  crossings[5] = (box.maxZ - a.z) / dz;
  let low = 0;
  let high = 1;
  for (let face = 0; face < 6; face++) {
    const share = crossings[face]!;
    if (!(share > low && share < high)) continue;
    if (gradientAt(share, a, b, box) < 0) low = share;
    else high = share;
  }
  const atLow = gradientAt(low, a, b, box);
  const atHigh = gradientAt(high, a, b, box);
  const share =
    atLow >= 0 ? low : atHigh <= 0 ? high : low + ((high - low) * atLow) / (atLow - atHigh);
  const x = gapToRange(a.x + share * dx, box.minX, box.maxX);
  const y = gapToRange(a.y + share * dy, box.minY, box.maxY);
  const z = gapToRange(a.z + share * dz, box.minZ, box.maxZ);
  return Math.sqrt(x * x + y * y + z * z);
}

const crossings = new Float64Array(6);

function gradientAt(share: number, a: Vec3, b: Vec3, box: Box3): number {
  return (
    (b.x - a.x) * excess(a.x + share * (b.x - a.x), box.minX, box.maxX) +
    (b.y - a.y) * excess(a.y + share * (b.y - a.y), box.minY, box.maxY) +
    (b.z - a.z) * excess(a.z + share * (b.z - a.z), box.minZ, box.maxZ)
  );
}

const excess = (value: number, low: number, high: number) => value - clamp(value, low, high);
