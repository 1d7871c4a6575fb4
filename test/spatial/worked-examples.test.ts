// Each formula is a field of one real project, so the checker must pass it as well as the evaluator.
import { describe, expect, it } from 'vitest';
import { dxf } from '../geometry/bodies/load.ts';
import { wayleave } from '../support/cli.ts';
import { sceneOf } from '../support/scene.ts';
import { cases } from './geometry/cases.ts';

const [EAST, NORTH] = [200_000, 600_000];
const flat = (x, y) => `vec2(origin()) + vec2(${EAST + x}m, ${NORTH + y}m)`;
const from = (thing, x, y, z) =>
  `measure_distance(${thing}, origin() + vec3(${EAST + x}m, ${NORTH + y}m, ${z}m)).distance`;
const placed = (...pairs) => pairs.map(([x, y]) => [EAST + x, NORTH + y]);

/** The wire hangs from 20 m to 18 m, and the wind swings it by 45°. */
const BLOWN = Math.SQRT2;
const TRIANGLE = `list(${flat(0, 0)}, ${flat(50, 0)}, ${flat(50, 50)}, ${flat(0, 0)},)`;
const HOLE = `list(${flat(25, 25)}, ${flat(35, 25)}, ${flat(35, 35)}, ${flat(25, 25)},)`;
const BAY = `geo_polygon(list(list(${flat(0, 0)}, ${flat(20, 0)}, ${flat(20, 10)}, ${flat(10, 2)}, ${flat(0, 10)})))`;
const endsOf = (spans, at) =>
  `list(index(${spans}, ${at}).pole1.location, index(${spans}, ${at}).pole2.location)`;
const road = (options) =>
  `load_bodies(find(model().DataFiles, model().DataFiles[].name = "road.dxf"), ${options})`;

// prettier-ignore
const ON_SPANS = [
  [from('make_rectangular_volume(Environments[].Cables, 5m, 2m, 0, 1)', 50, 10, 18), 5 - BLOWN],
  [from('make_rectangular_volume(cables: Cables, width: 5m, height: 2m, start: 0.2, end: 0.5, sample_multiplier: 2)', 60, 0, 18), 10],
  [from('make_clear_to_sky_volume(Environments[].Cables, 5m, 10m)', 50, 0, 15), 3],
  [from('make_clear_to_sky_volume(catenaries: Cables, offset: 5m, height: 10m, sample_multiplier: 2)', 50, 9, 25), 4],
  [from('make_canopy_volume(Environments[].Cables, 5m, 0m, 0, 1, 0m)', 50, 10, 12), 5 - BLOWN],
  [from('make_canopy_volume(Cables, hOff: 5m, vOff: 1m, start: 0, end: 1, distance: 30m, sample_multiplier: 2)', 50, 0, -20), 7],
  [from('u_fall_in_risk_volume', 50, 0, 15), 3],
  [from('make_fall_in_risk_volume(cables: Cables[0], offset: 2m, angle: 0deg, distance: 10m, sample_multiplier: 2)', 50, 9, 22), 7],
  [from('make_wedges( Environments[].Cables, unit_value(75, "degrees"), 4m )', 50, 10, 16), 10 - 4 * Math.tan((37.5 * Math.PI) / 180)],
  [from('make_wedges(catenaries: Cables, angle: 75deg, height: 4m, downward: false)', 50, 0, 30), 6],
  [from('linestring_to_volume(geo_linestring(list(pole1.location, pole2.location)), 1m, 1m, 1m)', 50, 4, 10), 3],
  [from('linestring_to_volume(linestring: geometry, longitudinal_extent: 2m, transverse_extent: 1m, vertical_extent: 1m)', -7, 0, 10), 5],
  [from(`polygon_to_volume(${BAY}, true, 1m, 4m)`, 10, 10, 12), 80 / Math.hypot(10, 8)],
  [from(`polygon_to_volume(polygon: ${BAY}, keep_concave: false, distance_below: 1m, distance_above: 4m)`, 10, 9, 20), 6],
  [from(`extrude_polygon(${BAY}, origin().z + 10m, origin().z + 30m, keep_concave: false)`, 10, 9, 33), 3],
  [from('combine_volume( list( u_fall_in_risk_volume, u_canopy_volume ) )', 50, 0, 15), 0],
  ['measure_distance(pole1, pole2).distance', 100],
  ['let(gap: measure_distance(Cables, vec3(get_centroid(self) + vec2(0m, 3m), origin().z + 14m)), [gap.horizontal_distance, gap.vertical_distance, gap.start.z, gap.end.z])', [3, 4, 18, 14]],
  ['geo_linestring(list(pole1.location, pole2.location))', { type: 'LineString', coordinates: placed([0, 0], [100, 0]) }],
  ['geo_intersect(pole1.geometry, pole2.geometry)', false],
  ['geo_intersect(geometry, pole1.geometry)', true],
  ['slice_catenaries(catenaries, start_ratio: 0.1, end_ratio: 0.9)[].end.x', [EAST + 90]],
  ['slice_catenaries(catenaries, start_ratio: 0.2, end_ratio: 0.5, num_slices: 3)[].start.x', [EAST + 20, EAST + 30, EAST + 40]],
  [`extend_catenary(catenary: Cables[0], location: ${flat(110, 7)}).end.x`, EAST + 110],
  ['get_centroid(slice_line(line: geometry, num_slices: 2))', placed([25, 0], [75, 0])],
  [from('make_radial_body(catenaries, radius: 2m, radial_divisions: 4, curve_increment_multiplier: 0.5, color: "FF000080")', 50, 0, 10), 6],
  ['make_radial_body(Cables, 2m, radial_increment: 1m).vertex_count / make_radial_body(Cables, 2m, 13).vertex_count', 1],
  [`measure_distance(Cables, ${road('partition_layers: false, terrain_wrap_height: 0.5m, terrain_wrap_increment: 5m, map_layers: map("Road", "Street"), only_layers: list("Street"), include_relative_geometries: false, cull_backface: true')}).distance`, 7.5],
  [from(road('extrude_geometry: 3m'), 45, 5, 20), 7],
];

