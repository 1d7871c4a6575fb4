import { viewOf } from '../las/point-format.ts';
import type { NodeKey } from './divider.ts';

/** A node's chunk. `start` counts from the first chunk. */
export interface NodeEntry {
  key: NodeKey;
  start: number;
  byteCount: number;
  pointCount: number;
}

const ENTRY_BYTES = 32;
const POINTS_TO_PAGE = -1;

/**
 * The pages of a COPC hierarchy, root page first, each `pageDepth` levels deep. Nodes must come
 * parents first with each branch together. `place` gives where chunks and pages start in the file.
 */
export function encodeHierarchy(
  nodes: readonly NodeEntry[],
  pageDepth: number,
  place: { chunks: number; pages: number },
): { bytes: Uint8Array; rootPageLength: number } {
  const pages = paginate(nodes.length > 0 ? nodes : [EMPTY_ROOT], pageDepth);
  let length = 0;
  for (const page of pages) {
    page.start = length;
    length += page.entries.length * ENTRY_BYTES;
  }
  const bytes = new Uint8Array(length);
  const view = viewOf(bytes);
  pages
    .flatMap((page) => page.entries)
    .forEach(({ node, below }, index) => {
      const at = index * ENTRY_BYTES;
      const start = below ? place.pages + below.start : place.chunks + node.start;
      node.key.forEach((part, axis) => view.setInt32(at + 4 * axis, part, true));
      view.setBigUint64(at + 16, BigInt(node.pointCount > 0 ? start : 0), true);
      view.setInt32(at + 24, below ? below.entries.length * ENTRY_BYTES : node.byteCount, true);
      view.setInt32(at + 28, below ? POINTS_TO_PAGE : node.pointCount, true);
    });
  return { bytes, rootPageLength: pages[0]!.entries.length * ENTRY_BYTES };
}

const EMPTY_ROOT: NodeEntry = { key: [0, 0, 0, 0], start: 0, byteCount: 0, pointCount: 0 };

interface Page {
  start: number;
  entries: { node: NodeEntry; below?: Page }[];
}

function paginate(nodes: readonly NodeEntry[], pageDepth: number): Page[] {
  const pages: Page[] = [];
  /** The page that is being filled at each tier. */
  const open: Page[] = [];
  for (const node of nodes) {
    const [depth] = node.key;
    const tier = Math.floor(depth / pageDepth);
    if (depth % pageDepth === 0) {
      const page = { start: 0, entries: [] };
      pages.push((open[tier] = page));
      open[tier - 1]?.entries.push({ node, below: page });
    }
    open[tier]!.entries.push({ node });
  }
  return pages;
}
