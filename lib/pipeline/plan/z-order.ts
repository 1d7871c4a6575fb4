import type { Vec2 } from '../../geometry/space.ts';

/** Sorts along a Z curve over squares of the given size. Items in one square keep their order. */
export function zOrder<Item>(
  items: readonly Item[],
  at: (item: Item) => Vec2,
  size: number,
): Item[] {
  const square = (value: number) => (Math.floor(value / size) + 2 ** 30) >>> 0;
  return items
    .map((item) => ({ item, x: square(at(item).x), y: square(at(item).y) }))
    .sort((a, b) => (Math.clz32(a.x ^ b.x) < Math.clz32(a.y ^ b.y) ? a.x - b.x : a.y - b.y))
    .map(({ item }) => item);
}
