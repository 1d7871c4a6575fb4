import { describe, expect, it } from 'vitest';
import { sceneOf } from '../../support/scene.ts';
import { randomNumbers } from '../../support/survey.ts';
import { cases, withoutProject } from '../geometry/cases.ts';
import { yard } from '../geometry/yard.ts';

const scene = await yard();
const points = (type) => `get_points("a", Cables, 20m, "${type}")`;
const onSpan = (rows) => cases((formula) => scene.evaluate(formula, 'Spans:S1'), rows);

describe('between shapes', () => {
  cases(withoutProject, [
    [
      'measure_distance(@(0, 0, 12), @(3, 4, 0))',
      {
        distance: 13,
        horizontal_distance: 5,
        vertical_distance: 12,
        start: [0, 0, 12],
        end: [3, 4, 0],
      },
    ],
    ['measure_distance(@(0, 0), @(3, 4, 9)).start', [0, 0, 9]],
    ['measure_distance(@(0, 0), @(3, 4)).end', [3, 4]],
    ['measure_distance([[@(9, 9), null], [[@(0, 0)]]], [@(0, 7), @(2, 0)]).distance', 2],
    ['measure_distance([], @(0, 0))', null],
    ['measure_distance(@(0, 0), null)', null],
    ['measure_distance(@(0, 0), "tree")', /b must be/],
  ]);
});

describe('between objects', () => {
  onSpan([
    ['measure_distance(pole1, pole2).distance', 100],
    ['measure_distance(pole1, pole2).vertical_distance', 0],
    [
      'measure_distance(pole2, model().Poles[2])',
      {
        distance: Math.hypot(8, 9),
        horizontal_distance: 8,
        vertical_distance: 9,
        start: [1100, 2000, 21],
        end: [1100, 2008, 30],
      },
    ],
    ['measure_distance(self, @(1050, 2000, 10)).start', [1050, 2000, 18]],
    ['measure_distance(model().Poles, @(1100, 2008, 45)).distance', 4],
    [
      'measure_distance(Cables, geo_polygon(@(1040, 1990, 12), @(1060, 1990, 12), @(1050, 2020, 12))).distance',
      6,
    ],
    [
      'measure_distance(Cables, geo_polygon(@(1040, 1990), @(1060, 1990), @(1050, 2020))).distance',
      0,
    ],
    ['measure_distance(make_rectangular_volume(Cables, 1m, 1m), @(1050, 2004, 13)).distance', 5],
    ['measure_distance(Cables, make_rectangular_volume(Cables, 1m, 1m)).distance', 0],
  ]);
});

describe('to selections', () => {
  onSpan([
    [
      `measure_distance(Cables, ${points('veg')})`,
      {
        distance: 5,
        horizontal_distance: 3,
        vertical_distance: 4,
        start: [1050, 2000, 18],
        end: [1050, 2003, 14],
      },
    ],
    [`measure_distance(${points('veg')}, Cables).start`, [1050, 2003, 14]],
    [
      `measure_distance(${points('veg')}, ${points('building')})`,
      expect.objectContaining({ distance: 13, start: [1070, 2013, 15] }),
    ],
    [
      `measure_distance([${points('building')}, @(1050, 2003, 15)], [${points('veg')}, pole1]).distance`,
      1,
    ],
    [`measure_distance(geo_point(@(1070, 2011)), ${points('veg')}).distance`, 2],
    [`measure_distance(make_rectangular_volume(Cables, 4m, 5m), ${points('veg')}).distance`, 0],
    ['measure_distance(Cables, get_points("a", Cables, 1m, "veg"))', null],
  ]);

  it('finds the closest pair of two selections, as trying every pair does', async () => {
    const random = randomNumbers(11);
    const cloud = (classification, count) =>
      Array.from({ length: count }, () => {
        const [x, y, z] = [0, 0, 0].map(() => Math.round(random() * 60_000) / 1000);
        return { x: 1000 + x, y: 2000 + y, z, classification };
      });
    const [trees, roofs] = [cloud(5, 1500), cloud(6, 700)];
    const { evaluate } = await sceneOf({
      poles: [{ id: 'P1', x: 1030, y: 2030, ground_z: 0, height: 9 }],
      points: [...trees, ...roofs],
    });
    const slow = Math.min(
      ...trees.map((a) =>
        Math.min(...roofs.map((b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z))),
      ),
    );
    const gap = await evaluate(
      'measure_distance(get_points("a", self, 99m, "veg"), get_points("b", self, 99m, "building"))',
      'Poles:P1',
    );
    expect(gap.distance).toBeCloseTo(slow, 6);
  });
});
