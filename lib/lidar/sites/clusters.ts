import type { Places } from '../cloud/footprint.ts';

/**
 * Groups the places at `indices`: two are together when a chain of steps, none longer than `gap`,
 * joins them. Groups and their members keep the order of `indices`.
 */
export function clustersOf(places: Places, indices: Iterable<number>, gap: number): number[][] {
  const { x, y } = places;
  // Any two places in a square this small are within the gap, and any within the gap are at most
  // two squares apart.
  const side = gap / 1.5;
  const columns = new Map<number, Map<number, Square>>();
  const homes: [index: number, square: Square][] = [];
  for (const i of indices) {
    const [east, north] = [Math.floor(x[i]! / side), Math.floor(y[i]! / side)];
    const column = columns.get(east) ?? columns.set(east, new Map()).get(east)!;
    const square = column.get(north) ?? column.set(north, new Square()).get(north)!;
    square.add(i, x[i]!, y[i]!);
    homes.push([i, square]);
  }

  // Near squares first: by the time far ones are compared, most are joined already.
  for (const [right, up] of STEPS) {
    for (const [east, column] of columns) {
      for (const [north, square] of column) {
        const other = columns.get(east + right)?.get(north + up);
        if (!other || other.root() === square.root()) continue;
        if (touch(places, square, other, gap + ROUNDING)) other.root().parent = square.root();
      }
    }
  }

  const groups = new Map<Square, number[]>();
  for (const [i, square] of homes) {
    if (!groups.get(square.root())?.push(i)) groups.set(square.root(), [i]);
  }
  return [...groups.values()];
}

const ROUNDING = 1e-7;

/** To half of the squares within two of one, nearest first. The other half step back to it. */
const STEPS = [0, 1, 2]
  .flatMap((right) => [-2, -1, 0, 1, 2].map((up) => [right, up] as const))
  .filter(([right, up]) => right > 0 || up > 0)
  .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));

class Square {
  readonly members: number[] = [];
  parent: Square = this;
  #minX = Infinity;
  #minY = Infinity;
  #maxX = -Infinity;
  #maxY = -Infinity;

  add(index: number, x: number, y: number): void {
    this.members.push(index);
    this.#minX = Math.min(this.#minX, x);
    this.#minY = Math.min(this.#minY, y);
    this.#maxX = Math.max(this.#maxX, x);
    this.#maxY = Math.max(this.#maxY, y);
  }

  root(): Square {
    let root = this.parent;
    while (root.parent !== root) root = root.parent = root.parent.parent;
    return (this.parent = root);
  }

  /** False only when no member is within `gap` of the place. */
  mayReach(x: number, y: number, gap: number): boolean {
    const dx = Math.max(0, this.#minX - x, x - this.#maxX);
    const dy = Math.max(0, this.#minY - y, y - this.#maxY);
    return dx * dx + dy * dy <= gap * gap;
  }
}

function touch({ x, y }: Places, a: Square, b: Square, gap: number): boolean {
  const facing = (from: Square, to: Square) =>
    from.members.filter((i) => to.mayReach(x[i]!, y[i]!, gap));
  const others = facing(b, a);
  return facing(a, b).some((i) =>
    others.some((j) => (x[i]! - x[j]!) ** 2 + (y[i]! - y[j]!) ** 2 <= gap * gap),
  );
}
