import { expect, test } from 'vitest';
import { CoverageMap } from '../../../lib/lidar/cloud/coverage-map.ts';
import { catalogOf, EAST, NORTH, woodland, writeTiles } from '../../support/clouds.ts';
import { randomNumbers } from '../../support/plain-cables.ts';
import { scratchFolder } from '../../support/scratch.ts';

test.each([150, 4000])(
  'a coverage map of %i points agrees with measuring to each',
  async (count) => {
    const points = woodland(count, 60);
    const files = await writeTiles(scratchFolder(), points, { tileSize: 25 });
    const map = new CoverageMap((await catalogOf({ a: { files } })).open(), ['a']);
    const random = randomNumbers(count);
    const [x, y] = [EAST, NORTH].map((start) =>
      new Float64Array(2000).map(() => start + random(-8, 68)),
    );
    const isNear = (point, i) => (point.x - x[i]) ** 2 + (point.y - y[i]) ** 2 <= 2.5 ** 2;
    const expected = [...x.keys()].map(
      (i) => +points.some((point) => !point.withheld && isNear(point, i)),
    );
    expect([...(await map.at({ x, y }))]).toEqual(expected);
    expect(new Set(expected).size).toBe(2);
  },
);
