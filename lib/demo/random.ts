/** Each part of a scene draws from its own stream, so that changing one leaves the rest alone. */
export const STREAM = {
  route: 1,
  line: 2,
  crossing: 3,
  hills: 4,
  woods: 5,
  meadow: 6,
  trees: 7,
  shrubs: 8,
  planting: 9,
  houses: 10,
  pulses: 11,
  structures: 12,
  poleError: 13,
} as const;

/** Quick numbers that depend on the whole numbers given, and on nothing else. */
export class Random {
  private state: number;

  constructor(...keys: number[]) {
    this.state = keys.reduce(mix, 0);
  }

  /** From 0 up to 1. */
  next(): number {
    this.state = (this.state + GOLDEN) | 0;
    return unit(scramble(this.state));
  }

  between(least: number, most: number): number {
    return least + (most - least) * this.next();
  }

  within(reach: number): number {
    return this.between(-reach, reach);
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  /** Close to a normal distribution of deviation 1: the sum of four random bytes. */
  normal(): number {
    const bits = this.next() * 2 ** 32;
    return (
      ((bits & 255) + ((bits >>> 8) & 255) + ((bits >>> 16) & 255) + (bits >>> 24) - 510) / 148
    );
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const ranked = items.map((item) => ({ item, rank: this.next() }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
  }
}

/** A smooth random surface from -1 to 1, with features about `size` across. */
export function smoothNoise(size: number, ...keys: number[]): (x: number, y: number) => number {
  const key = keys.reduce(mix, 0);
  // Nearly every call falls in the cell of the one before.
  let [column, row, a, b, c, d] = [NaN, NaN, 0, 0, 0, 0];
  const corner = (i: number, j: number) => 2 * unit(mix(mix(key, i), j)) - 1;
  return (x, y) => {
    // Turned, so that the lattice does not show along the axes.
    const u = (0.8 * x + 0.6 * y) / size;
    const v = (0.8 * y - 0.6 * x) / size;
    if (Math.floor(u) !== column || Math.floor(v) !== row) {
      [column, row] = [Math.floor(u), Math.floor(v)];
      [a, b] = [corner(column, row), corner(column + 1, row)];
      [c, d] = [corner(column, row + 1), corner(column + 1, row + 1)];
    }
    const across = ease(u - column);
    const near = a + (b - a) * across;
    return near + (c + (d - c) * across - near) * ease(v - row);
  };
}

const GOLDEN = 0x9e3779b9 | 0;

const ease = (share: number) => share * share * (3 - 2 * share);
const unit = (bits: number) => (bits >>> 0) / 2 ** 32;
const mix = (state: number, key: number) => scramble((scramble(state) + GOLDEN + key) | 0);

function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}
