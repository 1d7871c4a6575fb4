import { clamp, gapBetweenRanges, gapToRange, ROUNDING } from '../ranges.ts';
import type { Box3, Vec3 } from '../space.ts';
import type { Catenary } from './catenary.ts';
import type { PlaneCatenary } from './plane-catenary.ts';
import { segmentBoxGap } from './segment-gaps.ts';
import type { Reach } from './span-frame.ts';

/** Measures from points, given by station, offset and height, and from boxes to one cable. */
export class CableGauge {
  readonly catenary: Catenary;
  /** At most the square of the cosine of the cable's steepest angle to its span. */
  readonly flatness: number;
  private readonly curve: PlaneCatenary;
  private readonly offset1: number;
  private readonly z1: number;
  private readonly loadT: number;
  private readonly loadZ: number;
  /** The direction of the curve's `u`: its part along the span, and its part square to the load. */
  private readonly runS: number;
  private readonly runSide: number;
  private readonly chordSlope: number;
  /** The cable lies between the parabolas that have these multiples of u × (run − u) as drop. */
  private readonly leastDrop: number;
  private readonly mostDrop: number;
  /** The square of the cosine of the steepest angle in the cable's own plane. */
  private readonly planeFlatness: number;
  private readonly offsets: Band;
  private readonly heights: Band;

  constructor(catenary: Catenary) {
    const { curve, data, frame, loadT, loadZ } = catenary;
    this.catenary = catenary;
    this.curve = curve;
    this.offset1 = data.offset1;
    this.z1 = data.z1;
    this.loadT = loadT;
    this.loadZ = loadZ;
    this.runS = frame.length / curve.run;
    this.runSide =
      ((data.z2 - data.z1) * loadT - (data.offset2 - data.offset1) * loadZ) / curve.run;
    this.chordSlope = curve.rise / curve.run;
    const steepest = Math.max(curve.tensionRatioAt(0), curve.tensionRatioAt(curve.run));
    this.leastDrop = curve.tensionRatioAt(curve.placeOfSlope(0)) / (2 * curve.constant);
    this.mostDrop = steepest / (2 * curve.constant);
    this.planeFlatness = 1 / steepest ** 2;
    this.flatness = (this.runS / steepest) ** 2;
    const [least, most] = [this.leastDrop * curve.run ** 2, this.mostDrop * curve.run ** 2];
    this.offsets = new Band(data.offset1, data.offset2, loadT * least, loadT * most);
    this.heights = new Band(data.z1, data.z2, loadZ * least, loadZ * most);
  }

  /**
   * The square of the distance, when it lies between `enough` and `limit` (squares too).
   * Otherwise it may be any number on the same side of them, from bounds that need no exponential.
   */
  squaredDistance(s: number, t: number, z: number, enough: number, limit: number): number {
    const side = (z - this.z1) * this.loadT - (t - this.offset1) * this.loadZ;
    const outOfPlane = (side * this.runS - s * this.runSide) ** 2;
    if (outOfPlane > limit) return outOfPlane;
    const u = s * this.runS + side * this.runSide;
    const v = -((t - this.offset1) * this.loadT + (z - this.z1) * this.loadZ);

    const run = this.curve.run;
    const place = clamp(u, 0, run);
    const aside = outOfPlane + (u - place) ** 2;
    const drop = place * this.chordSlope - v;
    const least = place * (run - place) * this.leastDrop;
    const most = place * (run - place) * this.mostDrop;
    const nearest = aside + gapToRange(drop, least, most) ** 2 * this.planeFlatness;
    if (nearest > limit) return nearest;
    const furthest = aside + Math.max(drop - least, most - drop) ** 2;
    if (furthest < enough) return furthest;
    return outOfPlane + this.curve.squaredDistance(u, v);
  }

  closestTo(s: number, t: number, z: number): Vec3 {
    const side = (z - this.z1) * this.loadT - (t - this.offset1) * this.loadZ;
    const u = s * this.runS + side * this.runSide;
    const v = -((t - this.offset1) * this.loadT + (z - this.z1) * this.loadZ);
    return this.catenary.pointAt(this.curve.nearestPlace(u, v) / this.curve.run);
  }

  /** No more than the gap to a box. It is close when the box is small and the cable not steep. */
  roughGapToBox(box: Box3, reach: Reach): number {
    // A box that is endless in plan has no reach that is a number.
    if (!(reach.minS <= reach.maxS)) return 0;
    const { length } = this.catenary.frame;
    const from = clamp(reach.minS / length, 0, 1);
    const to = clamp(reach.maxS / length, 0, 1);
    const across = this.offsets.gapTo(from, to, reach.minT, reach.maxT);
    const above = this.heights.gapTo(from, to, box.minZ, box.maxZ);
    const beyond = gapBetweenRanges(0, length, reach.minS, reach.maxS);
    const gap = Math.sqrt(beyond * beyond + (across * across + above * above) * this.flatness);
    return gap > ROUNDING ? gap - ROUNDING : 0;
  }

  /** The gap to a box, at most 4 cm too small; or `limit`, when it is no less than that. */
  gapToBox(box: Box3, limit: number): number {
    const { catenary, curve } = this;
    let best = limit;
    // A piece of cable is within its bulge of its own chord, and halving it quarters the bulge.
    const search = (from: number, to: number, a: Vec3, b: Vec3): void => {
      const bulge = curve.bulge(from * curve.run, to * curve.run);
      const gap = Math.max(0, segmentBoxGap(a, b, box) - bulge - ROUNDING);
      if (gap >= best) return;
      if (bulge <= FINEST_BULGE) {
        best = gap;
        return;
      }
      const half = (from + to) / 2;
      const middle = catenary.pointAt(half);
      if (half < nearShare) search(half, to, middle, b);
      search(from, half, a, middle);
      if (!(half < nearShare)) search(half, to, middle, b);
    };
    const { frame } = catenary;
    const nearShare =
      frame.station((box.minX + box.maxX) / 2, (box.minY + box.maxY) / 2) / frame.length;
    search(0, 1, catenary.start, catenary.end);
    return best;
  }
}

const FINEST_BULGE = 0.02;

/** Where a cable lies on one axis: between two parabolas over its chord, by share of the span. */
class Band {
  private readonly start: number;
  private readonly rise: number;
  private readonly least: number;
  private readonly most: number;

  constructor(start: number, end: number, onePull: number, otherPull: number) {
    this.start = start;
    this.rise = end - start;
    this.least = Math.min(onePull, otherPull);
    this.most = Math.max(onePull, otherPull);
  }

  /** From a range to the band between two shares. */
  gapTo(from: number, to: number, low: number, high: number): number {
    const { start, rise, least, most } = this;
    const bulge = (to - from) * (to - from) * 0.25;
    const lowest =
      lesser(from * (rise + least * (1 - from)), to * (rise + least * (1 - to))) +
      (least < 0 ? least * bulge : 0);
    const highest =
      greater(from * (rise + most * (1 - from)), to * (rise + most * (1 - to))) +
      (most > 0 ? most * bulge : 0);
    return gapBetweenRanges(start + lowest, start + highest, low, high);
  }
}

// Math.min and Math.max take several times as long, for their care over NaN and -0.
const lesser = (a: number, b: number) => (a < b ? a : b);
const greater = (a: number, b: number) => (a > b ? a : b);
