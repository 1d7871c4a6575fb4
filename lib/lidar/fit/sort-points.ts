import { inClearAir, standsOut } from './clear-air.ts';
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
  const take = (
    pool: readonly SpanPoint[],
    isEnough: (strand: Strand, length: number) => boolean,
  ) =>
    inClearAir(
      takeStrands(pool, length, (one) => isEnough(one, length) && standsOut(one, around)),
      pool,
    );
  const strands = take(points, isWhole);
  const unexplained = points.filter((point) => strands.every((one) => gapTo(one, point) > BESIDE));
  const strays = withoutCrossings(unexplained, mostSkew(length));
  const pieces = take(strays, isPiece);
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

function isPiece(strand: Strand, length: number): boolean {
  const least = Math.min(5, length / 5);
  const isLong = lastStation(strand) - firstStation(strand) >= least;
  return isLong && stretchesSeen(strand.points, least / 5) >= LEAST_POINTS;
}
