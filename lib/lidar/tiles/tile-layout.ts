import { messageOf } from '../../errors.ts';
import type { Box2 } from '../../geometry/space.ts';
import type { LasHeader } from '../las/header.ts';
import type { LasFile } from '../las/las-file.ts';
import { standardLength } from '../las/point-format.ts';
import { findVlr } from '../las/vlrs.ts';
import { corruptTile, type TileLayout } from './tile-ref.ts';

/** What the header of a COPC file says, once it has been checked. */
export async function layoutOf(
  { header, vlrs }: LasFile,
  tile: { name: string },
): Promise<TileLayout> {
  const { format, recordLength, scale, offset } = header;
  if (format < 6 || format > 8 || recordLength < standardLength(format)) {
    throw corruptTile(tile, `COPC cannot hold point format ${format} in ${recordLength} bytes`);
  }
  const { Info } = await import('copc/lib/copc/info.js');
  let info;
  try {
    info = Info.parse(findVlr(vlrs, 'copc', 1)?.data ?? new Uint8Array());
  } catch (error) {
    throw corruptTile(tile, `its COPC record cannot be read (${messageOf(error)})`);
  }
  const [minX, minY, minZ, maxX, maxY, maxZ] = info.cube;
  const isFinite = [...info.cube, ...scale, ...offset].every(Number.isFinite);
  if (!isFinite || maxX < minX || scale.some((step) => step <= 0)) {
    throw corruptTile(tile, 'its scale, offset or octree size is not a usable number');
  }
  const { pageOffset, pageLength } = info.rootHierarchyPage;
  const claimed = extentOf(header);
  return {
    format,
    recordLength,
    scale,
    offset,
    cube: { minX, minY, minZ, maxX, maxY, maxZ },
    extent: {
      minX: Math.max(minX, claimed.minX),
      minY: Math.max(minY, claimed.minY),
      maxX: Math.min(maxX, claimed.maxX),
      maxY: Math.min(maxY, claimed.maxY),
    },
    rootPage: { start: pageOffset, end: pageOffset + pageLength },
    leadingShare: 0,
  };
}

export function extentOf({ min, max }: LasHeader): Box2 {
  return { minX: min[0], minY: min[1], maxX: max[0], maxY: max[1] };
}

/** False too of a box with a side that is not a number. */
export const isRealBox = ({ minX, minY, maxX, maxY }: Box2): boolean =>
  minX <= maxX && minY <= maxY && Number.isFinite(maxX - minX + maxY - minY);
