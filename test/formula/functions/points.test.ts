import { beforeAll, expect, it } from 'vitest';
import { toJson } from '../../../lib/formula/values/json.ts';
import { streetOf } from '../street.ts';

let street;
beforeAll(async () => void (street = await streetOf()));

// The nearer tree's 10 points, and the 9 points of the ground's grid that are within 3 m of the pole.
const tree = 'get_points("tree", pole1, 6m, "veg")';
const foot = 'get_points("foot", pole1, 3m)';
const both = `combine_points([${tree}, ${foot}, ${tree}])`;
// It reaches down to 7.5 m at the tree in mid-span, and to 8.14 m at the other.
const box = 'make_rectangular_volume(Cables, 4m, 2.5m, 0, 1)';

it.each([
  [`len(combine_points([${tree}, ${foot}, ${tree}]))`, 19],
  [`[len(intersect_points(${both}, ${foot})), len(intersect_points(${tree}, ${foot}))]`, [9, 0]],
  [`[len(exclude_points(${both}, ${foot})), len(exclude_points(${foot}, ${both}))]`, [10, 0]],
  [
    `sort_array(broadcast(part: partition_points(${both}, by_point_type: true), len(part)))`,
    [9, 10],
  ],
  [
    `[get_highest_point(${both}).z / 1m, get_highest_point(get_points("a", pole1, 1m, "veg"))]`,
    [10, null],
  ],
  [
    `[len(categorize_volume(${box}, "a", "veg")), len(categorize_volume_coarse(12, ${box}, "a", "veg"))]`,
    [5, 5],
  ],
  // The two highest points in mid-span are 2.16 m and 2.61 m from the swept solid; the next, 2.80 m.
  ['len(get_cable_sweep_points("a", Cables, 2.7m, "veg"))', 2],
  [
    '[get_terrain_height(pole1) / 1m, get_terrain_height(pole1.location + vec2(0m, 50m))]',
    [0, null],
  ],
  ['[lidar_coverage(self), lidar_coverage(pole1.location + vec2(0m, 50m))]', [1, 0]],
])('%s', async (formula, expected) => {
  expect(toJson(await street.evaluate(formula, 'Spans:S1'))).toEqual(expected);
});
