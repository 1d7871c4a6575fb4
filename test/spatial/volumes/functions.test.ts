import { describe, expect, it } from 'vitest';
import { verticesOf } from '../../../lib/geometry/shape.ts';
import { volumeFunctions } from '../../../lib/spatial/volumes/functions.ts';
import { volumeOf } from '../../../lib/spatial/volumes/volume-value.ts';
import { EAST, NORTH } from '../../support/clouds.ts';
import { at, hillside } from '../../support/hillside.ts';

const evaluate = await hillside();

/** Checks that the volume ends within 2 cm of each place, going from there in the given direction. */
async function expectEdges(formula, edges, on = 'Spans') {
  const volume = volumeOf(await evaluate(formula, on), 'volume');
  for (const [[x, y, z], outward] of edges) {
    const sign = outward[0] === '-' ? -1 : 1;
    const holds = (by) => {
      const step = (axis) => (outward[1] === axis ? sign * by : 0);
      return volume.contains(EAST + x + step('x'), NORTH + y + step('y'), z + step('z'));
    };
    expect([holds(-0.02), holds(0.02)], `${outward} at ${x}, ${y}, ${z}`).toEqual([true, false]);
  }
}

const lowestOf = (mesh) => Math.min(...verticesOf(mesh).map(({ z }) => z));
const distanceTo = async (volume, place) =>
  (await evaluate(`measure_distance(${volume}, geo_point(${place})).distance`)).value;

// At mid-span the cables lie from 57 m (hot) to 58.586 m (blown), and up to 2.414 m to each side.
const [SWUNG, BLOWN_Z] = [1 + Math.SQRT2, 60 - Math.SQRT2];

describe('volumes from cables', () => {
  it('make_rectangular_volume pads the cables of every environment', () =>
    expectEdges('make_rectangular_volume(Environments[].Cables, 5m, 2m, 0, 1)', [
      [[50, SWUNG + 5, 58], '+y'],
      [[50, -SWUNG - 5, 58], '-y'],
      [[50, 0, 55], '-z'],
      [[50, 0, BLOWN_Z + 2], '+z'],
      [[0, 0, 60], '-x'],
      [[100, 0, 60], '+x'],
    ]));

  it('start and end are shares of the span, and may be named or left out', () =>
    expectEdges('make_rectangular_volume(Cables, height: 3m, width: 10ft, end: 0.25)', [
      [[0, 0, 60], '-x'],
      [[25, 0, 59], '+x'],
      [[10, 4.048, 60], '+y'],
    ]));

  it('make_clear_to_sky_volume starts at the lowest cable', () =>
    expectEdges('make_clear_to_sky_volume(Environments[].Cables, 5m, 10m)', [
      [[50, 6, 57], '-z'],
      [[50, 6, BLOWN_Z + 10], '+z'],
      [[50, SWUNG + 5, 65], '+y'],
    ]));

  it('make_canopy_volume reaches from the lowest cable to under the valley', async () => {
    const canopy = 'make_canopy_volume(Environments[].Cables, width: 5m, height: 0m)';
    await expectEdges(canopy, [
      [[50, 0, 57], '+z'],
      [[50, SWUNG + 5, 39], '+y'],
    ]);
    expect(lowestOf(await (await evaluate(canopy)).mesh())).toBeCloseTo(39, 2);
    expect(await distanceTo(canopy, at(103, 0, 41))).toBeCloseTo(3, 3);
  });

  it('a canopy is at least as deep as its distance, alone or combined', async () => {
    const canopy = 'make_canopy_volume(Cables, hOff: 1m, vOff: 3m, distance: 40m)';
    for (const formula of [canopy, `combine_volume(${canopy}, make_wedges(Cables, 9deg, 1m))`]) {
      expect(lowestOf(await (await evaluate(formula)).mesh())).toBeCloseTo(58 - 3 - 40, 2);
    }
  });

  it('a canopy with no ground under it is still deep', async () => {
    const beyond = await evaluate('make_canopy_volume(slice_catenaries(Cables, 2, 3), 1m, 0m)');
    const [top] = await evaluate('slice_catenaries(Cables, 2, 3)');
    expect(lowestOf(await beyond.mesh())).toBeCloseTo(top.catenary.start.z - 100, 2);
  });

  it('make_fall_in_risk_volume stands a trough on each cable', () =>
    expectEdges(
      'make_fall_in_risk_volume(Environments[].Cables, offset: 2m, angle: 45deg, distance: 10m)',
      [
        [[50, 2.5, 57], '-z'],
        [[50, 0, BLOWN_Z + 10 * Math.SQRT1_2], '+z'],
        [[50, 1 + 2 + 4, 57 + 4], '+y'],
      ],
    ));

  it('make_wedges gives a wedge under the chord of each cable', async () => {
    const wedges = 'make_wedges(Environments[].Cables, unit_value(75, "degrees"), 4m)';
    expect(await evaluate(`len(${wedges})`)).toBe(8);
    await expectEdges(wedges, [
      [[50, 1, 60], '+z'],
      [[50, 0, 56], '-z'],
      [[50, 1 + 3 * Math.tan((37.5 * Math.PI) / 180), 57], '+y'],
    ]);
  });

  it('wedge is the same function, and can open upward', () =>
    expectEdges('wedge(Cables[0], 90deg, 4m, downward: false)', [
      [[50, 1, 60], '-z'],
      [[50, 4, 63], '+y'],
    ]));

  it('combine_volume holds what either volume does', () =>
    expectEdges(
      'combine_volume(list(make_fall_in_risk_volume(Cables, 2m, 0deg, 5m), make_canopy_volume(Cables, 5m, 1m)))',
      [
        [[50, 0, 63], '+z'],
        [[50, 0, 58], '-z'],
        [[50, 0, 57], '+z'],
      ],
    ));

  it('sample_multiplier only ever makes the mesh finer', async () => {
    const trianglesAt = async (multiplier) => {
      const value = await evaluate(`make_clear_to_sky_volume(Cables, 1m, 1m, ${multiplier})`);
      return (await value.mesh()).triangles.length;
    };
    expect(await trianglesAt(0.1)).toBe(await trianglesAt(1));
    expect((await trianglesAt(3)) / (await trianglesAt(1))).toBeCloseTo(3, 0);
  });

  it('a distance to a volume is zero inside it', async () => {
    const volume = 'make_rectangular_volume(Cables, 2m, 1m)';
    expect(await distanceTo(volume, at(50, 0, 58))).toBe(0);
    expect(await distanceTo(volume, at(50, 6, 53))).toBeCloseTo(5, 2);
  });
});

