import { CableGauge } from '../../geometry/cables/cable-gauge.ts';
import type { Vec3 } from '../../geometry/space.ts';
import type { SceneSettings } from '../options.ts';
import { Random, STREAM } from '../random.ts';
import type { Land } from './land.ts';
import type { TrueSpan } from './line.ts';
import { crownSurface, grownBy, growTree } from './tree.ts';
import type { Tree } from './tree.ts';

/** A tree that a clearance rule should report. */
export interface PlantedTree extends Tree {
  kind: 'encroaching' | 'falling';
  /** The id of the span that it threatens. */
  span: string;
  /** From its crown to the nearest wire in still air, at the first survey. */
  clearance: number;
  /** Whether it is gone by the second survey, and if not, its clearance then. */
  cut: boolean;
  laterClearance?: number;
}

/** At most one on each span that was flown, to its left, away from the road. */
export function plantTrees(spans: readonly TrueSpan[], settings: SceneSettings, land: Land) {
  const { seed, encroaching, falling, resurvey } = settings;
  const chooser = new Random(seed, STREAM.planting);
  const chosen = chooser
    .shuffled(spans.filter(({ flown }) => flown))
    .slice(0, encroaching + falling);
  const cut = new Set(
    chooser.shuffled(chosen).slice(0, Math.round(chosen.length * (resurvey?.cut ?? 0))),
  );
  return new Map(
    chosen.map((span, at): [TrueSpan, PlantedTree] => {
      const random = new Random(seed, STREAM.planting, span.index);
      const kind = at < encroaching ? 'encroaching' : 'falling';
      const station = random.between(0.38, 0.62) * span.frame.length;
      const footAt = (offset: number) => {
        const { x, y } = span.frame.toWorld(station, -offset, 0);
        return { x, y, z: land.groundAt(x, y) };
      };
      const distance = distanceFromWires(span);
      const clearanceOf = (tree: Tree) =>
        crownSurface(tree, 0.25).reduce(
          (least, point) => Math.min(least, distance(point, least)),
          99,
        );
      const site = { span, station, footAt, distance, clearanceOf, random };
      const tree =
        kind === 'falling'
          ? tallTree(site)
          : closeTree(site, random.between(...settings.clearance));
      const later = resurvey && !cut.has(span) && grownBy(tree, resurvey.years * resurvey.growth);
      const truth = {
        kind,
        span: span.id,
        clearance: clearanceOf(tree),
        cut: cut.has(span),
      } as const;
      return [span, { ...tree, ...truth, ...(later && { laterClearance: clearanceOf(later) }) }];
    }),
  );
}

/** The distance from a point to a span's nearest wire. Past `limit`, it is only known to be more. */
export function distanceFromWires({ frame, wires }: TrueSpan) {
  const gauges = wires.map(({ curve }) => new CableGauge(curve));
  return ({ x, y, z }: Vec3, limit = Infinity): number => {
    const [s, t] = [frame.station(x, y), frame.offset(x, y)];
    let least = Infinity;
    for (const gauge of gauges) {
      least = Math.min(least, gauge.squaredDistance(s, t, z, 0, Math.min(least, limit * limit)));
    }
    return Math.sqrt(least);
  };
}

interface Site {
  span: TrueSpan;
  station: number;
  footAt: (offset: number) => Vec3;
  distance: (point: Vec3) => number;
  clearanceOf: (tree: Tree) => number;
  random: Random;
}

/** Moved in from the side until it is as close as asked. Short ones end up under the wires. */
function closeTree({ span, station, footAt, clearanceOf, random }: Site, wanted: number): Tree {
  const top = Math.max(...span.wires.map(({ curve }) => curve.heightAt(station)));
  const height = (top - footAt(4).z) * random.between(1.02, 1.35);
  let offset = 12 + wanted;
  let tree = growTree('broadleaf', footAt(offset), height, random);
  for (let step = 0; step < 12; step++) {
    const excess = clearanceOf(tree) - wanted;
    if (Math.abs(excess) < 0.02) break;
    offset -= excess;
    tree = { ...tree, ...footAt(offset) };
  }
  return tree;
}

/** Well clear while it stands, and taller than its distance from the wires. */
function tallTree({ span, footAt, distance, random }: Site): Tree {
  const outermost = Math.max(...span.wires.map(({ curve }) => -curve.data.offset1));
  const foot = footAt(outermost + random.between(9.5, 12));
  const tree = growTree('conifer', foot, distance(foot) + random.between(3, 6), random);
  return random.chance(0.4) ? { ...tree, colour: [138, 98, 62] } : tree;
}
