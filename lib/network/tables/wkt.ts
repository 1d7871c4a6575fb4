import type { FeatureGeometry } from '../../geometry/features.ts';

export function isWkt(cell: unknown): boolean {
  return typeof cell === 'string' && HEAD.test(cell);
}

/** A geometry in well-known text. Null when it is empty, and undefined when it is malformed. */
export function readWkt(text: string): FeatureGeometry | null | undefined {
  const [head, name = '', dimensions = ''] = HEAD.exec(text) ?? [];
  const type = Object.keys(DEPTHS).find((known) => known.toUpperCase() === name.toUpperCase());
  if (!head || !type) return undefined;
  const body = text.slice(head.length);
  if (/^empty$/i.test(body)) return null;
  const kept = dimensions.toUpperCase() === 'M' ? 2 : 3;
  // With each position as a list, the brackets read as JSON.
  const json = body
    .replace(/[^(),]+/g, (position) => {
      const numbers = position.trim().split(/\s+/).slice(0, kept);
      return position.trim() && JSON.stringify(numbers.map(Number));
    })
    .replaceAll('(', '[')
    .replaceAll(')', ']');
  try {
    const lists = JSON.parse(json) as unknown[];
    if (depthOf(lists) !== DEPTHS[type] && type !== 'MultiPoint') return undefined;
    if (type === 'Point' && lists.length !== 1) return undefined;
    const points = () => (depthOf(lists) > 2 ? lists.flat() : lists);
    const coordinates = type === 'Point' ? lists[0] : type === 'MultiPoint' ? points() : lists;
    return { type, coordinates } as FeatureGeometry;
  } catch {
    return undefined;
  }
}

const HEAD = /^((?:multi)?(?:point|linestring|polygon))\s?(zm|z|m)?\s?(?=\(|empty)/i;

const DEPTHS: Record<string, number> = {
  Point: 2,
  MultiPoint: 2,
  LineString: 2,
  MultiLineString: 3,
  Polygon: 3,
  MultiPolygon: 4,
};

function depthOf(lists: unknown): number {
  let depth = 0;
  for (let inner = lists; Array.isArray(inner); inner = inner[0]) depth++;
  return depth;
}
