import { WayleaveError } from '../../errors.ts';
import type { Crs } from '../../geometry/crs/crs.ts';
import type { Box2, Box3 } from '../../geometry/space.ts';
import type { TileSource } from '../source/tile-source.ts';

/** What the catalog keeps of a tile: plain JSON, from which any worker can read it. */
export type TileRef = ReadableTile | PlainTile | UnreadableTile;

interface TileIdentity extends TileSource {
  /** Differs whenever the points that the tile gives could. */
  id: string;
  dataset: string;
  /** What messages call the file. */
  name: string;
  /** In project metres. Absent when it is unknown, or the tile has no points. */
  box?: Box2;
  warnings: string[];
}

export interface ReadableTile extends TileIdentity {
  status: 'readable';
  pointCount: number;
  layout: TileLayout;
  transform: TileTransform;
  /** The class codes seen among points that are not withheld. */
  classes: number[];
  /** Whether `classes` comes from the coarse nodes alone. */
  sampled: boolean;
}

/** LAS or LAZ without an octree, to be converted by `ingest`. */
export interface PlainTile extends TileIdentity {
  status: 'plain';
}

export interface UnreadableTile extends TileIdentity {
  status: 'unreadable';
  /** A whole message, which names the file. */
  cause: string;
}

/** The facts of the header that reading needs, in the tile's own units. */
export interface TileLayout {
  format: number;
  recordLength: number;
  scale: readonly [number, number, number];
  offset: readonly [number, number, number];
  cube: Box3;
  /** No point lies outside it. */
  extent: Box2;
  rootPage: { start: number; end: number };
  /** The share of a chunk's bytes that position, class and flags are expected to take. */
  leadingShare: number;
}

/** From the tile's own coordinates to project metres. */
export type TileTransform =
  | { kind: 'scale'; horizontal: number; vertical: number }
  | { kind: 'reproject'; from: Crs; to: Crs };

/** How far, in metres, a point may lie outside its tile's box, since writers round the bounds. */
export const BOX_SLACK = 1;

export function corruptTile(tile: { name: string }, cause: string): WayleaveError {
  return new WayleaveError(
    `${tile.name}: the file is corrupt: ${cause}. Replace it with a good copy.`,
  );
}
