import { evenSteps } from '../../geometry/ranges.ts';
import { LEAST_POINTS } from './find-strand.ts';
import { BESIDE, firstStation, fitStrand, gapTo, lastStation } from './strand.ts';
import type { Course, SpanPoint, Strand } from './strand.ts';

/**
 * In a noisy bundle, a strand can wander from one conductor to the other. Such a bundle is fitted
 * as a whole, and parted down its middle. `points` are those that lie on no other wire.
 */
export function untangled(bundle: readonly Strand[], points: readonly SpanPoint[], length: number) {
  const near = (courses: readonly Course[]) =>
    points.filter((point) => courses.some((course) => gapTo(course, point) <= BESIDE));
  const pool = near(bundle);
  const explained = bundle.reduce((sum, strand) => sum + strand.points.length, 0);
  if (pool.length < 1.25 * explained && keepsItsSpacing(bundle)) return bundle;

  let middle: Course = fitStrand(pool, length);
  for (let pass = 0; pass < 4; pass++) {
    const sides = halves(near([middle]), middle);
    if (sides.some((side) => side.length < 2 * LEAST_POINTS)) break;
    const [a, b] = sides.map((side) => fitStrand(side, length)) as [Strand, Strand];
    // Clutter beside one stretch of a single wire makes no second conductor.
    if (pass === 3 && keepsItsSpacing([a, b])) return [a, b];
    middle = {
      offsetAt: (s) => (a.offsetAt(s) + b.offsetAt(s)) / 2,
      heightAt: (s) => (a.heightAt(s) + b.heightAt(s)) / 2,
    };
  }
  return bundle;
}

const MOST_WANDER = 0.15;

function keepsItsSpacing([first, ...rest]: readonly Strand[]): boolean {
  const stations = evenSteps(firstStation(first!), lastStation(first!), 4);
  return rest.every((other) =>
    (['offsetAt', 'heightAt'] as const).every((at) => {
      const gaps = stations.map((s) => other[at](s) - first![at](s));
      return Math.max(...gaps) - Math.min(...gaps) <= MOST_WANDER;
    }),
  );
}

/** The points to each side of a course, across the direction in which they spread most. */
function halves(points: readonly SpanPoint[], course: Course): SpanPoint[][] {
  const residuals = points.map(
    ({ s, t, z }) => [t - course.offsetAt(s), z - course.heightAt(s)] as const,
  );
  let [difference, product] = [0, 0];
  for (const [t, z] of residuals) {
    difference += t * t - z * z;
    product += 2 * t * z;
  }
  const angle = Math.atan2(product, difference) / 2;
  const isAhead = residuals.map(([t, z]) => t * Math.cos(angle) + z * Math.sin(angle) > 0);
  return [true, false].map((side) => points.filter((_, at) => isAhead[at] === side));
}
