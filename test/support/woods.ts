import { sceneOf } from './scene.ts';
import { randomNumbers } from './survey.ts';

export const [EAST, NORTH] = [150_000, 450_000];

/** A 100 m square of flat ground at height 0, the given number along, with these trees on it. */
export function square(at, trees = []) {
  const random = randomNumbers(at);
  const ground = Array.from({ length: 2500 }, (_, index) => ({
    x: EAST + 100 * at + 2 * (index % 50) + random() * 2,
    y: NORTH - 50 + 2 * Math.floor(index / 50) + random() * 2,
    z: 0,
    classification: 2,
  }));
  const stems = trees.flatMap(({ along, aside, height }) =>
    Array.from({ length: height }, (_, step) => ({
      x: EAST + 100 * at + along,
      y: NORTH + aside,
      z: step + 1,
      classification: 5,
    })),
  );
  return [...ground, ...stems];
}

/** The tree under span S<n>: it stands 3 m aside, and its top is n metres under the wire's lowest point. */
export const treeOf = (at) => ({ along: 50, aside: 3, height: 12 - (at + 1) });

export const GAP = 'measure_distance(Cables, get_points("near", Cables, 15m, "veg")).distance';

/** Spans S1… run east, each in the middle of a tile of its own, with one wire that hangs to 12 m. */
export function woods({ count = 4, tiles, files, reports, ...project } = {}) {
  const numbers = Array.from({ length: count }, (_, at) => at);
  const pole = (id, x) => ({ id, x: EAST + x, y: NORTH, ground_z: 0, height: 14 });
  return sceneOf({
    poles: numbers.flatMap((at) => [
      pole(`A${at + 1}`, 100 * at + 25),
      pole(`B${at + 1}`, 100 * at + 75),
    ]),
    spans: numbers.map((at) => ({ id: `S${at + 1}`, pole1: `A${at + 1}`, pole2: `B${at + 1}` })),
    wires: numbers.map((at) => ({
      span: `S${at + 1}`,
      name: 'W',
      ...{ offset1: 0, z1: 13, offset2: 0, z2: 13, sag: 1 },
    })),
    tiles:
      tiles ?? Object.fromEntries(numbers.map((at) => [`t${at + 1}`, square(at, [treeOf(at)])])),
    project: {
      ...project,
      reports: reports ?? { gaps: { source: 'Spans', columns: { gap: GAP } } },
    },
    files,
  });
}
