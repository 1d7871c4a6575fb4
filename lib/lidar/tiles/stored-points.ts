/** A node's coordinates stay integers: half the memory, and most are never looked at. */
export interface StoredPoints {
  readonly x: Int32Array;
  readonly y: Int32Array;
  readonly z: Int32Array;
  readonly axes: { readonly x: Axis; readonly y: Axis; readonly z: Axis };
}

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
}
