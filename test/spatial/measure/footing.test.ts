import { describe, expect, it } from 'vitest';
import { checkFooting } from '../../../lib/spatial/measure/footing.ts';
import { EAST, grid, NORTH } from '../../support/clouds.ts';
import { sceneOf } from '../../support/scene.ts';

/** Level ground at 50 m for 200 m, with a flat roof at 58 m and a tree from 55 m to 65 m. */
const points = [
  ...grid([-10, -10, 200, 10], 1, () => ({ z: 50, classification: 2 })),
  ...grid([56, -4, 64, 4], 1, () => ({ z: 58, classification: 6 })),
  ...[55, 60, 65].map((z) => ({ x: EAST + 81, y: NORTH, z, classification: 5 })),
];

const POLES = {
  right: [0, 51.5],
  unknown: [20, 0],
  feet: [40, 164.04],
  roof: [60, 58],
  tree: [80, 60],
  bare1: [120],
  bare2: [140],
  away: [400, 0],
};

const scene = await sceneOf({
  poles: Object.entries(POLES).map(([id, [x, ground_z = '']]) => ({
    id,
    x: EAST + x,
    y: NORTH,
    ground_z,
    height: 12,
  })),
  spans: [
    { id: 'S', pole1: 'right', pole2: 'unknown' },
    ...['hung', 'buried', 'flying'].map((id) => ({ id, pole1: 'bare1', pole2: 'bare2' })),
  ],
  wires: Object.entries({ hung: 61, buried: 11, flying: 200 }).map(([span, z2]) => ({
    span,
    offset: 0,
    z1: 61,
    z2,
    sag: 1,
  })),
  points,
});
const check = async (object) => checkFooting(await scene.evaluate('self', object));

describe('the levels of the network against the LiDAR', () => {
  it.each(['Poles:right', 'Poles:roof', 'Poles:bare1', 'Poles:away', 'Spans:hung'])(
    'pass for %s',
    (object) => expect(check(object)).resolves.toBeUndefined(),
  );

  it.each([
    ['Poles:unknown', /ground_z of 0 m, but the LiDAR's ground there is at 50 m/],
    ['Poles:feet', /ground_z of 164.04 m/],
    ['Poles:tree', /ground_z of 60 m/],
    ['Spans:S', /Pole unknown has/],
    ['StrainSections:S', /Pole unknown has/],
    ['Spans:buried', /pole bare2 at 11 m, which is under the ground/],
    ['Spans:flying', /pole bare2 at 200 m, which is over the pole's top/],
  ])('fail for %s', (object, message) => expect(check(object)).rejects.toThrow(message));
});
