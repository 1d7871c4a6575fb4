import type { Vec3 } from '../../geometry/space.ts';
import type { Colour } from '../scene/tree.ts';

/** What sent a pulse back. */
export interface Surface {
  classification: number;
  /** The intensity of a whole pulse's return, out of 65,535. */
  reflectance: number;
  colour: Colour;
}

export interface Echo extends Vec3 {
  surface: Surface;
  /** Scales the colour, for sun and shade. */
  light: number;
}

export const CLASS = { ground: 2, building: 6, road: 11, wire: 14, pole: 15 } as const;

/** Low, medium or high vegetation. */
export const vegetationClass = (aboveGround: number): number =>
  aboveGround < 0.5 ? 3 : aboveGround < 2 ? 4 : 5;
