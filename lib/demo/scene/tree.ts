import type { Vec3 } from '../../geometry/space.ts';
import type { Random } from '../random.ts';

export type Colour = readonly [red: number, green: number, blue: number];

/** A mass of foliage: an ellipsoid, placed from its tree's foot. */
export interface Lobe extends Vec3 {
  radius: number;
  halfHeight: number;
}

/** `x`, `y` and `z` are its foot. */
export interface Tree extends Vec3 {
  height: number;
  /** No foliage is further than this from the trunk. */
  radius: number;
  trunkRadius: number;
  lobes: Lobe[];
  colour: Colour;
}

export type Habit = keyof typeof CROWNS;

export function growTree(habit: Habit, foot: Vec3, height: number, random: Random): Tree {
  const { lobes, colour } = CROWNS[habit](height, random);
  const trunkRadius = habit === 'shrub' ? 0 : 0.05 + height / 70;
  return measured({
    x: foot.x,
    y: foot.y,
    z: foot.z,
    height,
    radius: 0,
    trunkRadius,
    lobes,
    colour,
  });
}

/** The same tree with its crown larger all round. */
export function grownBy(tree: Tree, metres: number): Tree {
  if (metres === 0) return tree;
  const lobes = tree.lobes.map((lobe) => ({
    ...lobe,
    radius: lobe.radius + metres,
    halfHeight: lobe.halfHeight + metres,
  }));
  return measured({ ...tree, lobes });
}

/** Points all over the outside of a crown, about `spacing` apart. */
export function crownSurface(tree: Tree, spacing: number): Vec3[] {
  return tree.lobes.flatMap(({ x, y, z, radius, halfHeight }) => {
    const count = Math.ceil((4 * Math.PI * Math.max(radius, halfHeight) * radius) / spacing ** 2);
    return Array.from({ length: count }, (_, at) => {
      const up = (2 * at + 1) / count - 1;
      const [out, angle] = [radius * Math.sqrt(1 - up * up), at * GOLDEN_ANGLE];
      return {
        x: tree.x + x + out * Math.cos(angle),
        y: tree.y + y + out * Math.sin(angle),
        z: tree.z + z + up * halfHeight,
      };
    });
  });
}

const GOLDEN_ANGLE = 2.39996;

const measured = (tree: Tree): Tree => ({
  ...tree,
  height: Math.max(...tree.lobes.map(({ z, halfHeight }) => z + halfHeight)),
  radius: Math.max(...tree.lobes.map(({ x, y, radius }) => Math.hypot(x, y) + radius)),
});

const CROWNS = {
  /** A dome, with boughs that bulge from it. */
  broadleaf(height: number, random: Random) {
    const spread = Math.min(5.5, 0.6 + height * random.between(0.24, 0.32));
    const dome = { x: 0, y: 0, z: 0.7 * height, radius: 0.68 * spread, halfHeight: 0.3 * height };
    const start = random.within(Math.PI);
    const boughs = Array.from({ length: 6 }, (_, at) => {
      const [angle, out] = [
        start + at * 1.05 + random.within(0.35),
        spread * random.between(0.4, 0.58),
      ];
      return {
        x: out * Math.cos(angle),
        y: out * Math.sin(angle),
        z: height * random.between(0.5, 0.74),
        radius: spread * random.between(0.36, 0.5),
        halfHeight: height * random.between(0.13, 0.19),
      };
    });
    const colour: Colour = [
      random.between(62, 112),
      random.between(108, 138),
      random.between(40, 58),
    ];
    return { lobes: [dome, ...boughs], colour };
  },

  /** Whorls that narrow to a spire. */
  conifer(height: number, random: Random) {
    const spread = 0.5 + height * random.between(0.13, 0.17);
    const lobes = Array.from({ length: 8 }, (_, at) => ({
      x: random.within(0.04 * spread),
      y: random.within(0.04 * spread),
      z: height * (0.3 + at * 0.09),
      radius: spread * (1 - at * 0.118),
      halfHeight: height * 0.07,
    }));
    const colour: Colour = [random.between(34, 52), random.between(76, 98), random.between(46, 62)];
    return { lobes, colour };
  },

  shrub(height: number, random: Random) {
    const radius = 0.4 + height * random.between(0.4, 0.7);
    const colour: Colour = [
      random.between(88, 122),
      random.between(116, 136),
      random.between(58, 78),
    ];
    return { lobes: [{ x: 0, y: 0, z: 0.4 * height, radius, halfHeight: 0.6 * height }], colour };
  },
};
