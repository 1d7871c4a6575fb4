import { clamp } from '../../geometry/ranges.ts';
import { bundlesOf, middleOf } from './bundles.ts';
import { thinned } from './find-strand.ts';
import { MOST_STRANDS, sortPoints } from './sort-points.ts';
import {
  courseOf,
  firstStation,
  gapTo,
  lastStation,
  pointOn,
  stretchesSeen,
  toleranceOf,
} from './strand.ts';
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

/** How far to each side of a span its wires are looked for. */
export const searchWidth = (length: number): number => Math.min(35, 2 * widestGap(length) + 8);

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

  const sorted = sortPoints(inner, length);
  if (sorted.strands.length > MOST_STRANDS)
    return refusal(`it seems to have over ${MOST_STRANDS} conductors`);
  const isOwn = ownSide(sorted.strands, length);
  const isOwnStrand = (strand: Strand) => isOwn(middlePoint(strand));
  const own = sorted.strands.filter(isOwnStrand);
  const pieces = sorted.pieces.filter(isOwnStrand);
  const others = sorted.strands.filter((one) => !isOwnStrand(one));
  if (own.length === 0) return refusal(whyNone(pieces, others, inner.length));
  const bend = bendIn(own, [...own, ...pieces]);
  if (bend !== undefined) {
    return refusal(
      `its wires bend ${whole(bend)} m from pole 1, so a pole is missing or misplaced`,
    );
  }

  const parallel = inLine(own, length);
  const wires = named(bundlesOf(parallel).map((bundle) => measure(bundle, points, length)));
  const problem = doubtOf({
    length,
    parallel,
    askew: own.length - parallel.length,
    pieces,
    others,
    strays: sorted.strays.filter(isOwn).length,
  });
  return problem ? { wires, problem } : { wires };
}

export const refusal = (problem: string): SpanFit => ({ wires: [], problem });

const POLE_ERROR = 4;
const MOST_POINTS = 60_000;
/** A wires table cannot hold a bow, so the wire that it gives is off by up to two thirds of it. */
const MOST_BOW = 0.75;
const STRETCH = 5;

const whole = (metres: number) => Math.abs(metres).toFixed(0);
const middlePoint = ({ points }: Strand) => points[points.length >> 1]!;
const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1]!;

/** Between neighbouring wires of one line. Longer spans belong to wider lines. */
const widestGap = (length: number) => clamp(0.06 * length, 5.5, 20);

/** Whether a point lies by the span's own line: the wires that no wide gap parts from its centre. */
function ownSide(strands: readonly Strand[], length: number): (point: SpanPoint) => boolean {
  const gap = widestGap(length);
  const reachOn = (side: number) =>
    strands
      .map((strand) => side * middlePoint(strand).t)
      .sort((a, b) => a - b)
      .reduce((reach, offset) => (offset <= reach ? Math.max(reach, offset + gap) : reach), gap);
  const [left, right] = [reachOn(-1), reachOn(1)];
  return ({ t }) => t >= -left && t <= right;
}

/** Those that run the way that most do. A line that crosses at a fine angle does not. */
function inLine(strands: readonly Strand[], length: number): Strand[] {
  const drift = ({ shape }: Strand) => shape.offset2 - shape.offset1;
  const most = Math.max(3, 0.03 * length);
  const [straightest] = strands.map(drift).sort((a, b) => Math.abs(a) - Math.abs(b));
  const usual = median(strands.map(drift).filter((one) => Math.abs(one - straightest!) <= most));
  return strands.filter((strand) => Math.abs(drift(strand) - usual) <= most);
}

/** The station at which one strand ends and another carries on from it in a new direction. */
function bendIn(strands: readonly Strand[], followers: readonly Strand[]): number | undefined {
  for (const strand of strands) {
    const [first, last] = [firstStation(strand), lastStation(strand)];
    for (const next of followers) {
      const { s } = middlePoint(next);
      if (s >= first && s <= last) continue;
      const [end, far] = s > last ? [last, lastStation(next)] : [first, firstStation(next)];
      const gapAt = (station: number) => gapTo(next, pointOn(strand, station));
      if (gapAt(end) < 1 && gapAt(far) > gapAt(end) + 0.4) return end;
    }
  }
  return undefined;
}

function whyNone(pieces: readonly Strand[], others: readonly Strand[], count: number): string {
  if (pieces.length > 0) {
    const [from, to] = [
      Math.min(...pieces.map(firstStation)),
      Math.max(...pieces.map(lastStation)),
    ];
    return `too little of any one wire is seen to draw it from pole to pole (wire shows from ${whole(from)} m to ${whole(to)} m)`;
  }
  if (others.length > 0)
    return `the nearest wires run ${besideOf(others)}, so its poles may be misplaced`;
  return `the points classed as wire (${count}) form no wire along it`;
}

function besideOf(strands: readonly Strand[]): string {
  const [offset] = strands
    .map((one) => middlePoint(one).t)
    .sort((a, b) => Math.abs(a) - Math.abs(b));
  return `${whole(offset!)} m to its ${offset! < 0 ? 'left' : 'right'}`;
}

interface Findings {
  length: number;
  parallel: readonly Strand[];
  askew: number;
  pieces: readonly Strand[];
  /** Beyond a wide gap. */
  others: readonly Strand[];
  strays: number;
}

function doubtOf({
  length,
  parallel,
  askew,
  pieces,
  others,
  strays,
}: Findings): string | undefined {
  const missed = 'a wire may have been missed';
  const [piece] = pieces;
  if (piece) {
    const { t, z } = middlePoint(piece);
    return `${missed}: ${piece.points.length} points line up at offset ${t.toFixed(1)} m and z ${z.toFixed(1)} m, too few to fit`;
  }
  if (askew > 0) return `${missed}: wire that runs askew to the rest was left out`;
  // Another line would hang between poles of its own.
  const alongside = others.filter((one) => lastStation(one) - firstStation(one) > 0.75 * length);
  if (alongside.length > 0)
    return `${missed}: wire ${besideOf(alongside)}, on no span of the network, was left out`;
  if (strays > Math.max(40, median(parallel.map(({ points }) => points.length)))) {
    return `${missed}: ${strays} points classed as wire lie on none of those found`;
  }
  const bow = Math.max(...parallel.map((one) => Math.abs(one.bow)));
  if (bow > MOST_BOW) return `wind had blown a wire ${bow.toFixed(1)} m aside when it was surveyed`;
  return undefined;
}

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
