import { beforeAll, expect, test } from 'vitest';
import {
  boxAt,
  catalogOf,
  EAST,
  grid,
  millimetres,
  NORTH,
  writeTiles,
} from '../../support/clouds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { randomNumbers } from '../../support/survey.ts';

const hill = (x, y) => 40 + 0.4 * x + 3 * Math.sin(y / 12);
const random = randomNumbers(6);
const underRoof = (x, y) => Math.abs(x - 20) < 6 && Math.abs(y - 38) < 4;
const inLake = (x, y) => Math.hypot(x - 55, y - 55) < 16;
const points = Array.from({ length: 25_000 }, () => [
  millimetres(80 * random()),
  millimetres(80 * random()),
])
  .filter(([x, y]) => !inLake(x, y))
  .map(([x, y], at) => {
    const classification = underRoof(x, y) ? 6 : at % 4 === 0 ? 5 : 2;
    return {
      x: EAST + x,
      y: NORTH + y,
      z: hill(x, y) + (classification === 2 ? 0 : 8),
      classification,
    };
  });
const heightAt = (cloud, x, y) => cloud.terrain.heightAt(EAST + x, NORTH + y);

let whole, tiled;
beforeAll(async () => {
  whole = await catalogOf({ a: { files: await writeTiles(scratchFolder(), points) } });
  tiled = await catalogOf({
    a: { files: await writeTiles(scratchFolder(), points.toReversed(), { tileSize: 27 }) },
  });
});

test('a steep hill is right to 3 cm under its trees, and the same whoever asks', async () => {
  const places = Array.from({ length: 300 }, () => [80 * random(), 30 * random()]);
  const heights = await whole.open().terrain.heightsAt(
    places.map(([x]) => EAST + x),
    places.map(([, y]) => NORTH + y),
  );
  const other = tiled.open();
  for (const [at, [x, y]] of [...places.entries()].reverse()) {
    expect(Math.abs(heights[at] - hill(x, y))).toBeLessThan(0.03);
    expect(await heightAt(other, x, y)).toBe(heights[at]);
  }
});

test('the ground is carried under a roof', async () => {
  expect(await heightAt(whole.open(), 18, 38)).toBeCloseTo(hill(18, 38), 1);
});

test('with no ground nearby the height is null', async () => {
  expect(await heightAt(whole.open(), 55, 55)).toBeNull();
  expect(await heightAt(whole.open(), -500, 0)).toBeNull();
  expect(await whole.open().terrain.lowestIn(boxAt(50, 50, 60, 60))).toBeNull();
});

test('sparse ground, and ground at sea level, are still ground', async () => {
  const sparse = grid([0, 0, 60, 60], 6, (x) => ({ z: (x - 30) / 4, classification: 2 }));
  const { open } = await catalogOf({ a: { files: await writeTiles(scratchFolder(), sparse) } });
  expect(await heightAt(open(), 30, 27.3)).toBeCloseTo(0, 3);
  expect(await heightAt(open(), 9.5, 14)).toBeCloseTo(-5.125, 3);
});

test('the lowest ground in an area is its lowest ground point', async () => {
  const within = points.filter(
    ({ x, y, classification }) => classification === 2 && x >= EAST + 10 && y <= NORTH + 60,
  );
  const lowest = millimetres(Math.min(...within.map(({ z }) => z)));
  expect(await tiled.open().terrain.lowestIn(boxAt(10, 0, 80, 60))).toBe(lowest);
});
