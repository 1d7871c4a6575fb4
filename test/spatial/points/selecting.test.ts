import { describe, expect, it } from 'vitest';
import { byPlace, EAST, listed, NORTH, rowsOf } from '../../support/clouds.ts';
import { CABLES, distanceTo, ground, groundAt, grove, leaf } from '../../support/grove.ts';
import { at } from '../../support/hillside.ts';
import { leastOf, randomNumbers } from '../../support/plain-cables.ts';

const random = randomNumbers(4);
const scattered = Array.from({ length: 2500 }, () =>
  leaf(
    random(-14, 74),
    random(-14, 14),
    random(0, 24),
    [3, 4, 5, 5, 6, 1][Math.floor(random(0, 6))],
  ),
);
const floor = ground((x, y) => x < 75 && Math.abs(y) <= 15).map((point) => ({
  ...point,
  z: Math.round(point.z * 1000) / 1000,
}));
const points = [...floor, ...scattered].sort(byPlace);
const scene = await grove({ points: [...points, { ...leaf(30, 0, 9), withheld: true }] });

const onSpan = (formula) => scene.evaluate(formula, 'Spans:S1');
const onPole = (formula) => scene.evaluate(formula, 'Poles:P1');
const listOf = async (value) => listed(rowsOf(await (await value).selection.points()));

const isVeg = ({ classification }) => classification >= 3 && classification <= 5;
const isGround = ({ classification }) => classification === 2;
const toPole = ({ x, y, z }) => Math.hypot(x - EAST, y - NORTH, Math.max(0, 20 - z, z - 31));
const fromWire = (point) => {
  const [s, t, z] = CABLES.S1.local([point.x, point.y, point.z]);
  return { s, t, above: z - CABLES.S1.at(s / 60)[2] };
};
const inBox = (point) => {
  const { s, t, above } = fromWire(point);
  return s >= 0 && s <= 60 && Math.abs(t) <= 5 && Math.abs(above) <= 2;
};

async function expectPoints(value, test, label) {
  const expected = points.filter(test);
  expect(expected.length).toBeGreaterThan(20);
  expect(await listOf(value)).toEqual(listed(expected));
  expect((await value).label).toBe(label);
}

const [VEG, GROUND] = ['veg', 'ground'].map((type) => `get_points("points", self, 10m, "${type}")`);
const BOX = 'make_rectangular_volume(Environments[].Cables, 5m, 2m, 0, 1)';

describe('get_points', () => {
  it('selects round cables, ends included', () =>
    expectPoints(
      onSpan('get_points("points", Environments[].Cables, 10m, "veg")'),
      (point) => isVeg(point) && distanceTo('S1', point) <= 10,
      'points',
    ));

  it("selects round a pole's axis", () =>
    expectPoints(
      onPole('get_points("veg_points", self, 10m, "veg")'),
      (point) => isVeg(point) && toPole(point) <= 10,
      'veg_points',
    ));

  it('takes every type without any, and several in a list', async () => {
    await expectPoints(
      onPole('get_points("a", self, 20ft)'),
      (point) => toPole(point) <= 6.096,
      'a',
    );
    await expectPoints(
      onPole('get_points("b", self, 8m, point_cloud_types: ["Building", "unclassified"])'),
      (point) => [1, 6].includes(point.classification) && toPole(point) <= 8,
      'b',
    );
  });

  it('has a count and corners', async () => {
    const expected = points.filter((point) => isVeg(point) && toPole(point) <= 10);
    const corner = (pick) =>
      ['x', 'y', 'z'].map((axis) => pick(...expected.map((each) => each[axis])));
    expect(await onPole(`[len(${VEG}), ${VEG}.count]`)).toEqual([expected.length, expected.length]);
    expect((await onPole(`${VEG}.min`)).components).toEqual(corner(Math.min));
    expect((await onPole(`${VEG}.max`)).components).toEqual(corner(Math.max));
  });
});

it('get_cable_sweep_points selects round a skipping rope', () => {
  // The solid is a stack of discs square to the chord, each as wide as the wire hangs from it.
  const { start, end } = CABLES.S1;
  const length = Math.hypot(60, end[2] - start[2]);
  const aboutChord = ([x, y, z]) => {
    const along = ((x - start[0]) * 60 + (z - start[2]) * (end[2] - start[2])) / length;
    const squared = (x - start[0]) ** 2 + (y - start[1]) ** 2 + (z - start[2]) ** 2;
    return [along, Math.sqrt(Math.max(0, squared - along ** 2))];
  };
  const toSolid = ({ x, y, z }) => {
    const [along, out] = aboutChord([x, y, z]);
    return leastOf((share) => {
      const [there, radius] = aboutChord(CABLES.S1.at(share));
      return Math.hypot(along - there, Math.max(0, out - radius));
    });
  };
  return expectPoints(
    onSpan('get_cable_sweep_points("sweep", Cables, 3m, "veg")'),
    (point) => isVeg(point) && Math.abs(point.y - NORTH) < 6 && toSolid(point) <= 3,
    'sweep',
  );
});

