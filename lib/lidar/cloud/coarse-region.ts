import { boxesMeet } from '../../geometry/boxes.ts';
import type { Box3, Region } from '../../geometry/space.ts';

/**
 * Holds the region, and nothing further from it than the tolerance. Space is cut into cubes that
 * are fixed to the project's axes, so tiling changes nothing. A cube with a corner in the region
 * is taken whole, which spares its points their tests.
 */
export function coarseRegion(region: Region, tolerance: number): Region {
  // A cube's diagonal is under twice its side. Larger cubes would only draw in more nodes.
  const side = Math.min(LARGEST_CUBE, 2 ** Math.floor(Math.log2(tolerance / 2)));
  const { minX, minY, maxX, maxY } = region.bounds;
  const isWorthwhile =
    side >= SMALLEST_CUBE && Math.max(maxX - minX, maxY - minY) / side < REACH - 4;
  return isWorthwhile ? new CoarseRegion(region, side) : region;
}

/** A smaller cube holds too few points to repay the tests of its corners. */
const SMALLEST_CUBE = 2;
const LARGEST_CUBE = 4;
/** Cubes are numbered in one float, which gives this many along each axis. */
const REACH = 2 ** 17;
const MOST_CUBES_JUDGED = 12;
const MOST_REMEMBERED = 2 ** 18;

const TAKEN = 1;
const MISSED = 2;
/** The region may clip the cube between its corners, so its points are tested one by one. */
const CLIPPED = 4;

class CoarseRegion implements Region {
  readonly bounds: Box3;
  readonly #exact: Region;
  readonly #side: number;
  readonly #origin: readonly [number, number];
  readonly #cubes = new Map<number, number>();
  readonly #corners = new Map<number, boolean>();

  constructor(exact: Region, side: number) {
    this.#exact = exact;
    this.#side = side;
    this.bounds = exact.bounds;
    this.#origin = [Math.floor(exact.bounds.minX / side), Math.floor(exact.bounds.minY / side)];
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
    const verdict = this.#verdictAt(this.#cubeOf(x), this.#cubeOf(y), this.#cubeOf(z));
    return verdict === CLIPPED ? this.#exact.contains(x, y, z) : verdict === TAKEN;
  }

  #inBounds(x: number, y: number, z: number): boolean {
    const { minX, minY, minZ, maxX, maxY, maxZ } = this.bounds;
    return x >= minX && x <= maxX && y >= minY && y <= maxY && z >= minZ && z <= maxZ;
  }

  /** The verdicts of the box's cubes, joined by `|`; 0 when it has too many. */
  #verdictsOver(box: Box3): number {
    const [west, east] = [this.#cubeOf(box.minX), this.#cubeOf(box.maxX)];
    const [south, north] = [this.#cubeOf(box.minY), this.#cubeOf(box.maxY)];
    const [bottom, top] = [this.#cubeOf(box.minZ), this.#cubeOf(box.maxZ)];
    if ((east - west + 1) * (north - south + 1) * (top - bottom + 1) > MOST_CUBES_JUDGED) return 0;
    let verdicts = 0;
    for (let i = west; i <= east; i++) {
      for (let j = south; j <= north; j++) {
        for (let k = bottom; k <= top; k++) verdicts |= this.#verdictAt(i, j, k);
      }
    }
    return verdicts;
  }

  #verdictAt(i: number, j: number, k: number): number {
    const key = this.#keyOf(i, j, k);
    let verdict = this.#cubes.get(key);
    if (verdict === undefined) {
      if (this.#cubes.size >= MOST_REMEMBERED)
        [this.#cubes, this.#corners].forEach((known) => known.clear());
      this.#cubes.set(key, (verdict = this.#judge(i, j, k)));
    }
    return verdict;
  }

  #judge(i: number, j: number, k: number): number {
    for (let corner = 0; corner < 8; corner++) {
      if (this.#holdsCorner(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2)))
        return TAKEN;
    }
    return this.#exact.meets(this.#boxOf(i, j, k, i, j, k)) ? CLIPPED : MISSED;
  }

  #holdsCorner(i: number, j: number, k: number): boolean {
    const key = this.#keyOf(i, j, k);
    let holds = this.#corners.get(key);
    if (holds === undefined) {
      holds = this.#exact.contains(i * this.#side, j * this.#side, k * this.#side);
      this.#corners.set(key, holds);
    }
    return holds;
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

  #keyOf(i: number, j: number, k: number): number {
    return (k * REACH + (j - this.#origin[1])) * REACH + (i - this.#origin[0]);
  }
}
