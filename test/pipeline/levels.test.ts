import { expect, test } from 'vitest';
import { EAST, grid, NORTH } from '../support/clouds.ts';
import { sceneOf } from '../support/scene.ts';

test('a span at the wrong level keeps a row, with an error, in every report on LiDAR', async () => {
  const near = 'get_points("near", Cables, 3m, "veg")';
  const scene = await sceneOf({
    poles: [50, 50, 0].map((ground_z, at) => ({
      id: `P${at + 1}`,
      x: EAST + 40 * at,
      y: NORTH,
      ground_z,
    })),
    spans: [1, 2].map((n) => ({ id: `S${n}`, pole1: `P${n}`, pole2: `P${n + 1}` })),
    wires: ['S1', 'S2'].map((span) => ({ span, offset: 0, height: 10, sag: 1 })),
    points: [
      ...grid([-5, -5, 85, 5], 1, () => ({ z: 50, classification: 2 })),
      { x: EAST + 70, y: NORTH, z: 59, classification: 5 },
    ],
    project: {
      reports: {
        all: { source: 'Spans', columns: { near } },
        hits: { source: 'Spans', where: `len(${near}) > 0`, columns: { near } },
        sites: { source: 'Spans[].sites', columns: { one: '1' } },
        plain: { source: 'Spans', columns: { length: 'length' } },
      },
      fields: { Spans: { sites: `cluster_points(${near}, 3m)` } },
    },
  });
  await scene.run();
  const failed = (report) => scene.rows(report).filter(({ _error }) => _error);
  for (const report of ['all', 'hits', 'sites']) {
    expect(failed(report)).toMatchObject([
      { id: 'S2', _error: expect.stringMatching(/^levels: Pole P3 has a ground_z of 0 m/) },
    ]);
  }
  expect(failed('plain')).toEqual([]);
});
