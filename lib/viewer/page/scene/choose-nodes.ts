import { gapBetweenBoxes } from '../../../geometry/boxes.ts';
import type { Box3, Vec3 } from '../../../geometry/space.ts';
import type { NodeInfo } from '../../api.ts';

export interface Sight {
  eye: Vec3;
  /** The pixels that a metre fills, a metre from the eye. */
  pixelsPerMetre: number;
  sees(box: Box3): boolean;
}

/** COPC writers put about this many points along the side of a node. */
const POINTS_ALONG = 128;
/** A node adds nothing once its parent's points are this close on the screen. */
const CLOSE_ENOUGH = 1.5;

/**
 * The nodes to draw, the most needed first, within a budget of points. `gap` is about how many
 * pixels lie between points where the budget ran out.
 */
export function chooseNodes(roots: readonly NodeInfo[], sight: Sight, budget: number) {
  const { x, y, z } = sight.eye;
  const eye = { minX: x, minY: y, minZ: z, maxX: x, maxY: y, maxZ: z };
  const gapOf = ({ box, side }: NodeInfo) =>
    ((side / POINTS_ALONG) * sight.pixelsPerMetre) / (gapBetweenBoxes(eye, box) + side / 4);
  const open: { node: NodeInfo; gap: number }[] = [];
  const offer = (node: NodeInfo) => sight.sees(node.box) && open.push({ node, gap: gapOf(node) });
  roots.forEach(offer);

  const nodes: NodeInfo[] = [];
  let left = budget;
  while (open.length > 0) {
    const { node, gap } = open.sort((a, b) => a.gap - b.gap).pop()!;
    // One node is drawn however large, since some writers put a whole tile in one.
    if ((left -= node.points) < 0 && nodes.length > 0) return { nodes, gap: 2 * gap };
    if (node.points > 0) nodes.push(node);
    if (gap > CLOSE_ENOUGH) node.children.forEach(offer);
  }
  return { nodes, gap: CLOSE_ENOUGH };
}
