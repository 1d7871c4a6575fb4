import { describe, expect, it } from 'vitest';
import { grove, leaf } from '../../support/grove.ts';

/** So many points of a class beside P1, taken a second apart from a GPS time. */
const pass = (count, classification, time, y) =>
  Array.from({ length: count }, (_, i) => ({
    ...leaf(i / 10, y, 5, classification),
    gpsTime: time + i,
  }));

const scene = await grove({
  tiles: {
    north: [...pass(3, 2, 1000, 4), ...pass(5, 4, 1000, 4.5), ...pass(7, 5, 5000, 5)],
    south: [...pass(11, 2, 1002, -4), ...pass(13, 20, 9000, -5), ...pass(2, 99, 9000, -6)],
    drone: pass(17, 5, 20_000, 1),
  },
  project: {
    lidar: {
      north: { files: 'lidar/north*' },
      south: { files: 'lidar/south*', classes: { veg: [20] } },
      flight: { combines: ['north', 'south'] },
      drone: { files: 'lidar/drone*' },
    },
  },
});
const evaluate = (formula) => scene.evaluate(formula, 'Poles:P1');
const ALL = 'get_points("points", self, 10m)';

describe('partition_points', () => {
  it.each([
    ['by_constituent_dataset: true', 'p.dataset', 'drone 17, north 15, south 26'],
    ['by_dataset: true', 'p.dataset', 'drone 17, flight 41'],
    ['by_point_type: true', 'first_non_null(p.point_type, "-")', '- 2, ground 14, veg 42'],
    ['by_classification: true', 'p.classification', '2 14, 4 5, 5 24, 20 13, 99 2'],
    ['by_timestamp: 60', 'p.start_time', '1000 19, 5000 7, 9000 15, 20000 17'],
    [
      '{by_timestamp: 10s}',
      'p.start_time',
      '1000 16, 1010 3, 5000 7, 9000 12, 9010 3, 20000 10, 20010 7',
    ],
    [
      '{by_dataset: true, by_point_type: true, by_classification: false}',
      'p.label',
      'points (drone, veg) 17, points (flight, no type) 2, points (flight, ground) 14, points (flight, veg) 25',
    ],
  ])('splits with %s', async (keys, name, expected) => {
    const parts = await evaluate(
      `broadcast(p: partition_points(${ALL}, ${keys}), ${name} & " " & len(p))`,
    );
    expect(parts.join(', ')).toBe(expected);
  });

  it('gives parts that hold their own points, and no part of nothing', async () => {
    const parts = `partition_points(${ALL}, by_dataset: true, by_timestamp: 3)`;
    expect(await evaluate(`[len(combine_points(${parts})), sum(${parts}[].count)]`)).toEqual([
      58, 58,
    ]);
    expect(await evaluate('partition_points(get_points("", self, 0m), by_dataset: true)')).toEqual(
      [],
    );
  });

  it.each([
    ['', 'Give at least one key'],
    [', by_dataset: false', 'Give at least one key'],
    [', {by_datset: true}', /Unknown partition key "by_datset".*by_dataset/],
    [', {by_dataset: "yes"}', '"by_dataset" must be true or false'],
    [', by_timestamp: 0', '"by_timestamp" must be above 0'],
    [', by_timestamp: 5m', 'by_timestamp'],
  ])('refuses the keys "%s"', (keys, message) =>
    expect(evaluate(`partition_points(${ALL}${keys})`)).rejects.toThrow(message),
  );
});

describe('dataset:', () => {
  const BOX = 'point_to_volume(vec3(x, y, ground_z), 20m, 20m, 20m)';

  it.each([
    'get_points("", self, 10m, "veg", dataset: d)',
    'get_cable_sweep_points("", spans[].Cables, 12m, "veg", dataset: d)',
    `categorize_volume(${BOX}, "", "veg", dataset: d)`,
    `categorize_volume_coarse(6, ${BOX}, "", "veg", dataset: d)`,
  ])("narrows %s, under each dataset's own classes", async (selection) => {
    const counts = await evaluate(
      `broadcast(d: ["north", "south", "flight", "drone"], len(${selection}))`,
    );
    expect(counts).toEqual([12, 13, 25, 17]);
  });

  it('narrows lidar_coverage', async () => {
    const formula =
      '[lidar_coverage(self), lidar_coverage(self, "drone"), lidar_coverage(self, dataset: "flight")]';
    expect(await evaluate(formula)).toEqual([1, 1, 0]);
  });
});
