import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeChunk } from '../../../lib/lidar/laz/encode.ts';
import { decodeToTrees } from '../../../lib/lidar/laz/point-trees.ts';
import { randomNumbers } from '../../support/survey.ts';

const layout = { format: 6, recordLength: 30 };

function treesOf(points, steps = [1, 1, 1]) {
  const records = Buffer.alloc(30 * points.length);
  points.forEach(({ place, code, withheld }, at) => {
    place.forEach((value, axis) => records.writeInt32LE(value, 30 * at + 4 * axis));
    records.set([0x11, withheld ? 4 : 0, code], 30 * at + 14);
  });
  const [x, y, z] = steps.map((step) => ({ step }));
  const chunk = encodeChunk(records, layout);
  return decodeToTrees(chunk, layout, points.length, () => ({ x, y, z })).trees;
}

/** Walks a class's tree, checks every box against its points, and gives the leaves' points. */
function leavesOf({ points, branches }, branch) {
  const [minX, minY, minZ, first, maxX, maxY, maxZ, next] = branches.subarray(8 * branch);
  const end = 8 * next < branches.length ? branches[8 * next + 3] : points.length / 4;
  const own = Array.from({ length: end - first }, (_, at) => [
    ...points.subarray(4 * (first + at), 4 * (first + at + 1)),
  ]);
  const along = (pick) => [0, 1, 2].map((axis) => pick(...own.map((point) => point[axis])));
  expect([minX, minY, minZ, maxX, maxY, maxZ]).toEqual([...along(Math.min), ...along(Math.max)]);
  if (next === branch + 1) return [own];
  const children = [branch + 1, branches[8 * (branch + 1) + 7]];
  return children.flatMap((child) => leavesOf({ points, branches }, child));
}

const spread = fc.constantFrom(1, 3, 10_000, 2 ** 32);

test('every point that is not withheld lies once in the tree of its class, under tight boxes', () => {
  const shapes = fc.record({
    seed: fc.nat(),
    count: fc.constantFrom(1, 2, 33, 700, 2500),
    spreads: fc.tuple(spread, spread, spread),
    classes: fc.constantFrom(1, 3, 256),
    withheld: fc.constantFrom(0, 0.2, 1),
    steps: fc.constantFrom([1, 1, 1], [1e-7, 1e-7, 0.01]),
  });
  const property = fc.property(shapes, ({ seed, count, spreads, classes, withheld, steps }) => {
    const random = randomNumbers(seed);
    const points = Array.from({ length: count }, (_, at) => ({
      at,
      // The first two reach the ends of the range.
      place: spreads.map((width) => {
        const step = at < 2 ? at * (width - 1) : Math.floor(random() * width);
        return step - Math.floor(width / 2);
      }),
      code: 255 - Math.floor(random() * classes),
      withheld: random() < withheld,
    }));
    const trees = treesOf(points, steps);
    const found = trees.classes.flatMap(({ code, count, root }) => {
      const own = leavesOf(trees, root).flat();
      expect(own.length).toBe(count);
      return own.map(([x, y, z, at]) => ({ at, place: [x, y, z], code, withheld: false }));
    });
    expect(found.sort((a, b) => a.at - b.at)).toEqual(points.filter((point) => !point.withheld));
  });
  fc.assert(property, { seed: 10, numRuns: 60, endOnFailure: true });
});

test('the leaves of a sheet of ground are small, and hardly overlap', () => {
  const random = randomNumbers(1);
  const points = Array.from({ length: 5000 }, () => ({
    place: [30_000, 30_000, 100].map((width) => Math.floor(random() * width)),
    code: 2,
  }));
  const trees = treesOf(points);
  const leaves = leavesOf(trees, trees.classes[0].root);
  const width = (leaf, axis) =>
    Math.max(...leaf.map((point) => point[axis])) - Math.min(...leaf.map((point) => point[axis]));
  expect(Math.max(...leaves.map(({ length }) => length))).toBeLessThanOrEqual(32);
  const area = leaves.reduce((sum, leaf) => sum + width(leaf, 0) * width(leaf, 1), 0);
  expect(area).toBeLessThan(30_000 ** 2);
});
