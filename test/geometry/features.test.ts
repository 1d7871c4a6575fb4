import { expect, it } from 'vitest';
import { catenaryWithSag } from '../../lib/geometry/cables/catenary.ts';
import { featureGeometryOf, shapesOfFeature } from '../../lib/geometry/features.ts';

const point = { type: 'Point', coordinates: [1, 2] };
const line = {
  type: 'LineString',
  coordinates: [
    [0, 0, 1],
    [3, 4, 5],
  ],
};
const ring = [
  [0, 0],
  [4, 0],
  [0, 4],
  [0, 0],
];

it.each([
  point,
  line,
  { type: 'MultiPolygon', coordinates: [[ring], [ring]] },
  { type: 'GeometryCollection', geometries: [point, line] },
])('keeps a $type through shapes and back', (geometry) => {
  expect(featureGeometryOf(shapesOfFeature(geometry))).toEqual(geometry);
});

it('gives 2D positions a height on request, and nothing for no shapes', () => {
  expect(featureGeometryOf(shapesOfFeature(point), 0).coordinates).toEqual([1, 2, 0]);
  expect(featureGeometryOf([])).toBeNull();
});

it('writes a catenary as a line that reaches its lowest point', () => {
  const catenary = catenaryWithSag(
    { from: { x: 0, y: 0 }, to: { x: 100, y: 0 }, offset1: 0, offset2: 0, z1: 10, z2: 10 },
    3,
  );
  const heights = featureGeometryOf([{ kind: 'catenary', catenary }]).coordinates.map(
    ([, , z]) => z,
  );
  expect(Math.abs(Math.min(...heights) - 7)).toBeLessThan(0.01);
});
