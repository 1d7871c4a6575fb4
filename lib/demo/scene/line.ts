import { Catenary } from '../../geometry/cables/catenary.ts';
import { SpanFrame } from '../../geometry/cables/span-frame.ts';
import { evenSteps } from '../../geometry/ranges.ts';
import type { Vec3 } from '../../geometry/space.ts';
import type { SceneSettings } from '../options.ts';
import { Random, STREAM } from '../random.ts';
import type { Land } from './land.ts';
import { LAYOUTS } from './layouts.ts';
import { routeFeeder } from './route.ts';
import type { Stop } from './route.ts';

/** `z` is the ground at its foot. */
export interface TruePole extends Vec3 {
  id: string;
  height: number;
}

export interface TrueWire {
  name: string;
  /** Of a bundle, its middle. */
  curve: Catenary;
}

export interface TrueSpan {
  id: string;
  index: number;
  pole1: TruePole;
  pole2: TruePole;
  frame: SpanFrame;
  /** 0 for the main line. */
  branch: number;
  flown: boolean;
  wires: TrueWire[];
  /** The wires of another line, which is not in the network. */
  crossing: Catenary[];
}

/** Of a wire as it is meant to be strung. Each one differs a little. */
export const CATENARY_CONSTANT = 620;

export function buildLine(settings: SceneSettings, land: Land) {
  const random = new Random(settings.seed, STREAM.line);
  const stops = routeFeeder(settings);
  const poleAt = new Map<Stop, TruePole>();
  for (const [index, stop] of stops.entries()) {
    const z = toCentimetre(land.groundAt(stop.x, stop.y));
    const height = toCentimetre(random.between(11.5, 13));
    poleAt.set(stop, { id: `P${index + 1}`, x: stop.x, y: stop.y, z, height });
  }
  const ends = (stop: Stop) => [poleAt.get(stop.parent!)!, poleAt.get(stop)!] as const;
  for (const stop of stops.slice(1)) raiseOverGround(...ends(stop), land);

  const unflown = lastOfABranch(stops, settings.unsurveyed);
  const spans = stops.slice(1).map((stop, index): TrueSpan => {
    const [pole1, pole2] = ends(stop);
    const [from, to] = [pole1, pole2].map(({ x, y }) => ({ x, y }));
    const frame = new SpanFrame(from!, to!);
    const tapDrop = stop.branch === stop.parent!.branch ? 0 : 0.8;
    const tautness =
      CATENARY_CONSTANT * Math.max(1, frame.length / 110) * random.between(0.85, 1.2);
    const wires = LAYOUTS[settings.layout].wires.map(({ name, offset, drop }) => ({
      name,
      curve: new Catenary({
        from: frame.from,
        to: frame.to,
        offset1: offset,
        z1: pole1.z + pole1.height - drop - tapDrop,
        offset2: offset,
        z2: pole2.z + pole2.height - drop,
        constant: tautness * random.between(0.96, 1.04),
        swing: 0,
      }),
    }));
    const isCrossed = settings.crossing && index % 3 === 1;
    const crossing = isCrossed
      ? crossingLine(wires, new Random(settings.seed, STREAM.crossing, index))
      : [];
    const flown = !unflown.has(stop);
    return {
      id: `S${index + 1}`,
      index,
      pole1,
      pole2,
      frame,
      branch: stop.branch,
      flown,
      wires,
      crossing,
    };
  });
  return { poles: [...poleAt.values()], spans };
}

const toCentimetre = (metres: number) => Math.round(metres * 100) / 100;

/** Room under the line between two poles' tops, for the lowest wire and a lorry. */
const HEADROOM = 9;

/** Makes both poles taller where a long span or a knoll would bring the wires too low. */
function raiseOverGround(pole1: TruePole, pole2: TruePole, land: Land): void {
  const frame = new SpanFrame(pole1, pole2);
  const sag = (frame.length * Math.min(frame.length, 110)) / (8 * CATENARY_CONSTANT);
  const lacks = evenSteps(0, 1, 8).map((share) => {
    const { x, y } = frame.toWorld(share * frame.length, 0, 0);
    const top = (1 - share) * (pole1.z + pole1.height) + share * (pole2.z + pole2.height);
    return land.groundAt(x, y) + HEADROOM + 4 * sag * share * (1 - share) - top;
  });
  const lack = Math.max(0, ...lacks);
  for (const pole of [pole1, pole2]) pole.height = toCentimetre(pole.height + lack);
}

/** The far end of the last lateral that is long enough, or else of the whole route. */
function lastOfABranch(stops: Stop[], count: number): Set<Stop> {
  if (count === 0) return new Set();
  const last = stops.findLastIndex(
    ({ branch }, at) =>
      branch > 0 && stops[at + 1]?.branch !== branch && stops[at - count]?.branch === branch,
  );
  return new Set(stops.slice(0, last < 0 ? undefined : last + 1).slice(-count));
}

/** Three wires that pass over or under a span, at 30° or more. */
function crossingLine(wires: TrueWire[], random: Random): Catenary[] {
  const { frame } = wires[0]!.curve;
  const station = random.between(0.25, 0.75) * frame.length;
  const heights = wires.map(({ curve }) => curve.heightAt(station));
  const gap = random.between(1.2, 3);
  const z = random.chance(0.6) ? Math.max(...heights) + gap : Math.min(...heights) - gap / 2;
  const [angle, half, constant] = [random.between(0.52, 2.62), 75, 1100];
  const end = (way: number) =>
    frame.toWorld(station + way * half * Math.cos(angle), way * half * Math.sin(angle), 0);
  const top = z + constant * (Math.cosh(half / constant) - 1);
  const hanging = { from: end(-1), to: end(1), z1: top, z2: top, constant, swing: 0 };
  return [-1.4, 0, 1.4].map((t) => new Catenary({ ...hanging, offset1: t, offset2: t }));
}
