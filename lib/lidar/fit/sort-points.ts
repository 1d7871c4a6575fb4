import { withoutCrossings } from './crossings.ts';
import { findStrand, LEAST_POINTS, mostSkew, thinned } from './find-strand.ts';
import { BESIDE, firstStation, gapTo, lastStation, stretchesSeen, toleranceOf } from './strand.ts';
import type { SpanPoint, Strand } from './strand.ts';

/** What the wire points of a span turn out to be. Those of crossing lines are left out. */
export interface SortedPoints {
  /** Conductors that are seen along much of the span. */
  strands: Strand[];
  /** Wire that runs along the span, but of which too little is seen. */
  pieces: Strand[];
  strays: SpanPoint[];
}

export const MOST_STRANDS = 96;

/** Takes points in order of station. */
export function sortPoints(points: readonly SpanPoint[], length: number): SortedPoints {
  const around = thinned(points, 20_000);
  const strands = takeStrands(
    points,
    length,
    (one) => isWhole(one, length) && standsOut(one, around),
  );
  const unexplained = points.filter((point) => strands.every((one) => gapTo(one, point) > BESIDE));
  const strays = withoutCrossings(unexplained, mostSkew(length));
  const pieces = takeStrands(strays, length, (one) => isPiece(one) && standsOut(one, around));
  return { strands, pieces, strays };
}

/** Generous, since the points near the poles are still to be added. */
const MOST_UNCERTAINTY = 0.45;
const MOST_MISSES = 8;

function takeStrands(
  points: readonly SpanPoint[],
  length: number,
  accept: (strand: Strand) => boolean,
) {
  const taken: Strand[] = [];
  for (let misses = 0; misses < MOST_MISSES && taken.length <= MOST_STRANDS;) {
    const strand = findStrand(points, length);
    if (!strand) break;
    if (accept(strand)) taken.push(strand);
    else misses++;
    const reach = 1.3 * toleranceOf(strand);
    points = points.filter((point) => gapTo(strand, point) > reach);
  }
  return taken;
}

const isWhole = ({ points, uncertainty }: Strand, length: number) =>
  points.length >= 12 && stretchesSeen(points, length / 20) >= 6 && uncertainty <= MOST_UNCERTAINTY;

const isPiece = (strand: Strand) =>
  lastStation(strand) - firstStation(strand) >= 5 &&
  stretchesSeen(strand.points, 1) >= LEAST_POINTS;

/** A wire has clear air on most sides. A line drawn through a wrongly classed tree has none. */
function standsOut(strand: Strand, points: readonly SpanPoint[]): boolean {
  const seen = new Set(strand.points.map(({ s }) => Math.floor(s)));
  const reach = toleranceOf(strand);
  const sides = new Array<number>(8).fill(0);
  let core = 0;
  for (const { s, t, z } of points) {
    const aside = t - strand.offsetAt(s);
    if (Math.abs(aside) > 5 * reach || !seen.has(Math.floor(s))) continue;
    const above = z - strand.heightAt(s);
    const gap = Math.hypot(aside, above) / reach;
    if (gap <= 1) core++;
    // Each of these eight sectors has twice the area of the core.
    else if (gap > 3 && gap <= 5)
      sides[Math.round((4 * Math.atan2(above, aside)) / Math.PI) & 7]!++;
  }
  return sides.sort((a, b) => a - b)[3]! <= core / 8;
}
