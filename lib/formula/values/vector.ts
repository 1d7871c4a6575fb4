import { LENGTH, PLAIN, type Dimension } from '../units/dimension.ts';

interface Components {
  readonly x: number;
  readonly y: number;
  readonly z?: number;
}

/** Two or three components of one dimension, in SI units. */
export class Vector {
  readonly x: number;
  readonly y: number;
  /** 0 in a 2D vector. */
  readonly z: number;
  readonly size: 2 | 3;
  readonly dimension: Dimension;
  /** A position, as against an offset or a direction. */
  readonly absolute: boolean;

  constructor({ x, y, z }: Components, dimension: Dimension, absolute = false) {
    this.x = x;
    this.y = y;
    this.z = z ?? 0;
    this.size = z === undefined ? 2 : 3;
    this.dimension = dimension;
    this.absolute = absolute;
  }

  get components(): number[] {
    return this.size === 2 ? [this.x, this.y] : [this.x, this.y, this.z];
  }
}

/** A place, in metres on the project's axes. It is 2D when there is no `z`. */
export const position = (at: Components) => new Vector(at, LENGTH, true);
export const direction = (towards: Components) => new Vector(towards, PLAIN);

export const vectorOf = ([x, y, z]: readonly number[], dimension: Dimension, absolute = false) =>
  new Vector({ x: x!, y: y!, z }, dimension, absolute);
