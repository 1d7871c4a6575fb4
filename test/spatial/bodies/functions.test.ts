import { describe, expect, it } from 'vitest';
import { shapesOfBody } from '../../../lib/geometry/bodies/body.ts';
import { boundsOf, trianglesOf, verticesOf } from '../../../lib/geometry/shape.ts';
import { cross, dot } from '../../../lib/geometry/vectors.ts';
import { targetOf } from '../../../lib/geometry/distance/target.ts';
import { dxf } from '../../geometry/bodies/load.ts';
import { cases } from '../geometry/cases.ts';
import { yard } from '../geometry/yard.ts';

const scene = await yard({
  files: {
    'test.obj': 'v 0 0 0\nv 1 0 0\nv 0 2 0\nv 0 0 3\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n',
    'site.dxf': dxf(
      '0 LWPOLYLINE, 8 Road, 70 1, 10 1045, 20 1990, 10 1055, 20 1990, 10 1055, 20 2010, 10 1045, 20 2010, 0 LINE, 8 Far, 10 5000, 20 0, 11 5001, 21 0',
    ),
  },
  project: {
    data_files: ['test.obj', 'site.dxf'],
    fields: { Model: { u_body: 'load_bodies(find(DataFiles, file => file.name = "test.obj"))' } },
  },
});

describe('load_bodies', () => {
  const road = (options) => `load_bodies("site.dxf", only_layers: ["Road"], ${options})`;
  cases(scene.evaluate, [
    ['model().u_body[].vertex_count', [4]],
    [
      'measure_distance(transform_body(model().u_body, translation: vec3(location, top_z)), @(1000, 2000, 30)).distance',
      5,
      'Poles:P1',
    ],
    ['measure_distance(load_bodies("test.obj", unit: 1ft), @(0, 0, 1)).distance', 1 - 0.9144],
    [`measure_distance(Cables, ${road('terrain_wrap_height: 0.5m')}).distance`, 7.5, 'Spans:S1'],
    [`measure_distance(@(1050, 2000, 30), ${road('extrude_geometry: 8m')}).distance`, 13],
    [`${road('terrain_wrap_increment: 50m')}[].triangle_count`, [2]],
    [`${road('partition_layers: false')}[].layer`, ['']],
    [`${road('cull_backface: true, include_relative_geometries: false')}[].cull_backface`, [true]],
    [
      'load_bodies("site.dxf", map_layers: map("Road", "Street"), only_layers: "Street")[].layer',
      ['Street'],
    ],
    [
      'load_bodies("site.dxf")',
      /"Far" of site.dxf lies on the terrain, but the LiDAR has no ground/,
    ],
    ['load_bodies("site.dxf", map_layers: map("Road", 1))', /map_layers must give text/],
    ['load_bodies("sight.dxf")', /not under data_files/],
    ['load_bodies(find(model().DataFiles, model().DataFiles[].name = "none"))', /source/],
  ]);
});

describe('transform_body', () => {
  const transformed = async (axes) =>
    (await scene.evaluate(`transform_body(model().u_body[0], ${axes})`, 'Poles:P1')).body;

  it.each([
    ['localX: vec3(-1m, 0, 0)', [-1, -2, 0, 0, 0, 3]],
    ['localY: vec3(1, 0, 0)', [0, -1, 0, 2, 0, 3]],
    ['localZ: vec3(0, 1, 0)', [0, 0, -2, 1, 3, 0]],
    [
      'localX: vec3(3m, 0, 0), localY: vec3(0m, 2m, 0), localZ: vec3(0, 0, 4m)',
      [0, 0, 0, 3, 4, 12],
    ],
    ['localX: vec3(2, 0, 0), localZ: vec3(0, 0, 2), translation: vec2(5m, 5m)', [5, 5, 0, 7, 7, 6]],
    [
      'translation: vec3(location, top_z), localX: vec3(longitudinal_direction, 0), ' +
        'localY: cross(vec3(longitudinal_direction, 0), vec3(0, 0, 1)), localZ: vec3(0, 0, 1)',
      [1000, 1998, 22, 1001, 2000, 25],
    ],
  ])('%s', async (axes, expected) => {
    const { minX, minY, minZ, maxX, maxY, maxZ } = boundsOf(shapesOfBody(await transformed(axes)));
    expect([minX, minY, minZ, maxX, maxY, maxZ]).toEqual(
      expected.map((number) => expect.closeTo(number, 9)),
    );
  });

  it('keeps faces outward in a mirror', async () => {
    const { mesh } = await transformed('localX: vec3(-1, 0, 0), localY: vec3(0, 1, 0)');
    expect(
      trianglesOf(mesh).reduce((volume, [a, b, c]) => volume + dot(a, cross(b, c)) / 6, 0),
    ).toBeCloseTo(1, 9);
  });

  cases(scene.evaluate, [
    ['transform_body(model().u_body, localX: vec3(0, 0, 1))', /localX must not be vertical/],
  ]);
});

describe('make_radial_body', () => {
  const onSpan = (formula) => scene.evaluate(formula, 'Spans:S1');

  it('lies within a centimetre of the radius, on a steep span too', async () => {
    const { body } = await onSpan('make_radial_body(model().Spans[1].Cables, 2m)');
    const target = targetOf(await (await onSpan('model().Spans[1]')).shapes());
    for (const { x, y, z } of verticesOf(body.mesh))
      expect(target.distanceTo(x, y, z)).toBeCloseTo(2, 4);
    for (const [a, b, c] of trianglesOf(body.mesh)) {
      const middle = ['x', 'y', 'z'].map((axis) => (a[axis] + b[axis] + c[axis]) / 3);
      expect(Math.abs(target.distanceTo(...middle) - 2)).toBeLessThan(0.01);
    }
  });

  const ONE_STEP = 'curve_increment_multiplier: 1000';
  cases(onSpan, [
    [`make_radial_body(Cables, 1m, 5, ${ONE_STEP}).triangle_count`, 10],
    [`make_radial_body(Cables, 1m, radial_increment: 1m, ${ONE_STEP}).vertex_count`, 14],
    ['make_radial_body(Cables, color: "FF000080").color', 'FF000080'],
    ['make_radial_body(Cables, -1m)', /radius must be more than 0 m/],
    ['make_radial_body(Cables, 1m, 2)', /radial_divisions must be at least 3/],
    ['make_radial_body(Cables, 1m, 6, 1m)', /not both/],
    ['make_radial_body(Cables, 1m, 1000000)', /the limit is 1,000,000/],
    ['make_radial_body(Cables, color: "red")', /color must be 6 or 8/],
  ]);
});
