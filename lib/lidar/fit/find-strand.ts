import { clamp } from '../../geometry/ranges.ts';
import { POLE_ERROR } from './own-line.ts';
import { fitStrand, gapTo, mostBow, sagLimits, toleranceOf } from './strand.ts';
import type { Course, SpanPoint, Strand } from './strand.ts';

/** Fewer points than this could line up by chance. */
export const LEAST_POINTS = 6;

/** How far a wire's direction in plan may differ from the span's, as a tangent. */
export const mostSkew = (length: number): number => Math.max(0.15, (2 * POLE_ERROR) / length);

/**
 * The strand that most of the points support, which are in order of station. It tries curves
 * through three points, chosen by a fixed sequence, and refines the best.
 */
export function findStrand(points: readonly SpanPoint[], length: number): Strand | undefined {
  if (points.length < LEAST_POINTS) return undefined;
  let course: Course | undefined = bestGuess(thinned(points, SAMPLE), length);
  let strand: Strand | undefined;
  for (let pass = 0; course && pass < MOST_PASSES; pass++) {
    const [current, tolerance]: [Course, number] = [
      course,
      strand ? toleranceOf(strand) : TOLERANCE,
    ];
    const near = points.filter((point) => gapTo(current, point) <= tolerance);
    if (near.length < LEAST_POINTS) return undefined;
    const isSettled = near.length === strand?.points.length;
    course = strand = fitStrand(near, length);
    if (isSettled) break;
  }
  return strand;
}

/** At most `count` of the items, from all through the list, in step with no pattern in it. */
export function thinned<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  const pick = (at: number) => Math.floor(((at + ((at * GOLDEN) % 1)) * items.length) / count);
  return Array.from({ length: count }, (_, at) => items[pick(at)]!);
}

const TOLERANCE = 0.12;
const SAMPLE = 1500;
const MOST_PASSES = 12;
const MOST_DRAWS = 30_000;
const MOST_TRIALS = 2500;
const LEAST_TRIALS = 60;
const GOLDEN = 0.6180339887498949;
/** Multiples of these spread evenly over four dimensions. */
const STEPS = [
  0.8566748838545029, 0.733891856627126, 0.6287067210378087, 0.5385972572236101,
] as const;
/** The shares of the points that a draw ranges over. The small ones find short pieces of wire. */
const WINDOWS = [1, 1, 1, 0.3, 0.1];

function bestGuess(points: readonly SpanPoint[], length: number): Guess | undefined {
  let best: Guess | undefined;
  let [bestScore, trials, enough] = [0, 0, MOST_TRIALS];
  const draws = Math.min(MOST_DRAWS, points.length ** 3);
  for (let draw = 1; draw <= draws && trials < enough; draw++) {
    const window = Math.max(LEAST_POINTS, WINDOWS[draw % WINDOWS.length]! * points.length);
    const start = ((draw * STEPS[3]) % 1) * (points.length - window);
    const from = (third: 0 | 1 | 2) =>
      points[Math.floor(start + ((third + ((draw * STEPS[third]) % 1)) * window) / 3)]!;
    const guess = guessThrough(from(0), from(1), from(2), length);
    if (!guess) continue;
    trials++;
    const { score, count } = guess.support(points, length);
    if (score <= bestScore) continue;
    [best, bestScore] = [guess, score];
    // Enough that a whole wire with as many points would have been drawn many times over.
    enough = clamp(12 * (points.length / count) ** 2, LEAST_TRIALS, MOST_TRIALS);
  }
  return best;
}

function guessThrough(a: SpanPoint, b: SpanPoint, c: SpanPoint, length: number): Guess | undefined {
  const run = c.s - a.s;
  if (run < 2 || b.s === a.s || b.s === c.s) return undefined;
  if (Math.abs(c.t - a.t) > mostSkew(length) * run) return undefined;
  const share = (b.s - a.s) / run;
  // What a sag of 1 m over the span comes to at the middle point.
  const dip = (4 * (b.s - a.s) * (c.s - b.s)) / length ** 2;
  const [leastSag, mostSag] = sagLimits(length);
  const sag = clamp((a.z + share * (c.z - a.z) - b.z) / dip, leastSag, mostSag);
  const bow = clamp((a.t + share * (c.t - a.t) - b.t) / dip, -mostBow(sag), mostBow(sag));
  const guess = new Guess(a, c, (4 * bow) / length ** 2, (4 * sag) / length ** 2);
  return gapTo(guess, b) <= TOLERANCE ? guess : undefined;
}

/** A parabola through two points, in plan and in height. */
class Guess implements Course {
  private readonly start: SpanPoint;
  private readonly endS: number;
  private readonly slopeT: number;
  private readonly slopeZ: number;
  private readonly bendT: number;
  private readonly bendZ: number;

  constructor(start: SpanPoint, end: SpanPoint, bendT: number, bendZ: number) {
    this.start = start;
    this.endS = end.s;
    this.slopeT = (end.t - start.t) / (end.s - start.s);
    this.slopeZ = (end.z - start.z) / (end.s - start.s);
    this.bendT = bendT;
    this.bendZ = bendZ;
  }

  offsetAt(s: number): number {
    return this.start.t + (s - this.start.s) * (this.slopeT + this.bendT * (s - this.endS));
  }

  heightAt(s: number): number {
    return this.start.z + (s - this.start.s) * (this.slopeZ + this.bendZ * (s - this.endS));
  }

  /** Points count for less the further off they are, and when they crowd at one station. */
  support(points: readonly SpanPoint[], length: number): { score: number; count: number } {
    let [score, count, last] = [0, 0, -Infinity];
    for (const { s, t, z } of points) {
      const aside = t - this.offsetAt(s);
      if (aside > TOLERANCE || aside < -TOLERANCE) continue;
      const closeness = 1 - (aside ** 2 + (z - this.heightAt(s)) ** 2) / TOLERANCE ** 2;
      if (closeness <= 0) continue;
      score += closeness * Math.min(1, (100 * (s - last)) / length);
      count++;
      last = s;
    }
    return { score, count };
  }
}
