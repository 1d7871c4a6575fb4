import type { Box3 } from '../../geometry/space.ts';

/** A node's coordinates stay integers: half the memory, and most are never looked at. */
export class StoredPoints {
  readonly length: number;
  readonly axes: Axes;
  readonly #words: Int32Array;

  /** `words` has four for each point: x, y, z and its place in the node's chunk. */
  constructor(words: Int32Array, axes: Axes) {
    this.length = words.length >> 2;
    this.axes = axes;
    this.#words = words;
  }

  x(index: number): number {
    return this.axes.x.metres(this.#words[4 * index]!);
  }

  y(index: number): number {
    return this.axes.y.metres(this.#words[4 * index + 1]!);
  }

  z(index: number): number {
    return this.axes.z.metres(this.#words[4 * index + 2]!);
  }

  /** There must be at least one index. */
  boxAround(indices: Int32Array): Box3 {
    const [minX, maxX] = this.#rangeOf(indices, 0, this.axes.x);
    const [minY, maxY] = this.#rangeOf(indices, 1, this.axes.y);
    const [minZ, maxZ] = this.#rangeOf(indices, 2, this.axes.z);
    return { minX, minY, minZ, maxX, maxY, maxZ };
  }

  placeInChunk(index: number): number {
    return this.#words[4 * index + 3]!;
  }

  #rangeOf(indices: Int32Array, word: number, axis: Axis): [number, number] {
    let least = this.#words[4 * indices[0]! + word]!;
    let most = least;
    for (let k = 1; k < indices.length; k++) {
      const stored = this.#words[4 * indices[k]! + word]!;
      if (stored < least) least = stored;
      if (stored > most) most = stored;
    }
    return [axis.metres(least), axis.metres(most)];
  }
}

export type Axes = Readonly<Record<'x' | 'y' | 'z', Axis>>;

/** Turns the stored integers of one coordinate into project metres. */
export class Axis {
  readonly step: number;
  private readonly micronsPerStep: number;
  private readonly originInMicrons: number;

  constructor(step: number, origin: number) {
    this.step = step;
    this.micronsPerStep = step * 1e6;
    this.originInMicrons = origin * 1e6 + 0.5;
  }

  /** Rounded to a micron, so that a point is the same number whatever its tile's offset. */
  metres(stored: number): number {
    return Math.floor(stored * this.micronsPerStep + this.originInMicrons) / 1e6;
  }

  /** Every stored value that gives `metres` or more is at least this. */
  storedBelow(metres: number): number {
    return (metres * 1e6 - this.originInMicrons - 2) / this.micronsPerStep;
  }

  storedAbove(metres: number): number {
    return (metres * 1e6 - this.originInMicrons + 2) / this.micronsPerStep;
  }
}
