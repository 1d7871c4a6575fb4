import type { Selection } from '../cloud/selection.ts';
import type { Terrain } from '../cloud/terrain.ts';

export interface Positions {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly z: ArrayLike<number>;
}

/** Each point's height above the ground beneath it. NaN where there is no ground nearby. */
export async function heightsOf(terrain: Terrain, { x, y, z }: Positions): Promise<Float64Array> {
  return (await terrain.heightsAt(x, y)).map((ground, i) => z[i]! - ground);
}

/** A point with no ground near it stays, since it could be at any height. */
export function withinHeights(
  selection: Selection,
  terrain: Terrain,
  least: number,
  most: number,
): Selection {
  return selection.filter(async (points) =>
    Uint8Array.from(await heightsOf(terrain, points), (height) =>
      Number(!(height < least || height > most)),
    ),
  );
}
