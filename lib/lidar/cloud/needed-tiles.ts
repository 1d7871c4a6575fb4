import { WayleaveError } from '../../errors.ts';
import { meetInPlan, padInPlan } from '../../geometry/boxes.ts';
import type { Box2, Region } from '../../geometry/space.ts';
import { BOX_SLACK, type ReadableTile, type TileRef } from '../tiles/tile-ref.ts';

/** A part of space, as far as finding its tiles goes. */
export type Reach = Pick<Region, 'bounds' | 'meets'>;

/** The box to ask the catalog for. */
export const searchBoxOf = ({ bounds }: Reach): Box2 => padInPlan(bounds, SEARCH_MARGIN);

/** The tiles to read. A bad tile that could hold points of the region is an error. */
export function neededTiles(tiles: readonly TileRef[], reach: Reach): ReadableTile[] {
  const inOrder = tiles.toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
  for (const tile of inOrder) {
    if (tile.status === 'readable') continue;
    const places = tile.box ? [tile.box] : placesLeftFor(tile, tiles, reach);
    if (!places.some((place) => meetsInPlan(reach, place))) continue;
    const cause =
      tile.status === 'plain'
        ? `${tile.name}: this is plain LAS or LAZ. Convert it with \`wayleave ingest\`.`
        : tile.cause;
    throw new WayleaveError(
      tile.box ? cause : `${cause} Its extent is unknown, so it could lie here.`,
    );
  }
  return inOrder.filter(
    (tile): tile is ReadableTile =>
      tile.status === 'readable' &&
      !!tile.box &&
      meetsInPlan(reach, padInPlan(tile.box, BOX_SLACK)),
  );
}

/** A gap of up to twice this between two tiles' boxes is a seam, and not a missing tile. */
const SEAM = 1;
const SEARCH_MARGIN = Math.max(BOX_SLACK, 2 * SEAM);
/** Regions need not cope with endless boxes. */
const ANY_HEIGHT = 1e5;

/** A tile of unknown extent is taken to lie wherever the rest of its dataset does not. */
function placesLeftFor({ dataset }: TileRef, tiles: readonly TileRef[], reach: Reach): Box2[] {
  let places = [padInPlan(reach.bounds, SEAM)];
  for (const { box } of tiles.filter((tile) => tile.dataset === dataset)) {
    if (box) places = places.flatMap((place) => without(place, padInPlan(box, SEAM)));
  }
  return places.map((place) => padInPlan(place, SEAM));
}

function without(box: Box2, hole: Box2): Box2[] {
  if (!meetInPlan(box, hole)) return [box];
  const strip = {
    ...box,
    minX: Math.max(box.minX, hole.minX),
    maxX: Math.min(box.maxX, hole.maxX),
  };
  return [
    { ...box, maxX: hole.minX },
    { ...box, minX: hole.maxX },
    { ...strip, maxY: hole.minY },
    { ...strip, minY: hole.maxY },
  ].filter(({ minX, minY, maxX, maxY }) => minX < maxX && minY < maxY);
}

function meetsInPlan(reach: Reach, { minX, minY, maxX, maxY }: Box2): boolean {
  const column = { minX, minY, minZ: -ANY_HEIGHT, maxX, maxY, maxZ: ANY_HEIGHT };
  return meetInPlan(reach.bounds, column) && reach.meets(column);
}
