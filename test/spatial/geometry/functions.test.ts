import { describe, expect, it } from 'vitest';
import { equal } from '../../../lib/formula/values/compare.ts';
import { geometryFunctions } from '../../../lib/spatial/geometry/functions.ts';
import { measureFunctions } from '../../../lib/spatial/measure/functions.ts';
import { cases, withoutProject } from './cases.ts';

const OUTER = 'list(@(200000, 600000), @(200050, 600000), @(200050, 600050), @(200000, 600000),)';
const HOLE = 'list(@(200025, 600025), @(200035, 600025), @(200035, 600035), @(200025, 600025),)';
const HOLED = `geo_polygon(list(${OUTER}, ${HOLE},))`;
const SQUARE = 'geo_polygon(@(0, 0), @(10, 0), @(10, 10), @(0, 10))';
const BEND = 'geo_linestring(list(@(0, 0), @(15, 0), @(15, 10)))';
const line = (...coordinates) => ({ type: 'LineString', coordinates });

describe('making geometries', () => {
  cases(withoutProject, [
    ['geo_point(@(1, 2))', { type: 'Point', coordinates: [1, 2] }],
    [
      'geo_linestring(list(@(200000, 600000), @(200050, 600000), @(200100, 600000),))',
      line([200000, 600000], [200050, 600000], [200100, 600000]),
    ],
    [
      'geo_linestring(list(@(200000, 600000), @(200000, 600001)), list(@(200000, 600000), @(200000, 600000)),)',
      {
        type: 'MultiLineString',
        coordinates: [
          [
            [200000, 600000],
            [200000, 600001],
          ],
          [
            [200000, 600000],
            [200000, 600000],
          ],
        ],
      },
    ],
    ['geo_linestring(@(0, 0), @(1, 1))', line([0, 0], [1, 1])],
    ['polyline3(@(0, 0, 1), @(1, 1, 2))', line([0, 0, 1], [1, 1, 2])],
    ['polyline3(list(@(0, 0, 1), @(1, 1, 2)))', line([0, 0, 1], [1, 1, 2])],
    [`convex_area(geo_polygon(list(${OUTER})))`, 1250],
    [
      `geo_intersect(${HOLED}, list(@(200033, 600027), @(200045, 600010), @(200030, 600029.9)))`,
      [false, true, false],
    ],
    [
      `get_centroid(${HOLED})`,
      [200000 + (1250 * 100 - 50 * 95) / 3600, 600000 + (1250 * 50 - 50 * 85) / 3600],
    ],
    [
      'geo_polygon([@(0, 0), @(1, 0), @(0, 1)], [@(5, 0), @(6, 0), @(5, 1)])',
      expect.objectContaining({ type: 'MultiPolygon' }),
    ],
    ['geo_point(@(1, 2)) = geo_point(@(1, 2))', true],
    ['geo_linestring(list(@(0, 0)))', /Line 1 of items needs at least 2 vertices, and has 1/],
    ['geo_linestring()', /at least 2 vertices/],
    ['geo_linestring(list(@(0, 0), null, @(1, 1)))', /null as vertex 2/],
    ['geo_linestring(list(@(0, 0), @(1, 1, 1)))', /mixes 2D and 3D/],
    ['geo_polygon(list(list(@(0, 0), @(1, 1), @(0, 0))))', /Polygon 1 of items needs at least 3/],
    [
      'geo_polygon(@(0, 0), @(4, 4), @(4, 0), @(0, 4))',
      /Polygon 1 of items crosses or touches itself near \(2 m, 2 m\)/,
    ],
    [
      'polyline3(vec3(0m, 0m, 0m), @(1, 1, 1))',
      /Vertex 1 of vertices must be an absolute 3D position/,
    ],
    ['geo_point(vec2(1, 2))', /location/],
    ['geo_point(@(NaN, 2))', /not a finite number/],
  ]);
});

