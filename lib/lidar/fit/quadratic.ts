import { clamp } from '../../geometry/ranges.ts';

export interface Quadratic {
  at(x: number): number;
  /** The straight line that best fits the same values. */
  straightAt(x: number): number;
  /** The coefficient of x². */
  bend: number;
}

/** Least squares over a fixed set of places, in polynomials that are orthogonal over them. */
export class QuadraticFitter {
  private readonly places: readonly number[];
  private readonly mean: number;
  private readonly variance: number;
  private readonly skew: number;
  private readonly squareNorm: number;

  constructor(places: readonly number[]) {
    this.places = places;
    this.mean = this.average((x) => x);
    this.variance = this.average((x) => (x - this.mean) ** 2) + TINY;
    this.skew = this.average((x) => (x - this.mean) ** 3) / this.variance;
    this.squareNorm = this.average((x) => this.square(x) ** 2) + TINY;
  }

  /** The best of the quadratics whose bend lies in the range. */
  fit(values: readonly number[], leastBend: number, mostBend: number): Quadratic {
    const level = this.average((_, at) => values[at]!);
    const slope = this.average((x, at) => (x - this.mean) * (values[at]! - level)) / this.variance;
    const free = this.average((x, at) => this.square(x) * (values[at]! - level)) / this.squareNorm;
    const bend = clamp(free, leastBend, mostBend);
    const straightAt = (x: number) => level + slope * (x - this.mean);
    return { bend, straightAt, at: (x) => straightAt(x) + bend * this.square(x) };
  }

  /** How many times less sure a fit is at `x` than the mean of its values is. */
  amplificationAt(x: number): number {
    return Math.sqrt(
      1 + (x - this.mean) ** 2 / this.variance + this.square(x) ** 2 / this.squareNorm,
    );
  }

  private square(x: number): number {
    return (x - this.mean) * (x - this.mean - this.skew) - this.variance;
  }

  private average(term: (x: number, at: number) => number): number {
    let sum = 0;
    for (let at = 0; at < this.places.length; at++) sum += term(this.places[at]!, at);
    return sum / this.places.length;
  }
}

const TINY = 1e-12;
