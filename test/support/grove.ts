// A small network on a tilted plane, with trees that a test places, and plain answers about them.
import { EAST, grid, millimetres, NORTH } from './clouds.ts';
import { PlainCable } from './plain-cables.ts';
import { sceneOf } from './scene.ts';

export const groundAt = (x, y) => 20 + 0.05 * x - 0.03 * y;

/** A line that runs east and turns north at P3, with a branch south from P2. */
const POLES = { P1: [0, 0], P2: [60, 0], P3: [120, 0], P4: [120, 60], P5: [60, -60] };
export const SPANS = { S1: ['P1', 'P2'], S2: ['P2', 'P3'], S3: ['P3', 'P4'], S4: ['P2', 'P5'] };

/** Each span has one wire, 10 m above the ground at its poles. */
export const CABLES = Object.fromEntries(
  Object.entries(SPANS).map(([id, ends]) => {
    const [from, to] = ends.map((pole) => ({
      x: EAST + POLES[pole][0],
      y: NORTH + POLES[pole][1],
    }));
    const [z1, z2] = ends.map((pole) => groundAt(...POLES[pole]) + 10);
    return [
      id,
      new PlainCable({ from, to, z1, z2, offset1: 0, offset2: 0, constant: 300, swing: 0 }),
    ];
  }),
);

export const distanceTo = (span, { x, y, z }) => CABLES[span].distanceTo([x, y, z]);

export const ground = (isFlown = (_x, _y) => true) =>
  grid(
    [-24, -84, 144, 84],
    1.5,
    (x, y) => isFlown(x, y) && { z: groundAt(x, y), classification: 2 },
  );

/** A point so many metres east and north of P1, and above the ground. */
export const leaf = (x, y, height, classification = 5) => ({
  x: millimetres(EAST + x),
  y: millimetres(NORTH + y),
  z: millimetres(groundAt(x, y) + height),
  classification,
});

/** A ball of foliage whose centre is `height` above the ground. `turn` samples it anew. */
export function crown(x, y, height, radius, turn = 0) {
  const count = Math.ceil(40 * radius ** 2);
  return Array.from({ length: count }, (_, i) => {
    const up = 1 - (2 * i + 1) / count;
    const [angle, level] = [turn + i * 2.39996, radius * Math.sqrt(1 - up * up)];
    const point = leaf(x + level * Math.cos(angle), y + level * Math.sin(angle), 0);
    return { ...point, z: millimetres(groundAt(x, y) + height + radius * up) };
  });
}

/** `columns` adds to the rows of spans, by id. The other options are `sceneOf`'s. */
export function grove({ columns = {}, unwired = [], ...options }) {
  return sceneOf({
    poles: Object.entries(POLES).map(([id, [x, y]]) => ({
      id,
      x: EAST + x,
      y: NORTH + y,
      ground_z: groundAt(x, y),
      height: 11,
    })),
    spans: Object.entries(SPANS).map(([id, [pole1, pole2]]) => ({
      id,
      pole1,
      pole2,
      ...columns[id],
    })),
    wires: Object.entries(CABLES)
      .filter(([span]) => !unwired.includes(span))
      .map(([span, { data }]) => ({
        span,
        name: 'A',
        offset1: 0,
        offset2: 0,
        z1: data.z1,
        z2: data.z2,
        catenary_constant: data.constant,
      })),
    ...options,
  });
}

/** Single linkage in plan, by comparing every pair. */
export function plainClusters(points, gap) {
  const left = new Set(points);
  const clusters = [];
  for (const seed of left) {
    const cluster = [seed];
    left.delete(seed);
    for (const member of cluster) {
      for (const other of left) {
        if (Math.hypot(member.x - other.x, member.y - other.y) > gap + 1e-7) continue;
        left.delete(other);
        cluster.push(other);
      }
    }
    clusters.push(cluster);
  }
  return clusters;
}
