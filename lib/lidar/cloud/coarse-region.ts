import { boxesMeet } from '../../geometry/boxes.ts';
import type { Box3, Region } from '../../geometry/space.ts';
import { LazyGrid } from './lazy-grid.ts';

/**
 * Holds the region, and nothing further from it than the tolerance. Space is cut into cubes that
 * are fixed to the project's axes, so tiling changes nothing. A cube with a corner in the region
 * is taken whole, which spares its points their tests.
 */
export function coarseRegion(region: Region, tolerance: number): Region {
  // A cube's diagonal is under twice its side. Larger cubes would only draw in more nodes.
  const side = Math.min(LARGEST_CUBE, 2 ** Math.floor(Math.log2(tolerance / 2)));
  return side >= SMALLEST_CUBE ? new CoarseRegion(region, side) : region;
}

/** A smaller cube holds too few points to repay the tests of its corners. */
const SMALLEST_CUBE = 2;
const LARGEST_CUBE = 4;
const MOST_CUBES_JUDGED = 48;

const TAKEN = 1;
const MISSED = 2;
/** The region may clip the cube between its corners, so its points are tested one by one. */
const CLIPPED = 4;
const INSIDE = 1;
const OUTSIDE = 2;

class CoarseRegion implements Region {
  readonly bounds: Box3;
  readonly #exact: Region;
  readonly #side: number;
  readonly #cubes = new LazyGrid((i, j, k) => this.#judge(i, j, k));
  readonly #corners = new LazyGrid((i, j, k) =>
    this.#exact.contains(i * this.#side, j * this.#side, k * this.#side) ? INSIDE : OUTSIDE,
  );

  constructor(exact: Region, side: number) {
    this.#exact = exact;
    this.#side = side;
    this.bounds = exact.bounds;
  }

  meets(box: Box3): boolean {
    if (!boxesMeet(this.bounds, box)) return false;
    const verdicts = this.#verdictsOver(box);
    return verdicts ? verdicts !== MISSED : this.#exact.meets(this.#cubesRound(box));
  }

  encloses(box: Box3): boolean {
    if (
      !this.#inBounds(box.minX, box.minY, box.minZ) ||
      !this.#inBounds(box.maxX, box.maxY, box.maxZ)
    )
      return false;
    const verdicts = this.#verdictsOver(box);
    return verdicts ? verdicts === TAKEN : (this.#exact.encloses?.(box) ?? false);
  }

  contains(x: number, y: number, z: number): boolean {
    if (!this.#inBounds(x, y, z)) return false;
    const verdict = this.#cubes.at(this.#cubeOf(x), this.#cubeOf(y), this.#cubeOf(z));
    return verdict === CLIPPED ? this.#exact.contains(x, y, z) : verdict === TAKEN;
  }

  #inBounds(x: number, y: number, z: number): boolean {
    const { minX, minY, minZ, maxX, maxY, maxZ } = this.bounds;
    return x >= minX && x <= maxX && y >= minY && y <= maxY && z >= minZ && z <= maxZ;
  }

  /** The verdicts of the box's cubes, joined by `|`; 0 when it has too many. */
  #verdictsOver(box: Box3): number {
    const west = this.#cubeOf(box.minX);
    const east = this.#cubeOf(box.maxX);
    const south = this.#cubeOf(box.minY);
    const north = this.#cubeOf(box.maxY);
    const bottom = this.#cubeOf(box.minZ);
    const top = this.#cubeOf(box.maxZ);
    if ((east - west + 1) * (north - south + 1) * (top - bottom + 1) > MOST_CUBES_JUDGED) return 0;
    let verdicts = 0;
    for (let i = west; i <= east; i++) {
      for (let j = south; j <= north; j++) {
        for (let k = bottom; k <= top; k++) verdicts |= this.#cubes.at(i, j, k);
      }
    }
    return verdicts;
  }

  #judge(i: number, j: number, k: number): number {
    for (let corner = 0; corner < 8; corner++) {
      if (this.#corners.at(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2)) === INSIDE)
        return TAKEN;
    }
    return this.#exact.meets(this.#boxOf(i, j, k, i, j, k)) ? CLIPPED : MISSED;
  }

  #cubesRound({ minX, minY, minZ, maxX, maxY, maxZ }: Box3): Box3 {
    const cube = (value: number) => this.#cubeOf(value);
    return this.#boxOf(cube(minX), cube(minY), cube(minZ), cube(maxX), cube(maxY), cube(maxZ));
  }

  #boxOf(
    west: number,
    south: number,
    bottom: number,
    east: number,
    north: number,
    top: number,
  ): Box3 {
    const side = this.#side;
    return {
      minX: west * side,
      minY: south * side,
      minZ: bottom * side,
      maxX: (east + 1) * side,
      maxY: (north + 1) * side,
      maxZ: (top + 1) * side,
    };
  }

  #cubeOf(coordinate: number): number {
    return Math.floor(coordinate / this.#side);
  }
}
