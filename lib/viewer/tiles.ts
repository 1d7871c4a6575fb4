import { isAbsolute, resolve } from 'node:path';
import { mapConcurrently } from '../concurrency.ts';
import { centreInPlan } from '../geometry/boxes.ts';
import type { Box2 } from '../geometry/space.ts';
import { planDistance } from '../geometry/vectors.ts';
import { EVERYWHERE } from '../lidar/cloud/box-region.ts';
import { coveredAt } from '../lidar/cloud/footprint.ts';
import { columnsAt } from '../lidar/cloud/point-columns.ts';
import { membersOf, pointsIn } from '../lidar/cloud/point-set.ts';
import { POINT_TYPES, typeOfCode } from '../lidar/point-types.ts';
import { findSource } from '../lidar/source/getter.ts';
import type { Octree, OctreeNode } from '../lidar/tiles/octree.ts';
import type { TileRef } from '../lidar/tiles/tile-ref.ts';
import { blobKeys } from '../pipeline/keys.ts';
import { digest } from '../pipeline/stored.ts';
import type { NodeInfo, TileInfo } from './api.ts';
import { changedSince, noting } from './faults.ts';
import { HttpError } from './http/http-error.ts';
import { packPoints } from './point-packet.ts';
import type { ShownReport } from './shown-report.ts';

const TILES_DRAWN = 48;

/** The run's tiles in a box, or those nearest its middle, each checked against its file. */
export async function tilesIn({ open }: ShownReport, box: Box2, base: string): Promise<TileInfo[]> {
  const gap = (tile: TileRef) =>
    tile.box ? planDistance(centreInPlan(tile.box), centreInPlan(box)) : 0;
  const tiles = (await open.tiles.meeting(box)).sort((a, b) => gap(a) - gap(b));
  return mapConcurrently(tiles.slice(0, TILES_DRAWN), 16, async (tile) => {
    const { id, name, box } = tile;
    const problems = new Set<string>();
    const isReadable = await noting(problems, async () => {
      if (tile.status === 'unreadable') problems.add(tile.cause);
      else if ((await findSource(tile.location))?.version !== tile.version) {
        problems.add(changedSince(name));
      }
      return problems.size === 0;
    });
    const copyKey = blobKeys.converted + tile.location.split(/[\\/]/).slice(-2).join('/');
    const isCopy =
      /\/[\da-f]+\/[\da-f]+\.copc\.laz$/.test(copyKey) &&
      open.store.blobs.locate(copyKey) === tile.location;
    if (isReadable && isCopy && (await noting(new Set(), () => isOutdatedCopy(tile, base)))) {
      problems.add(`${name} has changed or gone since this run. These are the points that it saw.`);
    }
    return { id, name, box, isReadable: isReadable ?? false, problem: [...problems][0] };
  });
}

export async function nodesOf(shown: ShownReport, tile: string): Promise<NodeInfo> {
  const octree = await octreeOf(shown, tile);
  const { cube } = octree.tile.layout;
  const placed = octree.placement.box(cube);
  const describe = ({ name, key, chunk, box, children }: OctreeNode): NodeInfo => ({
    name,
    points: chunk?.pointCount ?? 0,
    box,
    side: (placed.maxX - placed.minX) / 2 ** key[0],
    children: children.map(describe),
  });
  return describe(octree.root);
}

/** What formulas see of a node: no point that is withheld, or that a newer survey hides. */
export async function pointsOf(
  shown: ShownReport,
  tile: string,
  name: string,
): Promise<Uint8Array> {
  const node = (await octreeOf(shown, tile)).nodes.find((one) => one.name === name);
  if (!node) throw new HttpError(404, `The tile has no node "${name}".`);
  const { cloud } = shown.scope().world;
  const { settings, hiddenBy } = cloud.surveys().find((one) => one.name === node.dataset)!;
  const points = await cloud.reader.points(node);
  const parts = [];
  for (const extent of points.classes) {
    const group = { node, points, extent };
    const sieve = await pointsIn(EVERYWHERE, [node]).sieve(group);
    const all = columnsAt(points.stored, membersOf(group, sieve), extent.code);
    const hidden = hiddenBy.length > 0 ? await coveredAt(cloud, all, hiddenBy) : undefined;
    const kept = (column: Float64Array) =>
      hidden ? column.filter((_, at) => !hidden[at]) : column;
    const kind = POINT_TYPES.indexOf(typeOfCode(extent.code, settings.classes) ?? 'unclassified');
    parts.push({ x: kept(all.x), y: kept(all.y), z: kept(all.z), kind });
  }
  return packPoints(parts);
}

/** Only a tile of the run's snapshot can be named, and only by its id. */
async function octreeOf(shown: ShownReport, id: string): Promise<Octree> {
  const tile = (await shown.tiles()).get(id);
  if (tile?.status !== 'readable') throw new HttpError(404, 'The run read no such tile.');
  return shown.scope().world.cloud.reader.open(tile);
}

/** The run read a COPC copy of a plain tile, which is named for the original's version. */
async function isOutdatedCopy({ name, location }: TileRef, base: string): Promise<boolean> {
  const original = /^\w+:\/\//.test(name)
    ? name
    : isAbsolute(base)
      ? resolve(base, name)
      : `${base.replace(/\/$/, '')}/${name}`;
  const source = await findSource(original);
  return !source || !location.includes(digest(source.version));
}