describe('queries', () => {
  cases(withoutProject, [
    [`geo_intersect(${SQUARE}, list(@(10, 5), @(10.001, 5), @(5, 5, 99)))`, [true, false, true]],
    [`geo_intersect(${SQUARE}, geo_linestring(@(-5, 5), @(15, 6)))`, true],
    [`convex_area(${BEND})`, 75],
    ['convex_area(geo_point(@(1, 1)))', 0],
    [
      `geo_query([@(13, 0), @(14, 0), null, @(0, -1), @(5, 5), @(-1, 0)], ${SQUARE}, 3m)`,
      [
        [5, 5],
        [0, -1],
        [-1, 0],
        [13, 0],
      ],
    ],
    [
      `geo_query([{name: "far", geometry: @(30, 0)}, {name: "near", geometry: ${BEND}}], ${SQUARE}, 0)[].name`,
      ['near'],
    ],
    [`geo_query([1], ${SQUARE}, 1m)`, /collection holds .* which has no geometry/],
    [`geo_query([], ${SQUARE}, -1m)`, /distance must not be negative/],
  ]);
});

describe('derived geometries', () => {
  cases(withoutProject, [
    [
      `get_outline_interval_points(${BEND})`,
      [
        [0, 0],
        [10, 0],
        [15, 5],
      ],
    ],
    [
      `get_outline_interval_points(${SQUARE}, interval: 20m)`,
      [
        [0, 0],
        [10, 10],
      ],
    ],
    ['get_outline_interval_points(geo_point(@(1, 2, 3)))', [[1, 2, 3]]],
    [`get_outline_interval_points(${BEND}, 0m)`, /interval must be more than 0 m/],
    [`get_outline_interval_points(${BEND}, 0.000001m)`, /too long/],
    [`slice_line(${BEND}, 2)`, [line([0, 0], [12.5, 0]), line([12.5, 0], [15, 0], [15, 10])]],
    [`slice_line(${BEND}, 5)[3]`, line([15, 0], [15, 5])],
    [`len(slice_line(${BEND}, 100))`, 100],
    [`slice_line(${BEND}, 101)`, /num_slices must be from 1 to 100/],
    [`slice_line(${SQUARE}, 2)`, /line must be a line, not a polygon/],
    [`measure_distance(make_outline(${SQUARE}), @(30, 5)).distance`, 10],
    [
      `convex_area(make_outline([@(0, 0), @(30, 0), @(0, 40)], concavity_radius: 25m, buffer: 0m))`,
      600,
    ],
    [`make_outline([@(0, 0), @(30, 0), @(0, 40)], concavity_radius: 24m, buffer: 0m)`, null],
    [`make_outline(${SQUARE}, buffer: -1m)`, /buffer must be from 0 m/],
    ['make_grid(100m)', /needs a project/],
  ]);
});

describe('reproject', () => {
  cases(withoutProject, [
    ['reproject(vec2(-74, 40 + 1 / 6), from_srid: 4269, to_srid: 2263)', [984250, 0]],
    ['reproject(vec2(3deg, 0deg), from: "4326", to: "32631")', [500000, 0]],
    [
      'reproject(reproject(geo_point(@(500000, 0)), from: 32631), to: 32631)',
      { type: 'Point', coordinates: [500000, 0] },
    ],
    ['get_centroid(reproject(geo_point(@(500000, 0)), from: 32631))', /reprojected to EPSG:4326/],
    ['reproject(@(1, 2), from: 4326, to: 32631)', /coord_data is in lengths/],
    ['reproject(vec2(1, 2), from: 4326, to: 99999)', /to: EPSG:99999 is not a known/],
  ]);
});

describe('the examples in the declarations', () => {
  const examples = [...geometryFunctions, ...measureFunctions].flatMap(({ examples }) => examples);
  it.each(examples.filter(({ on }) => !on))('$formula', async ({ formula, result }) => {
    expect(equal(await withoutProject(formula), await withoutProject(result))).toBe(true);
  });
});
