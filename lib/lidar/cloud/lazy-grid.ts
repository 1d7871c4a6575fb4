/** A byte other than 0 for each whole-numbered place in space, computed at first use. */
export class LazyGrid {
  readonly #compute: (i: number, j: number, k: number) => number;
  /** Bricks of 16 places a side, each in the slot that its position picks. */
  readonly #slots: (Brick | undefined)[] = new Array<undefined>(1024).fill(undefined);

  constructor(compute: (i: number, j: number, k: number) => number) {
    this.#compute = compute;
  }

  at(i: number, j: number, k: number): number {
    const x = i >> 4;
    const y = j >> 4;
    const z = k >> 4;
    const slot = (x & 15) | ((y & 15) << 4) | ((z & 3) << 8);
    let brick = this.#slots[slot];
    if (!brick || brick.x !== x || brick.y !== y || brick.z !== z) {
      brick = this.#slots[slot] = { x, y, z, bytes: new Uint8Array(4096) };
    }
    return (brick.bytes[(i & 15) | ((j & 15) << 4) | ((k & 15) << 8)] ||= this.#compute(i, j, k));
  }
}

interface Brick {
  x: number;
  y: number;
  z: number;
  bytes: Uint8Array;
}
