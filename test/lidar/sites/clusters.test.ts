import { expect, it } from 'vitest';
import { clustersOf } from '../../../lib/lidar/sites/clusters.ts';
import { plainClusters } from '../../support/grove.ts';
import { randomNumbers } from '../../support/plain-cables.ts';

const placesOf = (points) => ({
  x: Float64Array.from(points, ({ x }) => x),
  y: Float64Array.from(points, ({ y }) => y),
});

it('gives the clusters that comparing every pair does', () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = randomNumbers(seed);
    const [gap, west] = [10 ** random(-2, 1.5), random(-1e6, 1e6)];
    const side = gap * random(4, 25);
    const points = Array.from({ length: 250 }, (_, index) => ({
      index,
      x: west + random(0, side),
      y: random(-side / 2, side / 2),
    }));
    const expected = plainClusters(points, gap).map((cluster) =>
      cluster.map(({ index }) => index).sort((a, b) => a - b),
    );
    expect(clustersOf(placesOf(points), points.keys(), gap), `seed ${seed}`).toEqual(expected);
  }
});

it('joins places that are exactly the gap apart, and no further', () => {
  const points = [0.1, 0.4, 0.7, 1.001].map((x) => ({ x: 150_000 + x, y: 0 }));
  expect(clustersOf(placesOf(points), points.keys(), 0.3)).toEqual([[0, 1, 2], [3]]);
});