// The body is a tetrahedron with corners 1 m along x, 2 m along y and 3 m along z.
// prettier-ignore
const ON_POLES = [
  [from('point_to_volume(geo_point(location), 1m, 1m, 5m)', 100, 0, 20), 5],
  [from('point_to_volume(point: location, x_extent: 1m, y_extent: 1m, z_extent: 5m, z_offset: 2m)', 100, 0, 20), 3],
  ['geo_query(model().Poles, pole, 10m)[].id', ['P2', 'P3']],
  [from('transform_body(model().u_body, translation: vec3(location,top_z))', 100, 0, 30), 5],
  ['measure_distance(transform_body(body, localX: vec3(-1.0m, 0.0, 0.0)), origin() + vec3(0m, -5m, 0m)).distance', 3],
  ['measure_distance(transform_body(body, localX: vec3(2.0m, 0.0, 0.0), localY: vec3(0.0m, 2.0m, 0.0), localZ: vec3(0.0, 0.0, 2.0m)), origin() + vec3(0m, 0m, 10m)).distance', 4],
  ['measure_distance(transform_body(body, localZ: vec3(0, 1, 0)), origin() + vec3(0m, 10m, 0m)).distance', 7],
  // The line turns from east to north here, so the body's y axis points south-east.
  [from('transform_body(body, localX: normalize(vec3(longitudinal_direction.x, longitudinal_direction.y, 0.0m)), localY: normalize(vec3(longitudinal_direction.y, -longitudinal_direction.x, 0.0m)), localZ: vec3(0.0, 0.0, 1.0), translation: vec3(self.pole.location, self.pole.top_z))', 105, -5, 22), 5 * Math.SQRT2 - 2],
  // GDAL's figures, in thousandths of a degree.
  ['reproject(pole.location, to: "4326") * 1000', [293.8371, 5422.1678]],
  ['reproject(pole.location, from: model().srid, to: "4326") * 1000', [293.8371, 5422.1678]],
  ['reproject(pole.location, from_srid: 32631, to_srid: 4326) * 1000', [293.8371, 5422.1678]],
];

// prettier-ignore
const ON_SECTIONS = [
  [`geo_linestring( ${endsOf('Spans', 0)}, ${endsOf('Spans', 1)}, )`, { type: 'MultiLineString', coordinates: [placed([0, 0], [100, 0]), placed([100, 0], [100, 8])] }],
];

// prettier-ignore
const ON_MODEL = [
  ['vec2(3m, 4m)', [3, 4]],
  ['vec2(3, 4) * 1m', [3, 4]],
  ['vec2(vec3(3m, 4m, 5m))', [3, 4]],
  ['vec2(origin()) + vec2(200000m, 600000m)', [EAST, NORTH]],
  ['vec3(3m, 4m, 5m)', [3, 4, 5]],
  ['vec3(3, 4, 5) * 1m', [3, 4, 5]],
  ['origin() + vec3(200000m, 600000m, 40m)', [EAST, NORTH, 40]],
  ['origin().z + 100m', 100],
  ['[normalize(vec2(3m, 4m)), normalize(vec3(0m, 0m, 0m))]', [[0.6, 0.8], [0, 0, 0]]],
  ['polyline3(origin(), origin() + vec3(1m, 2m, 3m)) = polyline3(list(origin(), origin() + vec3(1m, 2m, 3m)))', true],
  [`geo_linestring(list( ${flat(0, 0)}, ${flat(50, 0)}, ${flat(100, 0)}, ))`, { type: 'LineString', coordinates: placed([0, 0], [50, 0], [100, 0]) }],
  [`geo_linestring( list(${flat(0, 0)}, ${flat(0, 1)}), list(${flat(0, 0)}, ${flat(0, 0)}), )`, { type: 'MultiLineString', coordinates: [placed([0, 0], [0, 1]), placed([0, 0], [0, 0])] }],
  [`convex_area(geo_polygon(list(${TRIANGLE})))`, 1250],
  [`geo_intersect(geo_polygon(list( // outer polygon\n ${TRIANGLE}, // inner hole\n ${HOLE}, )), [${flat(33, 27)}, ${flat(45, 10)}])`, [false, true]],
  ['make_grid(cell_size: 100m, cover_model: true, cover_point_cloud: true)[].id', ['1999_5999', '1999_6000', '2000_5999', '2000_6000', '2001_5999', '2001_6000']],
  [from('make_outline(Spans, concavity_radius: 20m, buffer: 10m)', 30, -14, 0), 4],
  [`len(get_outline_interval_points( geo_linestring( ${endsOf('model().Spans', 0)}, ${endsOf('model().Spans', 1)}, ), interval: 5m))`, 21 + 2],
];

