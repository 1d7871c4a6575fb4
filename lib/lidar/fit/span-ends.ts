import { evenSteps } from '../../geometry/ranges.ts';
import { fitStrand, gapTo, toleranceOf } from './strand.ts';
import type { SpanPoint, Strand } from './strand.ts';

/**
 * Refits strands that were found away from the poles, with as much of each end as is truly theirs.
 * A short span has too few points without its ends, but past a pole the wires turn.
 */
export function toThePoles(
  strands: readonly Strand[],
  points: readonly SpanPoint[],
  length: number,
  margin: number,
): Strand[] {
  const inEnds = points.filter(({ s }) => s < margin || s > length - margin);
  const candidates = strands.map((strand) =>
    inEnds.filter(
      (point) =>
        gapTo(strand, point) <= 2 * toleranceOf(strand) &&
        strands.every((other) => gapTo(other, point) >= gapTo(strand, point)),
    ),
  );
  const refit = (from: number, to: number) =>
    strands.map((strand, at) => {
      const added = candidates[at]!.filter(({ s }) => s >= from && s <= to);
      return fitStrand(
        [...strand.points, ...added].sort((a, b) => a.s - b.s),
        length,
      );
    });
  const steps = evenSteps(margin, 0, STEPS);
  const widest = (fits: (cut: number) => boolean) =>
    steps.findLast((cut) => cut === margin || fits(cut))!;
  const from = widest((cut) => !turns(refit(cut, length - margin), (s) => margin - s));
  const to = widest((cut) => !turns(refit(from, length - cut), (s) => s - (length - margin)));
  return refit(from, length - to);
}

const STEPS = 4;
/** In standard errors. It is low because the curves have already bent towards these points. */
const MOST_DRIFT = 1.5;

/** Whether, over all the wires, the points of an end stray from their curves the further out they are. */
function turns(strands: readonly Strand[], outward: (s: number) => number): boolean {
  let [aside, above, weight] = [0, 0, 0];
  for (const strand of strands) {
    for (const { s, t, z } of strand.points) {
      const lever = Math.max(0, outward(s)) ** 2;
      aside += (lever * (t - strand.offsetAt(s))) / Math.max(strand.scatter, 0.01);
      above += (lever * (z - strand.heightAt(s))) / Math.max(strand.scatter, 0.01);
      weight += lever ** 2;
    }
  }
  return Math.hypot(aside, above) > MOST_DRIFT * Math.sqrt(weight);
}
