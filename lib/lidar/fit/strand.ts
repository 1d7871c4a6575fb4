import { PlaneCatenary, solveConstant, STRAIGHT } from '../../geometry/cables/plane-catenary.ts';
import { clamp } from '../../geometry/ranges.ts';
import { QuadraticFitter } from './quadratic.ts';

/** A point by its station along a span, its offset to the right, and its height. */
export interface SpanPoint {
  s: number;
  t: number;
  z: number;
}

/** A wire's place and shape, as the wires table has them. */
export interface WireShape {
  offset1: number;
  z1: number;
  offset2: number;
  z2: number;
  sag: number;
}

export interface Course {
  offsetAt(s: number): number;
  heightAt(s: number): number;
}

/** One conductor, or a piece of one, fitted to points. Its course keeps the bow that wind gave it. */
export interface Strand extends Course {
  /** In order of station. */
  points: readonly SpanPoint[];
  shape: WireShape;
  /** How far wind has moved the middle of the span sideways. */
  bow: number;
  /** The standard deviation of its points about it, in the direction in which that is greater. */
  scatter: number;
  /** The same, in the direction in which it is less. */
  thickness: number;
  /** The standard error of its height, at the end of the span where that is greater. */
  uncertainty: number;
}

/** Spacers, dampers and marker balls lie this near a wire. */
export const BESIDE = 0.5;

/** Beyond these, a curve is not a hanging wire. */
export const sagLimits = (length: number) =>
  [length ** 2 / (8 * TAUTEST), 0.15 * length + 0.5] as const;

/** Allows for a breeze that swings the wire by 14°. */
export const mostBow = (sag: number): number => 0.25 * sag + 0.05;

/** The catenary that best fits points, which are in order of station. */
export function fitStrand(points: readonly SpanPoint[], length: number): Strand {
  const placeOf = (s: number) => (2 * s) / length - 1;
  const fitter = new QuadraticFitter(points.map(({ s }) => placeOf(s)));
  const fitHeights = (beyondParabola: (s: number) => number) => {
    const parabola = fitter.fit(
      points.map(({ s, z }) => z - beyondParabola(s)),
      ...sagLimits(length),
    );
    const ends = { z1: parabola.at(-1), z2: parabola.at(1), sag: parabola.bend };
    return { parabola, ends, heightAt: catenaryHeights(ends, length) };
  };
  // A catenary is nearly the parabola through its ends and middle. Each pass takes off the rest.
  let height = fitHeights(() => 0);
  for (let pass = 0; pass < 3; pass++) {
    const { heightAt, parabola } = height;
    height = fitHeights((s) => heightAt(s) - parabola.at(placeOf(s)));
  }
  const { ends, heightAt } = height;
  const plan = fitter.fit(
    points.map(({ t }) => t),
    -mostBow(ends.sag),
    mostBow(ends.sag),
  );
  const offsetAt = (s: number) => plan.at(placeOf(s));

  const deviation = (residual: (point: SpanPoint) => number) =>
    Math.sqrt(
      points.reduce((sum, point) => sum + residual(point) ** 2, 0) / Math.max(1, points.length - 3),
    );
  const inHeight = deviation(({ s, z }) => z - heightAt(s));
  const across = [inHeight / secantOf(ends, length), deviation(({ s, t }) => t - offsetAt(s))];
  const ofMean =
    Math.max(inHeight, LEAST_NOISE) / Math.sqrt(Math.min(points.length, INDEPENDENT_POINTS));
  return {
    points,
    offsetAt,
    heightAt,
    shape: { offset1: plan.straightAt(-1), offset2: plan.straightAt(1), ...ends },
    bow: -plan.bend,
    scatter: Math.max(...across),
    thickness: Math.min(...across),
    uncertainty: ofMean * Math.max(fitter.amplificationAt(-1), fitter.amplificationAt(1)),
  };
}

export function courseOf(shape: WireShape, length: number): Course {
  const { offset1, offset2 } = shape;
  return {
    offsetAt: (s) => offset1 + ((offset2 - offset1) * s) / length,
    heightAt: catenaryHeights(shape, length),
  };
}

/** From a point to a course, in the cross-section at the point's station. */
export function gapTo(course: Course, { s, t, z }: SpanPoint): number {
  return Math.sqrt((t - course.offsetAt(s)) ** 2 + (z - course.heightAt(s)) ** 2);
}

export const pointOn = (course: Course, s: number): SpanPoint => ({
  s,
  t: course.offsetAt(s),
  z: course.heightAt(s),
});

export const middlePoint = ({ points }: Strand): SpanPoint => points[points.length >> 1]!;
export const firstStation = ({ points }: Strand): number => points[0]!.s;
export const lastStation = ({ points }: Strand): number => points.at(-1)!.s;

/** In how many stretches of this length there are points. */
export const stretchesSeen = (points: readonly SpanPoint[], stretch: number): number =>
  new Set(points.map(({ s }) => Math.floor(s / stretch))).size;

/** How near a strand its own points lie: three deviations, but never as far as a twin conductor. */
export const toleranceOf = ({ scatter }: Strand): number => clamp(3.2 * scatter, 0.1, 0.2);

/** The greatest catenary constant, in metres. Steel would break long before it. */
const TAUTEST = 10_000;
/** A survey's errors run together along a flight, so more points than this add no certainty. */
const INDEPENDENT_POINTS = 100;
const LEAST_NOISE = 0.02;

type Heights = Pick<WireShape, 'z1' | 'z2' | 'sag'>;

const secantOf = ({ z1, z2 }: Heights, length: number) => Math.hypot(1, (z2 - z1) / length);

function catenaryHeights({ z1, z2, sag }: Heights, length: number): (s: number) => number {
  const constant = solveConstant(length, z2 - z1, (curve) => curve.dropAt(length / 2) - sag);
  const curve = new PlaneCatenary(length, z2 - z1, constant ?? STRAIGHT);
  return (s) => z1 + curve.heightAt(s);
}
