import { createHash } from 'node:crypto';
import { mapInBatches } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import { unionInPlan } from '../../geometry/boxes.ts';
import type { Crs } from '../../geometry/crs/crs.ts';
import type { Box2 } from '../../geometry/space.ts';
import type { DatasetSettings } from '../datasets.ts';
import { declaredCrs } from '../las/declared-crs.ts';
import { type ByteSource, isCopc, type LasFile, openLas } from '../las/las-file.ts';
import { getterOf } from '../source/getter.ts';
import { shownLocation, type TileSource } from '../source/tile-source.ts';
import { sampleClasses } from './class-census.ts';
import { planOf, projectBox } from './placement.ts';
import { transformOfTile } from './tile-crs.ts';
import { extentOf, isRealBox, layoutOf } from './tile-layout.ts';
import { TileReader } from './tile-reader.ts';
import { corruptTile, type ReadableTile, type TileRef } from './tile-ref.ts';

export interface TileContext {
  dataset: string;
  settings: DatasetSettings;
  /** The project's. */
  crs: Crs;
  /** What messages call the file, when that is not its location. */
  name?: string;
  /** Counts the reads, and keeps the nodes for whoever else uses it. */
  reader?: TileReader;
}

/** A fault of the file is part of the answer. Only a fault that may pass is thrown. */
export async function describeTile(source: TileSource, context: TileContext): Promise<TileRef> {
  const { dataset, settings, crs, reader = new TileReader({ cacheBytes: 16 * 2 ** 20 }) } = context;
  const { location, version, size } = source;
  const name = context.name ?? shownLocation(location);
  const identity = { dataset, name, location, version, size };
  const base = { ...identity, id: digest(identity), warnings: [] };
  const bytes = { name, size, get: getterOf(source, reader.stats) };
  const choices = { dataset, fallback: settings.crs, project: crs };
  try {
    const file = await openLas(bytes);
    if (!isCopc(file)) return { ...base, status: 'plain' };
    const { transform, warnings } = await transformOfTile(file.vlrs, choices);
    const layout = await layoutOf(file, base);
    const { pointCount } = file.header;
    const unsampled = { pointCount, classes: [], sampled: true };
    const tile = identified({
      ...base,
      status: 'readable',
      warnings,
      layout,
      transform,
      ...unsampled,
    });
    return await survey(tile, settings, reader).catch(async (error: unknown) => {
      // The header's bounds may be all that is wrong. If not, measuring meets the fault again.
      if (!(error instanceof WayleaveError)) throw error;
      return survey(await withMeasuredExtent(tile, reader), settings, reader);
    });
  } catch (error) {
    if (!(error instanceof WayleaveError)) throw error;
    const cause = error.message.includes(name) ? error.message : `${name}: ${error.message}`;
    const box = await salvageBox(bytes, choices);
    return { ...base, status: 'unreadable', cause, ...(box && { box }) };
  }
}

/** Where a file's header says that it lies. Undefined when in any doubt. */
export function claimedBox(source: TileSource, context: TileContext): Promise<Box2 | undefined> {
  const { dataset, settings, crs, name = shownLocation(source.location) } = context;
  const bytes = { name, size: source.size, get: getterOf(source) };
  return salvageBox(bytes, { dataset, fallback: settings.crs, project: crs });
}

async function survey(
  tile: ReadableTile,
  settings: DatasetSettings,
  reader: TileReader,
): Promise<ReadableTile> {
  const octree = await reader.open(tile);
  if (octree.nodes.length === 0) return { ...tile, sampled: false };
  if (!octree.nodes.every(({ ownBox }) => isRealBox(ownBox))) {
    throw corruptTile(tile, 'it has nodes outside its bounds');
  }
  const census = await sampleClasses(octree, settings, reader);
  return {
    ...tile,
    ...census,
    box: await projectBox(tile.layout.extent, tile.transform),
    pointCount: octree.nodes.reduce((sum, { chunk }) => sum + chunk!.pointCount, 0),
    layout: { ...tile.layout, leadingShare: octree.leading.mean },
  };
}

async function withMeasuredExtent(tile: ReadableTile, reader: TileReader): Promise<ReadableTile> {
  const whole = planOf(tile.layout.cube);
  const { nodes } = await reader.open(
    identified({
      ...tile,
      layout: { ...tile.layout, extent: whole },
      transform: { kind: 'scale', horizontal: 1, vertical: 1 },
    }),
  );
  let extent: Box2 | undefined;
  for await (const { classes } of mapInBatches(nodes, 8, (node) => reader.points(node))) {
    for (const { box } of classes) extent = unionInPlan(extent ?? box, box);
  }
  return identified({ ...tile, layout: { ...tile.layout, extent: extent ?? whole } });
}

/** Where a broken file lies, so that only the rows there fail. Undefined when in any doubt. */
async function salvageBox(
  bytes: ByteSource,
  choices: Parameters<typeof transformOfTile>[1],
): Promise<Box2 | undefined> {
  try {
    const file = await openLas(bytes).catch(() => openWithoutTail(bytes));
    const extent = file && extentOf(file.header);
    if (!extent || !isRealBox(extent) || extent.minX === extent.maxX) return undefined;
    return await projectBox(extent, (await transformOfTile(file.vlrs, choices)).transform);
  } catch (error) {
    if (error instanceof WayleaveError) return undefined;
    throw error;
  }
}

const EVLR_COUNT_AT = 243;

/** Opens a file as if it had none of the records that follow its points. */
async function openWithoutTail(bytes: ByteSource): Promise<LasFile | undefined> {
  let lost = 0;
  const get = async (start: number, end: number) => {
    const read = await bytes.get(start, end);
    if (start === 0 && end >= EVLR_COUNT_AT + 4) {
      const view = new DataView(read.buffer, read.byteOffset);
      lost = view.getUint32(EVLR_COUNT_AT, true);
      view.setUint32(EVLR_COUNT_AT, 0, true);
    }
    return read;
  };
  const file = await openLas({ ...bytes, get });
  // One of those records is the hierarchy. Any other could have been the CRS.
  return lost <= 1 || (await declaredCrs(file.vlrs)) ? file : undefined;
}

function identified(tile: ReadableTile): ReadableTile {
  const { dataset, name, location, version, transform, layout } = tile;
  return { ...tile, id: digest([dataset, name, location, version, transform, layout.extent]) };
}

const digest = (data: unknown) =>
  createHash('sha256').update(JSON.stringify(data)).digest('base64url').slice(0, 22);
