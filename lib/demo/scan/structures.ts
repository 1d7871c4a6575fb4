import type { Catenary } from '../../geometry/cables/catenary.ts';
import type { Vec3 } from '../../geometry/space.ts';
import type { SceneSettings } from '../options.ts';
import type { Random } from '../random.ts';
import type { Land } from '../scene/land.ts';
import { LAYOUTS } from '../scene/layouts.ts';
import type { Layout } from '../scene/layouts.ts';
import type { TruePole, TrueSpan } from '../scene/line.ts';
import type { House } from '../scene/settlement.ts';
import type { Tree } from '../scene/tree.ts';
import { CLASS, vegetationClass } from './echo.ts';
import type { Echo, Surface } from './echo.ts';

// Thin and upright things, which a real scanner sees from the side, are sampled directly.

/** A span's wires and crossarms, its far pole, and whatever else near it is classed as wire. */
export function spanEchoes(span: TrueSpan, settings: SceneSettings, random: Random): Echo[] {
  const { bundle }: Layout = LAYOUTS[settings.layout];
  const sides = bundle ? [-bundle / 2, bundle / 2] : [0];
  const onWires = [
    ...span.wires.flatMap(({ curve }) =>
      sides.flatMap((side) => alongWire(curve, side, settings, random)),
    ),
    ...span.crossing.flatMap((curve) => alongWire(curve, 0, settings, random)),
    ...times(settings.strayPoints, () => {
      const s = random.next() * span.frame.length;
      const z = span.wires[0]!.curve.heightAt(s) + random.between(-6, 3);
      return span.frame.toWorld(s, random.within(6), z);
    }),
  ];
  const poles = span.index === 0 ? [span.pole1, span.pole2] : [span.pole2];
  const onPoles = [
    ...poles.flatMap((pole) => upPole(pole, settings.density, random)),
    ...crossarms(span, settings.density, random),
  ];
  return [...onWires.map(echoOf(WIRE)), ...onPoles.map(echoOf(TIMBER))];
}

export function trunkEchoes(tree: Tree, density: number, random: Random): Echo[] {
  const length = tree.trunkRadius > 0 ? 0.6 * tree.height : 0;
  return times(0.5 * density * length, () => {
    const up = random.next() * length;
    const surface = { ...BARK, classification: vegetationClass(up) };
    return echoOf(surface)(onCylinder(tree, tree.trunkRadius, up, random));
  });
}

export function wallEchoes(house: House, land: Land, density: number, random: Random): Echo[] {
  const { frame, halfWidth, eavesZ, pitch } = house;
  const [length, width] = [frame.length - 2 * EAVES, 2 * (halfWidth - EAVES)];
  return times(4 * density * (length + width), () => {
    const [along, side] = [random.next() * (length + width), random.chance(0.5) ? 0 : 1];
    const [s, t] = along < length ? [along, side * width] : [side * length, along - length];
    const { x, y } = frame.toWorld(EAVES + s, t - width / 2, 0);
    const top = eavesZ + pitch * (halfWidth - Math.abs(t - width / 2));
    const z = random.between(Math.min(top, land.groundAt(x, y)), top);
    return { x, y, z, surface: WALL, light: along < length ? 1 : 0.85 };
  });
}

const WIRE: Surface = { classification: CLASS.wire, reflectance: 4_500, colour: [200, 202, 208] };
const TIMBER: Surface = { classification: CLASS.pole, reflectance: 15_000, colour: [122, 92, 66] };
const BARK: Surface = { classification: 5, reflectance: 16_000, colour: [86, 68, 52] };
const WALL: Surface = {
  classification: CLASS.building,
  reflectance: 30_000,
  colour: [226, 218, 200],
};
const EAVES = 0.4;

const times = <Item>(count: number, make: () => Item) =>
  Array.from({ length: Math.round(count) }, make);

const echoOf =
  (surface: Surface) =>
  ({ x, y, z }: Vec3): Echo => ({ x, y, z, surface, light: 1 });

/** One point for each sweep of the laser that crosses it, less those that are lost. */
function alongWire(curve: Catenary, side: number, settings: SceneSettings, random: Random): Vec3[] {
  const { length } = curve.frame;
  const [spacing, lost] = [1 / Math.sqrt(settings.density), settings.missingWires / 2];
  const gapStart = random.next() * (1 - lost) * length;
  const points: Vec3[] = [];
  for (let sweep = 0; sweep < length; sweep += spacing) {
    const s = sweep + random.next() * spacing;
    const isInGap = s > gapStart && s < gapStart + lost * length;
    if (s > length || isInGap || random.chance(lost / (1 - lost))) continue;
    points.push(curve.frame.toWorld(s, curve.offsetAt(s) + side, curve.heightAt(s)));
  }
  return points;
}

function upPole(pole: TruePole, density: number, random: Random): Vec3[] {
  return times(density * pole.height, () =>
    onCylinder(pole, 0.14, random.next() * pole.height, random),
  );
}

/** An arm under each end of each wire. */
function crossarms(span: TrueSpan, density: number, random: Random): Vec3[] {
  return span.wires.flatMap(({ curve }) =>
    [0, span.frame.length].flatMap((s) => {
      const [offset, z] = [curve.offsetAt(s), curve.heightAt(s) - 0.18];
      return times(density * Math.abs(offset), () =>
        span.frame.toWorld(s, random.next() * offset * 1.1, z),
      );
    }),
  );
}

function onCylinder({ x, y, z }: Vec3, radius: number, up: number, random: Random): Vec3 {
  const angle = random.within(Math.PI);
  return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle), z: z + up };
}