const polygonOf = (...rings) =>
  `geo_polygon([${rings.map((ring) => `[${[...ring, ring[0]].map(([x, y]) => at(x, y))}]`)}])`;
const NOTCHED = polygonOf(
  [
    [10, -10],
    [40, -10],
    [40, 10],
    [25, 0],
    [10, 10],
  ],
  [
    [12, -8],
    [16, -8],
    [16, -4],
    [12, -4],
  ],
);

describe('volumes from geometry', () => {
  it('point_to_volume sits a 2D point on the terrain', async () => {
    const edges = [
      [[1, 0, 50], '+x'],
      [[0, -1, 50], '-y'],
      [[0, 0, 55], '+z'],
      [[0, 0, 45], '-z'],
    ];
    await expectEdges('point_to_volume(geo_point(location), 1m, 1m, 5m)', edges, 'Poles');
    await expectEdges('point_to_volume(self, 1m, 1m, 5m)', edges, 'Poles');
  });

  it('point_to_volume leaves a 3D point where it is, but for z_offset', () =>
    expectEdges(`point_to_volume(${at(500, 0, 80)}, 1m, 2m, 3m, z_offset: -1m)`, [
      [[500, 2, 80], '+y'],
      [[500, 0, 82], '+z'],
      [[500, 0, 76], '-z'],
    ]));

  it('linestring_to_volume follows the terrain down into the valley', () =>
    expectEdges('linestring_to_volume(geo_linestring([pole1, pole2][].location), 1m, 1m, 1m)', [
      [[-1, 0, 50], '-x'],
      [[101, 0, 50], '+x'],
      [[20, 1, 50], '+y'],
      [[40, 0, 46], '+z'],
      [[40, 0, 44], '-z'],
    ]));

  it('linestring_to_volume keeps the heights of a 3D line', () =>
    expectEdges(
      `linestring_to_volume(geo_linestring([${at(0, 0, 70)}, ${at(0, 500, 90)}]), 0m, 2m, 3m)`,
      [
        [[0, 250, 83], '+z'],
        [[2, 250, 80], '+x'],
        [[0, 500, 90], '+y'],
      ],
    ));

  it("polygon_to_volume spans the terrain's range at its vertices", () =>
    expectEdges(`polygon_to_volume(${NOTCHED}, true, 2m, 3m)`, [
      [[20, -5, 45 - 2], '-z'],
      [[20, -5, 50 + 3], '+z'],
      [[25, 0, 50], '+y'],
    ]));

  it('extrude_polygon keeps bays and holes', () =>
    expectEdges(`extrude_polygon(${NOTCHED}, origin().z - 5m, 7m)`, [
      [[20, -5, -5], '-z'],
      [[20, -5, 7], '+z'],
      [[25, 0, 0], '+y'],
      [[12, -6, 0], '+x'],
    ]));

  it.each([
    `extrude_polygon(${NOTCHED}, 0m, 60m, keep_concave: false)`,
    `polygon_to_volume(${NOTCHED}, false, 1m, 1m)`,
  ])('both take the convex hull when asked (%#)', async (formula) => {
    await expectEdges(formula, [[[25, 10, 50], '+y']]);
    expect(await distanceTo(formula, at(14, -6, 50))).toBe(0);
  });
});