describe('volumes', () => {
  it('categorize_volume selects inside one', async () => {
    await expectPoints(onSpan(`categorize_volume(${BOX}, "box")`), inBox, 'box');
    const veg = onSpan(`categorize_volume(${BOX}, "box", "veg")`);
    await expectPoints(veg, (point) => isVeg(point) && inBox(point), 'box');
  });

  it.each([0, 4, 6, 9])(
    'categorize_volume_coarse at level %i loses nothing, and keeps its bound',
    async (level) => {
      const rough = await onSpan(`categorize_volume_coarse(${level}, ${BOX}, "rough", "veg")`);
      const found = rowsOf(await rough.selection.points());
      expect(found.every(isVeg)).toBe(true);
      expect(listed(found.filter(inBox))).toEqual(listed(points.filter(isVeg).filter(inBox)));
      const outside = found
        .map(fromWire)
        .map(({ s, t, above }) =>
          Math.hypot(
            Math.max(0, -s, s - 60),
            Math.max(0, Math.abs(t) - 5),
            Math.max(0, Math.abs(above) - 2),
          ),
        );
      expect(Math.max(...outside)).toBeLessThanOrEqual(256 / 2 ** level);
    },
  );
});

describe('combining', () => {
  const NEAR = 'get_points("near", self, 7m)';

  it('combine_points takes each point once', async () => {
    await expectPoints(
      onPole(`combine_points(list(${VEG}, ${GROUND}),"veg or ground")`),
      (point) => (isVeg(point) || isGround(point)) && toPole(point) <= 10,
      'veg or ground',
    );
    await expectPoints(
      onPole(`combine_points([${VEG}, ${NEAR}, ${VEG}])`),
      (point) => toPole(point) <= (isVeg(point) ? 10 : 7),
      'points',
    );
    expect(await onPole('len(combine_points([]))')).toBe(0);
  });

  it('intersect_points takes those in both', async () => {
    const none = await onPole(`intersect_points(${VEG}, ${GROUND},"veg and ground")`);
    expect([none.label, await none.count()]).toEqual(['veg and ground', 0]);
    const both = onPole(`intersect_points(${VEG}, ${NEAR})`);
    await expectPoints(both, (point) => isVeg(point) && toPole(point) <= 7, 'points');
  });

  it('exclude_points takes those in the first alone', async () => {
    await expectPoints(
      onPole(`exclude_points(${VEG}, ${GROUND},"veg and not ground")`),
      (point) => isVeg(point) && toPole(point) <= 10,
      'veg and not ground',
    );
    await expectPoints(
      onPole(`exclude_points(${VEG}, pointsToRemove: ${NEAR})`),
      (point) => isVeg(point) && toPole(point) <= 10 && toPole(point) > 7,
      'points',
    );
  });

  it('get_highest_point gives a position, or null', async () => {
    const near = points.filter((point) => isVeg(point) && toPole(point) <= 10);
    const { x, y, z } = near.reduce((a, b) => (b.z > a.z ? b : a));
    expect((await onPole(`get_highest_point(${VEG})`)).components).toEqual([x, y, z]);
    expect(await onPole(`get_highest_point(exclude_points(${VEG}, ${VEG}))`)).toBeNull();
  });
});

describe('the ground', () => {
  it('get_terrain_height follows the slope, and is null away from it', async () => {
    expect((await onSpan(`get_terrain_height(${at(33.3, -7.7)})`)).value).toBeCloseTo(
      groundAt(33.3, -7.7),
      2,
    );
    expect((await onSpan('get_terrain_height(pole2)')).value).toBeCloseTo(groundAt(60, 0), 2);
    expect(await onSpan(`get_terrain_height(${at(30, 27)})`)).toBeNull();
  });

  it('lidar_coverage is the share that was flown', async () => {
    const of = (object) => scene.evaluate('lidar_coverage(self)', object);
    expect(await Promise.all(['Spans:S1', 'Spans:S3', 'Poles:P2', 'Poles:P5'].map(of))).toEqual([
      1, 0, 1, 0,
    ]);
    // The survey ends 15 m along S4, and covers 2.5 m more.
    expect(await of('Spans:S4')).toBeCloseTo(17.5 / 60, 1);
  });
});

it.each([
  ['get_points("a", Cables, -1m)', '"radius" cannot be negative'],
  ['get_points("a", Cables, 5)', /radius.*length/],
  ['get_points("a", Cables, null)', 'radius'],
  ['get_points("a", Cables, 5000km)', '"radius" must be at most 1000 km'],
  ['get_points("a", [], 5m)', '"object" holds nothing'],
  ['get_points("a", null, 5m)', 'object'],
  ['get_points("a", Cables, 5m, "vegg")', /Unknown point type "vegg".*veg/],
  ['get_points("a", Cables, 5m, dataset: "surveys")', /Unknown LiDAR dataset "surveys".*survey/],
  ['get_cable_sweep_points("a", pole1, 5m)', '"cables" must be cables'],
  ['get_cable_sweep_points("a", Cables, -5m)', '"radius" cannot be negative'],
  ['categorize_volume(Cables, "a")', /volume.*a volume/],
  ['categorize_volume([], "a")', 'volume'],
  [`categorize_volume_coarse(-1, ${BOX}, "a")`, '"level_of_detail" must be 0 or more'],
  ['combine_points([Cables], "a")', /points.*a selection/],
  ['intersect_points(get_points("a", Cables, 5m), null)', 'other'],
  ['exclude_points(get_points("a", Cables, 5m), null)', 'points_to_remove'],
  ['get_highest_point(pole1)', /point_selection.*a selection/],
  ['get_terrain_height(self)', '"point" must be one point'],
  ['lidar_coverage([])', '"object" holds nothing'],
])('%s is refused', (formula, message) => expect(onSpan(formula)).rejects.toThrow(message));
