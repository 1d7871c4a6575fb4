import { evenSteps } from '../../geometry/ranges.ts';
import { firstStation, gapTo, lastStation, pointOn } from './strand.ts';
import type { SpanPoint, Strand, WireShape } from './strand.ts';
import { untangled } from './untangle.ts';

/** Groups the conductors that are held together as one wire. Most groups have one. */
export function bundlesOf(
  strands: readonly Strand[],
  points: readonly SpanPoint[],
  length: number,
) {
  const groups = grouped(strands);
  const owners = new Map(
    groups.flatMap((group) =>
      group.flatMap((one) => one.points.map((point) => [point, group] as const)),
    ),
  );
  return groups.map((group) =>
    untangled(
      group,
      points.filter((point) => (owners.get(point) ?? group) === group),
      length,
    ),
  );
}

/** Each conductor counts once, however many points the laser took from it. */
export function middleOf(bundle: readonly Strand[]): WireShape {
  const mean = (key: keyof WireShape) =>
    bundle.reduce((sum, { shape }) => sum + shape[key], 0) / bundle.length;
  return {
    offset1: mean('offset1'),
    z1: mean('z1'),
    offset2: mean('offset2'),
    z2: mean('z2'),
    sag: mean('sag'),
  };
}

/** Bundles are spaced at 0.3 to 0.46 m. */
const MOST_SPACING = 0.52;
/** The diagonal of a bundle of four. */
const MOST_WIDTH = 0.72;

function grouped(strands: readonly Strand[]): Strand[][] {
  // A second strand in the scatter round a far denser one is no conductor.
  const conductors = strands.filter(
    (one) =>
      !strands.some(
        (other) => other.points.length > 4 * one.points.length && spacing(one, other) < 0.35,
      ),
  );
  let groups: Strand[][] = [];
  for (const strand of conductors) {
    const linked = groups.filter((group) =>
      group.some((other) => spacing(strand, other) <= MOST_SPACING),
    );
    groups = [...groups.filter((group) => !linked.includes(group)), [...linked.flat(), strand]];
  }
  // A long row of close wires is not a bundle, and its middle would hide the outer ones.
  return groups.flatMap((group) =>
    group.every((a) => group.every((b) => spacing(a, b) <= MOST_WIDTH))
      ? [group]
      : group.map((one) => [one]),
  );
}

/** The root mean square of the gap between two strands, where either is seen. */
function spacing(a: Strand, b: Strand): number {
  const from = Math.min(firstStation(a), firstStation(b));
  const stations = evenSteps(from, Math.max(lastStation(a), lastStation(b)), 8);
  return Math.hypot(...stations.map((s) => gapTo(a, pointOn(b, s)))) / Math.sqrt(stations.length);
}