it.each([
  ['make_rectangular_volume(Cables, -1m, 2m)', '"width" cannot be negative, but is -1 m'],
  [
    'make_rectangular_volume(Cables, 1m, 2m, 0.8, 0.2)',
    '"start" (0.8) cannot be after "end" (0.2)',
  ],
  ['make_rectangular_volume(Cables, 1m, 2m, 0, 100)', '"end" is a share of the span'],
  ['make_rectangular_volume(Cables, 1m, 2m, NaN)', '"start" is a share of the span'],
  ['make_rectangular_volume(Cables, 1m, 2m, 0, 1, 0)', '"sample_multiplier" must be above 0'],
  ['make_rectangular_volume([], 1m, 2m)', '"cables" holds no cables'],
  ['make_rectangular_volume(null, 1m, 2m)', /cables/],
  ['make_rectangular_volume(pole1, 1m, 2m)', /cables.*a cable or a catenary/],
  ['make_rectangular_volume(Cables, null, 2m)', /width/],
  ['make_rectangular_volume(Cables, 1m, 2)', /height.*a length/],
  ['make_clear_to_sky_volume(Cables, 1m, 1e9m)', '"height" must be at most 1000 km'],
  ['make_canopy_volume(Cables, 1m, 1m, 0, 1, -2m)', '"distance" cannot be negative'],
  [
    'make_fall_in_risk_volume(Cables, 1m, 91deg, 5m)',
    '"angle" must be from 0 to 90 degrees, but is 91',
  ],
  ['make_wedges(Cables, 180deg, 5m)', '"angle" must be from 0 to 179 degrees'],
  ['combine_volume([])', '"volumes" holds no volumes'],
  ['combine_volume([Cables])', /volumes.*a volume/],
  ['point_to_volume(geometry, 1m, 1m, 1m)', /"point" must be a point, not .* holds a line/],
  [`point_to_volume(${at(900, 0)}, 1m, 1m, 1m)`, /"point" sits on the terrain.*\(150900.00 m/],
  [
    `linestring_to_volume(geo_linestring([${at(0, 0)}, ${at(0, 90)}]), 1m, 1m, 1m)`,
    'no ground near',
  ],
  [`linestring_to_volume(geo_linestring([${at(0, 0)}, ${at(0, 2e5)}]), 1m, 1m, 1m)`, 'over 100 km'],
  ['linestring_to_volume(geometry, 1m, -1m, 1m)', '"transverse_extent" cannot be negative'],
  [
    `polygon_to_volume(${polygonOf([
      [0, 0],
      [9, 0],
      [0, 90],
    ])}, true, 1m, 1m)`,
    'no ground near',
  ],
  [`extrude_polygon(${NOTCHED}, 9m, 3m)`, '"min_z" (9 m) cannot be above "max_z" (3 m)'],
  [
    `extrude_polygon(geo_polygon([[${at(0, 0, 0)}, ${at(9, 0, 0)}, ${at(9, 0, 9)}]]), 0m, 3m)`,
    'Seen from above, "polygon"',
  ],
])('refuses bad input, and names it (%#)', (formula, message) =>
  expect(evaluate(formula)).rejects.toThrow(message),
);

it.each(volumeFunctions)("$name's own examples give a volume with a mesh", async ({ examples }) => {
  for (const { formula, on } of examples) {
    const [value] = [await evaluate(formula, on)].flat();
    expect((await value.mesh()).triangles.length).toBeGreaterThanOrEqual(24);
  }
});
