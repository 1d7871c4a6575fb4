import { describe, expect, it } from 'vitest';
import { byPlace, EAST, listed, NORTH, rowsOf } from '../../support/clouds.ts';
import { distanceTo, ground, groundAt, grove, leaf } from '../../support/grove.ts';
import { at } from '../../support/hillside.ts';
import { randomNumbers } from '../../support/plain-cables.ts';

const footOf = ({ x, y }) => ({ x, y, z: groundAt(x - EAST, y - NORTH) });
const heightOf = (point) => point.z - footOf(point).z;
const fallClearance = (span, point) => distanceTo(span, footOf(point)) - heightOf(point);
const pointsOf = async ({ selection }) => rowsOf(await selection.points());

const random = randomNumbers(8);
const giant = leaf(30, 80, 95);
const trees = [
  ...Array.from({ length: 1500 }, () =>
    leaf(random(-20, 140), random(-50, 50), 40 * random() ** 2),
  ),
  giant,
];
const scene = await grove({ points: [...ground(), ...trees, leaf(30, 5, 30, 6)] });
const evaluate = (formula, span = 'S1') => scene.evaluate(formula, `Spans:${span}`);

// A lake with no returns, from 8 m north of S1, and two points over the middle of it.
const [tall, low] = [leaf(30, 25, 12), leaf(31, 25, 2)];
const lake = await grove({ points: [...ground((_x, y) => y < 8), tall, low] });
const overLake = (formula) => lake.evaluate(formula, 'Spans:S1');
const ALL = 'get_points("all", Cables, 100m, "veg")';

describe('fall_in_points', () => {
  it.each([
    ['S1', 0],
    ['S1', 2.5],
    ['S3', 1],
    ['S4', 0.5],
  ])('on %s with a margin of %s m finds what toppling every point does', async (span, margin) => {
    const formula = `fall_in_points("falling", Cables, ${margin}m, "veg")`;
    const found = new Set(listed(await pointsOf(await evaluate(formula, span))));
    const spare = trees.map((tree) => fallClearance(span, tree) - margin);
    const wrong = listed(trees).filter(
      (tree, i) => Math.abs(spare[i]) > 0.005 && found.has(tree) !== spare[i] < 0,
    );
    expect(wrong).toEqual([]);
    expect(found.size).toBeGreaterThan(30);
    expect(found.size).toBeLessThanOrEqual(spare.filter((each) => each < 0.005).length);
  });

  it('finds a 95 m tree 80 m away, unless told that none is as tall', async () => {
    const has = async (more) =>
      listed(await pointsOf(await evaluate(`fall_in_points("", Cables, 0m, "veg"${more})`)));
    expect(await has('')).toContain(listed([giant])[0]);
    expect(await has(', tallest: 40m')).toEqual(
      (await has('')).filter((p) => p !== listed([giant])[0]),
    );
  });

  it('keeps a point with no ground near it, unless it is below the wire', async () => {
    const found = await pointsOf(await overLake('fall_in_points("", Cables, 0m, "veg")'));
    expect(listed(found)).toEqual(listed([tall]));
  });

  it.each([
    ['fall_in_points("", Cables, -1m)', '"margin" cannot be negative'],
    ['fall_in_points("", Cables, null)', 'margin'],
    ['fall_in_points("", [], 1m)', '"cables" holds no cables'],
    ['fall_in_points("", pole1, 1m)', '"cables" must be cables'],
    ['fall_in_points("", Cables, 1m, tallest: -3m)', '"tallest" cannot be negative'],
  ])('refuses %s', (formula, message) => expect(evaluate(formula)).rejects.toThrow(message));
});

describe('measure_fall_in', () => {
  it('gives the worst of all the falls', async () => {
    const fall = await evaluate(`measure_fall_in(Cables, ${ALL})`, 'S2');
    const [worst] = trees.toSorted((a, b) => fallClearance('S2', a) - fallClearance('S2', b));
    expect(fall.get('clearance').value).toBeCloseTo(fallClearance('S2', worst), 2);
    expect(fall.get('top').components).toEqual([worst.x, worst.y, worst.z]);
    expect(fall.get('foot').z).toBeCloseTo(footOf(worst).z, 2);
  });

  it('is null with no points, and assumes the worst with no ground', async () => {
    expect(await overLake('measure_fall_in(Cables, get_points("", Cables, 1m, "veg"))')).toBeNull();
    const fall = await overLake(`measure_fall_in(Cables, ${ALL})`);
    expect(fall.get('clearance').value).toBeLessThan(0);
    expect(fall.get('foot')).toBeNull();
  });
});

describe('heights', () => {
  it('height_above_ground takes a position or a selection', async () => {
    const height = await evaluate(`height_above_ground(${at(10.3, 20.6, 31)})`);
    expect(height.value).toBeCloseTo(31 - groundAt(10.3, 20.6), 2);
    const near = trees.filter((tree) => distanceTo('S1', tree) <= 12);
    const tallest = await evaluate('height_above_ground(get_points("", Cables, 12m, "veg"))');
    expect(tallest.value).toBeCloseTo(Math.max(...near.map(heightOf)), 2);
    expect(await evaluate('height_above_ground(get_points("", Cables, 0m))')).toBeNull();
  });

  it('is an error with no ground, which try does not hide', async () => {
    const message = 'no ground point within 10 m of (150030.0, 450025.0)';
    await expect(overLake(`try(height_above_ground(${ALL}), 0m)`)).rejects.toThrow(message);
    await expect(overLake(`height_above_ground(${at(30, 25, 40)})`)).rejects.toThrow(message);
    await expect(overLake('height_above_ground(pole1.location)')).rejects.toThrow('2D');
  });

  it('points_by_height keeps a band, and whatever has no ground', async () => {
    const band = await evaluate('points_by_height(get_points("", Cables, 200m, "veg"), 2m, 8ft)');
    const expected = trees.filter((tree) => heightOf(tree) >= 2 && heightOf(tree) <= 2.4384);
    expect(listed(await pointsOf(band))).toEqual(listed(expected.sort(byPlace)));
    expect(await overLake(`len(points_by_height(${ALL}, to: 1m))`)).toBe(2);
    await expect(evaluate(`points_by_height(${ALL}, 3m, 1m)`)).rejects.toThrow('"from" (3 m)');
  });
});
