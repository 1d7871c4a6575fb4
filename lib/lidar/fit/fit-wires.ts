import { bundlesOf, middleOf } from './bundles.ts';
import { thinned } from './find-strand.ts';
import { ownLine, POLE_ERROR } from './own-line.ts';
import { whyInDoubt, whyUnfitted } from './problems.ts';
import type { Findings } from './problems.ts';
import { MOST_STRANDS, sortPoints } from './sort-points.ts';
import { toThePoles } from './span-ends.ts';
import { courseOf, gapTo, middlePoint, stretchesSeen, toleranceOf } from './strand.ts';
import type { SpanPoint, Strand, WireShape } from './strand.ts';

export interface FittedWire extends WireShape {
  name: string;
  points: number;
  /** Of its points' distances from it; in a bundle, from their own conductor. */
  rms: number;
  /** The share of the span on which it has points. */
  seen: number;
}

export interface SpanFit {
  /** Empty when the span could not be fitted. */
  wires: FittedWire[];
  /** Why there are no wires, or why these may not be all. */
  problem?: string;
}

/** Finds a span's wires among the points that are classed as wire. Their order must be fixed. */
export function fitWires(unsorted: readonly SpanPoint[], length: number): SpanFit {
  const points = thinned(
    unsorted.toSorted((a, b) => a.s - b.s),
    MOST_POINTS,
  );
  // Near a pole that is out of place, the points may be those of the next span.
  const margin = Math.min(POLE_ERROR, length / 5);
  const inner = points.filter(({ s }) => s >= margin && s <= length - margin);
  if (inner.length === 0) return refusal('no points along it are classed as wire');

  const { strands, pieces, strays } = sortPoints(inner, length);
  if (strands.length > MOST_STRANDS)
    return refusal(`it seems to have over ${MOST_STRANDS} conductors`);
  const line = ownLine(strands, length);
  const isNear = (strand: Strand) => line.isNear(middlePoint(strand));
  const bundles = bundlesOf(
    strands.filter((one) => isNear(one) && line.isParallel(one)),
    inner,
    length,
  );
  const extended = toThePoles(bundles.flat(), points, length, margin);
  const isSure = ({ uncertainty, thickness }: Strand) =>
    uncertainty <= MOST_UNCERTAINTY && thickness <= MOST_NOISE;
  const unsure = extended.filter((one) => !isSure(one));
  const sure = bundles
    .map(({ length: count }) => extended.splice(0, count))
    .filter((bundle) => bundle.every(isSure));

  const findings: Findings = {
    length,
    sure: sure.flat(),
    pieces: [...unsure, ...pieces.filter(isNear)],
    askew: strands.filter((one) => isNear(one) && !line.isParallel(one)),
    alongside: strands.filter((one) => !isNear(one) && line.isParallel(one)),
    strays: strays.filter((point) => line.isNear(point)).length,
  };
  const obstacle = whyUnfitted(findings);
  if (obstacle) return refusal(obstacle);
  const wires = named(sure.map((bundle) => measure(bundle, points, length)));
  return { wires, problem: whyInDoubt(findings) };
}

export const refusal = (problem: string): SpanFit => ({ wires: [], problem });

const MOST_POINTS = 60_000;
/** The standard error of a wire's height at the poles, where it is greatest. */
const MOST_UNCERTAINTY = 0.15;
/** The deviation of points about a conductor. A fatter one is something else. */
const MOST_NOISE = 0.09;
const STRETCH = 5;

function measure(bundle: readonly Strand[], all: readonly SpanPoint[], length: number) {
  const members = new Map<SpanPoint, number>();
  for (const strand of bundle) {
    const [course, tolerance] = [courseOf(strand.shape, length), toleranceOf(strand)];
    for (const point of all) {
      if (gapTo(strand, point) <= tolerance) members.set(point, gapTo(course, point));
    }
  }
  const stretches = Math.ceil(length / STRETCH);
  return {
    ...middleOf(bundle),
    points: members.size,
    rms: Math.sqrt([...members.values()].reduce((sum, gap) => sum + gap ** 2, 0) / members.size),
    seen: Math.min(1, stretchesSeen([...members.keys()], length / stretches) / stretches),
  };
}

/** W1, W2... from left to right, and upward where they hang one above another. */
function named(wires: Omit<FittedWire, 'name'>[]): FittedWire[] {
  const offset = ({ offset1, offset2 }: WireShape) => (offset1 + offset2) / 2;
  const columns: (typeof wires)[] = [];
  for (const wire of wires.toSorted((a, b) => offset(a) - offset(b))) {
    const column = columns.at(-1);
    if (column && offset(wire) - offset(column.at(-1)!) < 0.1) column.push(wire);
    else columns.push([wire]);
  }
  return columns
    .flatMap((column) => column.sort((a, b) => a.z1 + a.z2 - b.z1 - b.z2))
    .map((wire, at) => ({ name: `W${at + 1}`, ...wire }));
}
