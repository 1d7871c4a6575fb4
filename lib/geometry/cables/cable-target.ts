import { isSmall } from '../box-size.ts';
import { unionOfBoxes } from '../boxes.ts';
import { gapToRange, ROUNDING } from '../ranges.ts';
import type { Box3, Target, Vec3 } from '../space.ts';
import { nearestOfTargets } from '../unions.ts';
import { CableGauge } from './cable-gauge.ts';
import type { Catenary } from './catenary.ts';
import { Envelope } from './envelope.ts';
import { groupBySpan, type SpanFrame } from './span-frame.ts';

/** The true 3D distance to the nearest of the cables, ends included. There must be at least one. */
export function cablesTarget(catenaries: readonly Catenary[]): Target {
  return nearestOfTargets(groupBySpan(catenaries).map(spanCablesOf));
}

/** A rule asks about the same cables several times, so their tables last as long as they do. */
export function spanCablesOf(catenaries: readonly Catenary[]): SpanCables {
  const known = lastBuilt.get(catenaries[0]!);
  const same =
    known?.catenaries.length === catenaries.length &&
    known.catenaries.every((catenary, i) => catenary === catenaries[i]);
  const cables = same ? known : new SpanCables(catenaries);
  lastBuilt.set(catenaries[0]!, cables);
  return cables;
}

const lastBuilt = new WeakMap<Catenary, SpanCables>();

/** The cables of one span, which share the work of placing a point and of ruling it out. */
export class SpanCables implements Target {
  readonly bounds: Box3;
  readonly catenaries: readonly Catenary[];
  private readonly frame: SpanFrame;
  private readonly gauges: readonly CableGauge[];
  private readonly envelope: Envelope;
  private readonly flatness: number;

  constructor(catenaries: readonly Catenary[]) {
    this.catenaries = catenaries;
    this.frame = catenaries[0]!.frame;
    this.bounds = unionOfBoxes(catenaries.map((catenary) => catenary.bounds));
    // Lowest first: most points lie under the wires, and an early answer rules out the rest.
    this.gauges = catenaries
      .toSorted((a, b) => a.bounds.minZ - b.bounds.minZ)
      .map((catenary) => new CableGauge(catenary));
    this.envelope = new Envelope(catenaries, 0, this.frame.length);
    this.flatness = this.gauges.reduce((least, { flatness }) => Math.min(least, flatness), 1);
  }

  distanceTo(x: number, y: number, z: number, limit = Infinity): number {
    return Math.sqrt(this.squaredDistance(x, y, z, 0, (limit + ROUNDING) ** 2));
  }

  /** Exact between the squares `enough` and `limit`; otherwise only on the right side of them. */
  squaredDistance(x: number, y: number, z: number, enough: number, limit: number): number {
    const s = this.frame.station(x, y);
    const t = this.frame.offset(x, y);
    const { outer } = this.envelope.stretches[this.envelope.indexAt(s)]!;
    // A sloping cable can be nearer than it is at the point's own station, but only so much.
    const across = gapToRange(t, outer.minT, outer.maxT) ** 2;
    const above = gapToRange(z, outer.minZ, outer.maxZ) ** 2;
    const beyond = gapToRange(s, 0, this.frame.length) ** 2;
    if (beyond + (across + above) * this.flatness > limit) return Infinity;

    let best = Infinity;
    for (let i = 0; i < this.gauges.length && best >= enough; i++) {
      const squared = this.gauges[i]!.squaredDistance(s, t, z, enough, best < limit ? best : limit);
      if (squared < best) best = squared;
    }
    return best;
  }

  closestTo({ x, y, z }: Vec3): Vec3 {
    const [s, t] = [this.frame.station(x, y), this.frame.offset(x, y)];
    let nearest = this.gauges[0]!;
    let best = Infinity;
    for (const gauge of this.gauges) {
      const squared = gauge.squaredDistance(s, t, z, 0, best);
      if (squared < best) [nearest, best] = [gauge, squared];
    }
    return nearest.closestTo(s, t, z);
  }

  lowerBound(box: Box3, roughly = false): number {
    return this.gapToBox(box, 0, Infinity, roughly);
  }

  /** No more than the gap to the box, nor than `limit`; or else any number up to `enough`. */
  gapToBox(box: Box3, enough: number, limit: number, roughly: boolean): number {
    const reach = this.frame.reachOf(box);
    const isRough = this.flatness >= GENTLE && (roughly || isSmall(box));
    let best = limit;
    for (let i = 0; i < this.gauges.length && best > enough; i++) {
      const gauge = this.gauges[i]!;
      const rough = gauge.roughGapToBox(box, reach);
      if (rough < best) best = isRough ? rough : gauge.gapToBox(box, best);
    }
    return best;
  }
}

/** The flatness of a cable that nowhere slopes by more than one in three. */
const GENTLE = 0.9;