const EXAMPLES = {
  'Spans:S1': ON_SPANS,
  'Poles:P2': ON_POLES,
  'StrainSections:A': ON_SECTIONS,
  Model: ON_MODEL,
};

const fields = {
  Model: { u_body: 'load_bodies(find(DataFiles, DataFiles[].name = "test.obj"))' },
  Poles: { pole: 'self', body: 'model().u_body' },
  Spans: {
    catenaries: 'Cables[].catenary',
    u_fall_in_risk_volume:
      'make_fall_in_risk_volume(Environments[].Cables, 2m, unit_value(45, "degrees"), 10m)',
    u_canopy_volume: 'make_canopy_volume(Environments[].Cables, 5m, 0m, 0, 1, 0m)',
  },
  StrainSections: {},
};
const names = new Map();
for (const [object, examples] of Object.entries(EXAMPLES)) {
  for (const [formula] of examples) {
    names.set(formula, `example_${names.size}`);
    fields[object.split(':')[0]][names.get(formula)] = formula;
  }
}

const scene = await sceneOf({
  poles: placed([0, 0], [100, 0], [100, 8]).map(([x, y], at) => ({
    id: `P${at + 1}`,
    x,
    y,
    height: 12,
  })),
  spans: [1, 2].map((n) => ({ id: `S${n}`, pole1: `P${n}`, pole2: `P${n + 1}`, section: 'A' })),
  points: Array.from({ length: 70 * 20 }, (_, at) => ({
    x: EAST - 19 + 2 * (at % 70),
    y: NORTH - 19 + 2 * Math.floor(at / 70),
    z: 10,
    classification: 2,
  })),
  files: {
    'test.obj': 'v 0 0 0\nv 1 0 0\nv 0 2 0\nv 0 0 3\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n',
    'road.dxf': dxf(
      `0 LWPOLYLINE, 8 Road, 70 1, ${placed([45, -10], [55, -10], [55, 10], [45, 10])
        .map(([x, y]) => `10 ${x}, 20 ${y}`)
        .join(', ')}`,
    ),
  },
  project: {
    crs: 'EPSG:32631',
    network: { defaults: { construction: 'single' } },
    conductors: { light: { mass: '1kg/m', diameter: '20mm' } },
    constructions: {
      single: { conductor: 'light', sag_ratio: 0.02, wires: { A: { offset: '0m', drop: '2m' } } },
    },
    environments: {
      still: { reference: true },
      wind: { sag_ratio: 0.02, wind_pressure: `${9.80665 / 0.02}Pa` },
    },
    data_files: ['test.obj', 'road.dxf'],
    fields,
    reports: { spans: { source: 'Spans', columns: { first: 'example_0' } } },
  },
});

it('`check` finds no fault with any example', async () => {
  expect(await wayleave(['check', scene.folder])).toMatchObject({ code: 0, stderr: '' });
});

describe.each(Object.entries(EXAMPLES))('on %s', (object, examples) => {
  const on = object === 'Model' ? undefined : object;
  cases((formula) => scene.evaluate(names.get(formula), on), examples);
});

describe('a missing argument that would move or shrink a shape is an error', () => {
  cases(
    (formula) => scene.evaluate(formula, 'Poles:P1'),
    [
      [
        'transform_body(body, translation: vec3(location, null))',
        /translation must be .* not null/,
      ],
      ['transform_body(body, translation: location)', /2D position.*height zero/],
      ['transform_body(body, localX: null)', /localX must be .* not null/],
      ['make_radial_body(spans, null)', /radius must be a length, not null/],
      ['point_to_volume(self, 1m, 1m, 1m, null)', /z_offset must be a length, not null/],
      ['make_wedges(spans[].Cables, 75deg, 4m, null)', /downward must be .* not null/],
      ['make_outline(self, buffer: null)', /buffer must be a length, not null/],
      ['reproject(vec2(1, 2), from: null)', /from must be .* not null/],
      ['load_bodies("road.dxf", extrude_geometry: null)', /extrude_geometry must be .* not null/],
      ['load_bodies("road.dxf", terrain_wrap_height: NaN * 1m)', /terrain_wrap_height.*NaN/],
      ['load_bodies("road.dxf", only_layers: [])', /only_layers names no layer/],
    ],
  );
});
