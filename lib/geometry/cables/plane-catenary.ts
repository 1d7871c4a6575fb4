import { clamp } from '../ranges.ts';

/** The catenary constant that stands for a straight wire: it sags 0.0001 mm in a kilometre. */
export const STRAIGHT = 1e12;

/** The least catenary constant, as a share of the run. Such a wire sags over 500 times its run. */
export const SLACKEST = 1 / 20;

/**
 * A catenary in its own plane, from (0, 0) to (run, rise), with `v` against the load.
 * Its formulas avoid differences of large numbers, so they hold for taut and steep wires too.
 */
export class PlaneCatenary {
  readonly run: number;
  readonly rise: number;
  readonly constant: number;
  /** The hyperbolic angle at the first end: the slope at `u` is sinh(startAngle + u / constant). */
  private readonly startAngle: number;
  private readonly expOfStart: number;

  constructor(run: number, rise: number, constant: number) {
    this.run = run;
    this.rise = rise;
    this.constant = constant;
    const half = run / (2 * constant);
    this.startAngle = Math.asinh(rise / (2 * constant * Math.sinh(half))) - half;
    this.expOfStart = Math.exp(this.startAngle);
  }

  get length(): number {
    return Math.hypot(this.rise, 2 * this.constant * Math.sinh(this.run / (2 * this.constant)));
  }

  /** The tension averaged along the wire, as a multiple of its horizontal tension. */
  get meanTensionRatio(): number {
    const turn = this.run / this.constant;
    const swell = this.constant * Math.sinh(turn) * Math.cosh(2 * this.startAngle + turn);
    return (this.run + swell) / (2 * this.length);
  }

  /** The tension at `u`, as a multiple of the horizontal tension. */
  tensionRatioAt(u: number): number {
    return Math.cosh(this.startAngle + u / this.constant);
  }

  heightAt(u: number): number {
    const growth = Math.expm1(u / this.constant);
    const { expOfStart } = this;
    return (this.constant * growth * (expOfStart - 1 / (expOfStart * (1 + growth)))) / 2;
  }

  /** How far the wire hangs from its chord, along the load. */
  dropAt(u: number): number {
    return (this.rise * u) / this.run - this.heightAt(u);
  }

  /** The `u` between the ends at which the slope is nearest to the given one. */
  placeOfSlope(slope: number): number {
    return clamp((Math.asinh(slope) - this.startAngle) * this.constant, 0, this.run);
  }

  /** The furthest that the wire hangs from its own chord between two places. */
  bulge(fromU: number, toU: number): number {
    const steepest = Math.max(this.tensionRatioAt(fromU), this.tensionRatioAt(toU));
    return (steepest * (toU - fromU) ** 2) / (8 * this.constant);
  }

  /** The `u` of the wire's nearest point to (u, v), ends included. */
  nearestPlace(u: number, v: number): number {
    // The squared distance is convex, but for a stretch round the vertex when the point is high
    // above it. Then each side of that stretch has a nearest point of its own.
    const concaveBelow = v / (2 * this.constant) + (this.expOfStart + 1 / this.expOfStart) / 4;
    if (concaveBelow <= 1) return this.nearestBetween(0, this.run, u, v);
    const angle = Math.acosh(concaveBelow);
    const leftEnd = clamp((-angle - this.startAngle) * this.constant, 0, this.run);
    const rightEnd = clamp((angle - this.startAngle) * this.constant, 0, this.run);
    const left = this.nearestBetween(0, leftEnd, u, v);
    const right = this.nearestBetween(rightEnd, this.run, u, v);
    return this.squaredGapAt(left, u, v) <= this.squaredGapAt(right, u, v) ? left : right;
  }

  /** The square of the distance from (u, v) to the wire, ends included. */
  squaredDistance(u: number, v: number): number {
    return this.squaredGapAt(this.nearestPlace(u, v), u, v);
  }

  private squaredGapAt(place: number, u: number, v: number): number {
    return (place - u) ** 2 + (this.heightAt(place) - v) ** 2;
  }

  /** Newton's method inside a bracket, at one exponential a step. */
  private nearestBetween(first: number, last: number, u: number, v: number): number {
    const { constant, expOfStart } = this;
    let low = -Infinity;
    let high = Infinity;
    let place = clamp(u, first, last);
    for (let step = 0; step < MOST_STEPS; step++) {
      const growth = Math.expm1(place / constant);
      const rising = expOfStart * (1 + growth);
      const falling = 1 / rising;
      const gap = (constant * growth * (expOfStart - falling)) / 2 - v;
      const slope = (rising - falling) / 2;
      const secant = (rising + falling) / 2;
      const gradient = place - u + gap * slope;
      if (gradient > 0) high = place;
      else low = place;
      const bend = Math.max(secant * (secant + gap / constant), Number.EPSILON);
      const next = clamp(place - gradient / bend, first, last);
      if (Math.abs(next - place) * secant < SETTLED) return next;
      place = next > low && next < high ? next : (low + high) / 2;
    }
    return place;
  }
}

/**
 * The catenary constant at which `excess` is zero, for an `excess` that falls as the wire tightens.
 * Undefined when even the slackest wire is too tight.
 */
export function solveConstant(
  run: number,
  rise: number,
  excess: (curve: PlaneCatenary) => number,
): number | undefined {
  const tryAt = (constant: number) => ({
    constant,
    excess: excess(new PlaneCatenary(run, rise, constant)),
  });
  let slack = tryAt(run * SLACKEST);
  let tight = tryAt(STRAIGHT);
  if (!(slack.excess > 0)) return undefined;
  if (tight.excess >= 0) return STRAIGHT;
  // Halving finds its size. False position, in the Illinois form, then finds its digits.
  let last = tight;
  for (let step = 0; step < MOST_STEPS && last.excess !== 0; step++) {
    const width = tight.constant - slack.constant;
    if (width < slack.constant * 1e-12) break;
    const near = width < slack.constant;
    const next = tryAt(
      near
        ? slack.constant + (width * slack.excess) / (slack.excess - tight.excess)
        : Math.sqrt(slack.constant * tight.constant),
    );
    const [replaced, kept] = next.excess > 0 ? [slack, tight] : [tight, slack];
    if (near && replaced === last) kept.excess /= 2;
    if (next.excess > 0) slack = next;
    else tight = next;
    last = next;
  }
  return last.constant;
}

const MOST_STEPS = 100;
const SETTLED = 1e-6;
