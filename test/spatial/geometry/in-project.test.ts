import { describe, expect, it, vi } from 'vitest';
import { ObjectCollection } from '../../../lib/spatial/objects/collection.ts';
import { sceneOf } from '../../support/scene.ts';
import { cases } from './cases.ts';
import { yard } from './yard.ts';

const scene = await yard({ project: { crs: 'EPSG:32631' } });
const endsOf = (span) => `list(index(${span}).pole1.location, index(${span}).pole2.location)`;

describe('on a network', () => {
  cases(scene.evaluate, [
    [
      'geo_linestring(list(pole1.location, pole2.location))',
      {
        type: 'LineString',
        coordinates: [
          [1000, 2000],
          [1100, 2000],
        ],
      },
      'Spans:S1',
    ],
    [
      `convex_area(geo_linestring(${endsOf('Spans, 0')}, ${endsOf('Spans, 1')},))`,
      400,
      'StrainSections:A',
    ],
    [
      `len(get_outline_interval_points(geo_linestring(${endsOf('model().Spans, 0')}, ${endsOf('model().Spans, 1')},), interval: 5m))`,
      21 + 2,
    ],
    ['geo_intersect(pole1.geometry, pole2.geometry)', false, 'Spans:S1'],
    ['geo_intersect(geometry, pole1.geometry)', true, 'Spans:S1'],
    ['get_centroid(self)', [1050, 2000], 'Spans:S1'],
    ['get_centroid(get_points("a", Cables, 20m, "veg"))', [1060, 2008], 'Spans:S1'],
    ['geo_query(model().Poles, self, 10m)[].id', ['P3', 'P2'], 'Poles:P3'],
    ['geo_query(model().Poles, geometry, 7.999m)[].id', ['P3'], 'Poles:P3'],
    ['geo_query(model().Spans, @(1095, 2007), 7m)[].id', ['S2', 'S1']],
    [
      'geo_intersect(make_outline(model().Spans, buffer: 1m), [@(1050, 2000.9), @(1050, 2001.1), @(1096, 2003)])',
      [true, false, true],
    ],
    ['make_grid(cell_size: 100m)[].id', ['10_20', '11_20']],
    ['make_grid(cell_size: 1000m, cover_point_cloud: true)[].id', ['0_1', '0_2', '1_1', '1_2']],
    ['len(make_grid(cell_size: 100m, cover_model: true, cover_point_cloud: true))', 6],
    ['get_centroid(make_grid()[0].geometry)', [1250, 2250]],
    ['make_grid(-1m)', /cell_size must be more than 0 m/],
    ['make_grid(1mm, cover_point_cloud: true)', /Use a larger cell size/],
    ['make_grid(cover_model: false)', /must be true/],
    ['reproject(@(500000, 0), to: "4326")', [3, 0]],
    ['reproject(location, from: model().srid, to: "4326") = reproject(location)', true, 'Poles:P1'],
    [
      'measure_distance(reproject(reproject(location), from: 4326, to: model().srid), self).distance',
      0,
      'Poles:P1',
    ],
  ]);

  it('finds neighbours without listing the network', async () => {
    const expand = vi.spyOn(ObjectCollection.prototype, 'expand');
    expect(await scene.evaluate('len(geo_query(model().Poles, self, 10m))', 'Poles:P2')).toBe(2);
    expect(expand).not.toHaveBeenCalled();
  });
});

describe('in a project in feet', async () => {
  const feet = await sceneOf({
    poles: [{ id: 'P1', x: 984_250, y: 0, ground_z: 0, height: 30 }],
    project: { crs: 'EPSG:2263' },
  });
  cases(feet.evaluate, [
    ['measure_distance(location, @(300003, 4)).distance', 5, 'Poles:P1'],
    ['reproject(location)', [-74, 40 + 1 / 6], 'Poles:P1'],
    ['reproject(location, to: model().srid)', [984_250, 0], 'Poles:P1'],
    ['reproject(location, to: 32118)', [300_000, 0], 'Poles:P1'],
    ['vec2(origin()) + reproject(location, to: 2263) * 1ftUS = location', true, 'Poles:P1'],
    ['get_centroid(reproject(reproject(self), to: 2263))', [300_000, 0], 'Poles:P1'],
  ]);
});
