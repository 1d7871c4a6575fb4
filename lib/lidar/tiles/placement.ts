import type { Box2, Box3 } from '../../geometry/space.ts';
import { transformInto, type Transform } from '../../geometry/crs/transform.ts';
import { OFFSET, viewOf } from '../las/point-format.ts';
import { type Axes, Axis } from './stored-points.ts';
import { BOX_SLACK, type TileLayout, type TileTransform } from './tile-ref.ts';

/** Puts a tile's boxes and points into project metres. */
export interface Placement {
  /** The slack round the tile's extent, in its own units. */
  slack: number;
  box(box: Box3): Box3;
  /** How to read the records' coordinates, which it may first rewrite. */
  axesOf(records: Uint8Array): Axes;
}

export async function placementOf(
  layout: TileLayout,
  transform: TileTransform,
): Promise<Placement> {
  if (transform.kind === 'scale') return scaled(layout, transform.horizontal, transform.vertical);
  const { from, to } = transform;
  const projection = await transformInto(to, from);
  return {
    slack: BOX_SLACK / (from.kind === 'geographic' ? METRES_IN_A_DEGREE : from.metresPerUnit),
    box: (box) => projection.box(box),
    axesOf: (records) => reproject(viewOf(records), layout, projection),
  };
}

/** A box in a tile's own units, in project metres. */
export async function projectBox(box: Box2, transform: TileTransform): Promise<Box2> {
  const flat = { ...box, minZ: 0, maxZ: 0 };
  if (transform.kind === 'scale') return planOf(scaleBox(flat, transform.horizontal, 1));
  return planOf((await transformInto(transform.to, transform.from)).box(flat));
}

export function planOf({ minX, minY, maxX, maxY }: Box2): Box2 {
  return { minX, minY, maxX, maxY };
}

const METRES_IN_A_DEGREE = 111_700;
/** Reprojected points are kept on this grid, in metres. It reaches 214 km from a node's first. */
const STEP = 1e-4;

function scaled({ scale, offset }: TileLayout, horizontal: number, vertical: number): Placement {
  const axes = {
    x: new Axis(scale[0] * horizontal, offset[0] * horizontal),
    y: new Axis(scale[1] * horizontal, offset[1] * horizontal),
    z: new Axis(scale[2] * vertical, offset[2] * vertical),
  };
  return {
    slack: BOX_SLACK / horizontal,
    box: (box) => scaleBox(box, horizontal, vertical),
    axesOf: () => axes,
  };
}

function scaleBox(box: Box3, horizontal: number, vertical: number): Box3 {
  return {
    minX: box.minX * horizontal,
    minY: box.minY * horizontal,
    minZ: box.minZ * vertical,
    maxX: box.maxX * horizontal,
    maxY: box.maxY * horizontal,
    maxZ: box.maxZ * vertical,
  };
}

function reproject(
  records: DataView,
  { scale, offset, recordLength }: TileLayout,
  projection: Transform,
): Axes {
  const placed = (at: number) =>
    projection.apply({
      x: records.getInt32(at + OFFSET.x, true) * scale[0] + offset[0],
      y: records.getInt32(at + OFFSET.y, true) * scale[1] + offset[1],
      z: records.getInt32(at + OFFSET.z, true) * scale[2] + offset[2],
    });
  // Whole metres, so that every node rounds to the same grid.
  const first = placed(0);
  const [originX, originY] = [Math.round(first.x), Math.round(first.y)];
  for (let at = 0; at < records.byteLength; at += recordLength) {
    const point = placed(at);
    records.setInt32(at + OFFSET.x, stepsIn(point.x - originX), true);
    records.setInt32(at + OFFSET.y, stepsIn(point.y - originY), true);
    records.setInt32(at + OFFSET.z, stepsIn(point.z), true);
  }
  return { x: new Axis(STEP, originX), y: new Axis(STEP, originY), z: new Axis(STEP, 0) };
}

/** Clamped, so that a stray point stays far away instead of wrapping round. */
const stepsIn = (metres: number) =>
  Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, Math.round(metres / STEP)));
