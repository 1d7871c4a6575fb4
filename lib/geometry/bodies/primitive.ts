import type { DrawnShape } from '../shape.ts';

/** One thing drawn in a file. Its positions are 3D. */
export interface Primitive {
  layer: string;
  shape: DrawnShape;
  /** What z is measured from. On the ground (2D), it is ignored; relative is 2.5D. */
  altitude: 'absolute' | 'relative' | 'ground';
  /** A face of a surface, as opposed to an outline that can be extruded. */
  isFace?: boolean;
  /** The file's own extrusion: walls of this height, or down to the ground. */
  walls?: number | 'to ground';
}

/** Something that has a place in space but is not read. Leaving it out could hide an obstacle. */
export interface Unread {
  layer: string;
  line: number;
  what: string;
}

export interface Drawing {
  primitives: Primitive[];
  unread: Unread[];
}
