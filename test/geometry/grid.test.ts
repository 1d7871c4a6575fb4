import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cellAt, cellBox, cellId, cellsCovering } from '../../lib/geometry/grid.ts';

it('puts a point in the one cell whose box holds it, on an edge too', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: -1e6, max: 1e6 }),
      fc.constantFrom(0.1, 30.48, 152.4, 500),
      fc.constantFrom(0, 1e-9, -1e-9, 0.05),
      (line, size, nudge) => {
        const x = line * size + nudge;
        const { minX, maxX } = cellBox(cellAt({ x, y: 0 }, size), size);
        return minX <= x && x < maxX;
      },
    ),
    { seed: 2, numRuns: 2000 },
  );
});

it('covers boxes with each cell once, in order', () => {
  const boxes = [
    { minX: 5, minY: 5, maxX: 10, maxY: 6 },
    { minX: -1, minY: -0, maxX: 3, maxY: 3 },
  ];
  expect(cellsCovering(boxes, 10).map(cellId)).toEqual(['-1_0', '0_0', '1_0']);
});

it('refuses a grid past the limit without making it', () => {
  expect(() => cellsCovering([{ minX: 0, minY: 0, maxX: 1e7, maxY: 1e7 }], 1)).toThrow(
    /1,000,000 cells/,
  );
});
