import { describe, expect, it } from 'vitest';
import { targetOf } from '../../../lib/geometry/distance/target.ts';
import { boxVolume, Prism } from '../../../lib/geometry/volumes/prism.ts';
import { unionOfVolumes } from '../../../lib/geometry/volumes/volume.ts';
import { enclosedVolume, isClosed } from '../../support/meshes.ts';
import {
  boxHolding,
  boxTestsHold,
  randomNumbers,
  signedDistance,
} from '../../support/plain-cables.ts';

const [EAST, NORTH] = [650_000, 6_200_000];

/** A concave ring round the centre, wound either way. */
function star(random, least, most) {
  const count = Math.floor(random(8, 60));
  const turn = ((random() < 0.5 ? 2 : -2) * Math.PI) / count;
  return Array.from({ length: count }, (_, i) => {
    const reach = random(least, most);
    return [reach * Math.cos(i * turn), reach * Math.sin(i * turn)];
  });
}

const closed = (ring) => [...ring, ring[0]].map(([x, y]) => ({ x: EAST + x, y: NORTH + y }));

const areaOf = (ring) =>
  Math.abs(
    ring.reduce((sum, [x, y], i) => sum + x * ring.at(i - 1)[1] - y * ring.at(i - 1)[0], 0),
  ) / 2;

describe.each([1, 2, 3, 4, 5, 6])('a concave prism with a hole, of seed %i,', (seed) => {
  const random = randomNumbers(seed);
  const [outer, hole] = [star(random, 20, 60), star(random, 4, 15)];
  const prism = new Prism([closed(outer), closed(hole)], 10, 30);
  const cases = Array.from({ length: 600 }, () => {
    const [x, y, z] = [random(-65, 65), random(-65, 65), random(5, 35)];
    const inPlan = Math.max(0, signedDistance([x, y], outer), -signedDistance([x, y], hole));
    const distance = Math.hypot(inPlan, Math.max(0, 10 - z, z - 30));
    return { point: [EAST + x, NORTH + y, z], distance };
  });

  it('holds its points and measures to the others', () => {
    const target = targetOf([{ kind: 'volume', volume: prism }]);
    const isWrong = ({ point, distance }) =>
      prism.contains(...point) !== (distance === 0) ||
      Math.abs(target.distanceTo(...point) - distance) > 1e-6;
    expect(cases.filter(isWrong)).toEqual([]);
  });

  it('has box tests that lose no point', () => {
    const boxes = cases.map(({ point }) => boxHolding(point, random, 30));
    expect(cases.filter(({ point }, i) => !boxTestsHold(prism, point, boxes[i]))).toEqual([]);
    expect(boxes.some((box) => prism.encloses(box))).toBe(true);
    expect(prism.meets(boxHolding([EAST, NORTH, 20], random, 1))).toBe(false);
  });

  it('holds its own vertices, and the middle of each edge', () => {
    const onEdges = [outer, hole].flatMap((ring) =>
      ring.flatMap(([x, y], i) => [
        [x, y],
        [(x + ring.at(i - 1)[0]) / 2, (y + ring.at(i - 1)[1]) / 2],
      ]),
    );
    expect(onEdges.filter(([x, y]) => !prism.contains(EAST + x, NORTH + y, 30))).toEqual([]);
  });

  it('has a closed mesh of the right volume', () => {
    expect(isClosed(prism.mesh())).toBe(true);
    expect(enclosedVolume(prism.mesh())).toBeCloseTo((areaOf(outer) - areaOf(hole)) * 20, 3);
  });
});

it('makes a box that reaches its extents to each side, even extents of zero', () => {
  const box = boxVolume({ x: 10, y: 20, z: 30 }, { x: 1, y: 2, z: 3 });
  expect(enclosedVolume(box.mesh())).toBeCloseTo(2 * 4 * 6);
  expect([box.contains(9, 22, 27), box.contains(9, 22.001, 27)]).toEqual([true, false]);
  const dot = boxVolume({ x: 10, y: 20, z: 30 }, { x: 0, y: 0, z: 0 });
  expect([dot.contains(10, 20, 30), dot.contains(10.001, 20, 30)]).toEqual([true, false]);
  expect(targetOf([{ kind: 'volume', volume: dot }]).distanceTo(13, 24, 30)).toBeCloseTo(5);
});

it('joins hundreds of volumes into one that holds what any of them does', () => {
  const random = randomNumbers(11);
  const place = () => ({ x: random(0, 200), y: random(0, 200), z: random(0, 10) });
  const parts = Array.from({ length: 300 }, () => boxVolume(place(), { x: 4, y: 3, z: 5 }));
  const union = unionOfVolumes(parts);
  const points = Array.from({ length: 1000 }, () => Object.values(place()));
  expect(points.map((point) => union.contains(...point))).toEqual(
    points.map((point) => parts.some((part) => part.contains(...point))),
  );
  expect(
    points.filter((point) => !boxTestsHold(union, point, boxHolding(point, random, 5))),
  ).toEqual([]);
  expect(enclosedVolume(union.mesh())).toBeCloseTo(300 * 8 * 6 * 10, 3);
});
