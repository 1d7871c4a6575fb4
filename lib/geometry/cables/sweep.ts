import { centreOf, isSmall, radiusOf } from '../box-size.ts';
import { boxAround, boxesMeet, padBox } from '../boxes.ts';
import { clamp, ROUNDING } from '../ranges.ts';
import type { Box3, Region, Vec3 } from '../space.ts';
import { add, distance, scale, subtract } from '../vectors.ts';
import type { Catenary } from './catenary.ts';
import type { PlaneCatenary } from './plane-catenary.ts';
import { segmentBoxGap } from './segment-gaps.ts';

/**
 * Everything within a radius of the solid that one cable sweeps about its chord. A point is turned
 * about the chord into the cable's own plane, where the solid is the area between cable and chord.
 */
export class NearSweep implements Region {
  readonly bounds: Box3;
  private readonly curve: PlaneCatenary;
  private readonly start: Vec3;
  private readonly axis: Vec3;
  private readonly chord: number;
  /** Of the chord's angle in the cable's plane. */
  private readonly cos: number;
  private readonly sin: number;
  private readonly radius: number;
  /** No point of the solid is further than this from the chord. */
  private readonly girth: number;

  constructor(catenary: Catenary, radius: number) {
    const { curve, start, end } = catenary;
    this.curve = curve;
    this.start = start;
    this.chord = distance(start, end);
    this.axis = scale(subtract(end, start), 1 / this.chord);
    this.cos = curve.run / Math.hypot(curve.run, curve.rise);
    this.sin = curve.rise / Math.hypot(curve.run, curve.rise);
    this.radius = radius + ROUNDING;
    this.girth = curve.dropAt(curve.placeOfSlope(curve.rise / curve.run)) + ROUNDING;
    this.bounds = padBox(boxAround([start, end]), this.girth + this.radius);
  }

  contains(x: number, y: number, z: number): boolean {
    return this.isWithin(x, y, z, this.radius);
  }

  meets(box: Box3): boolean {
    if (!boxesMeet(this.bounds, box)) return false;
    if (!isSmall(box)) return this.pieceMeets(box, 0, this.curve.run, 0);
    const { x, y, z } = centreOf(box);
    return this.isWithin(x, y, z, this.radius + ROUNDING + radiusOf(box));
  }

  encloses(box: Box3): boolean {
    const spare = this.radius - ROUNDING - radiusOf(box);
    const { x, y, z } = centreOf(box);
    return spare > 0 && this.isWithin(x, y, z, spare);
  }

  private isWithin(x: number, y: number, z: number, radius: number): boolean {
    const { axis, curve } = this;
    const dx = x - this.start.x;
    const dy = y - this.start.y;
    const dz = z - this.start.z;
    const along = dx * axis.x + dy * axis.y + dz * axis.z;
    const squaredOut =
      (dx - along * axis.x) ** 2 + (dy - along * axis.y) ** 2 + (dz - along * axis.z) ** 2;
    const squaredToChord = squaredOut + (along - clamp(along, 0, this.chord)) ** 2;
    if (squaredToChord > (this.girth + radius) ** 2) return false;
    if (squaredToChord <= radius * radius) return true;

    const out = Math.sqrt(squaredOut);
    const u = along * this.cos + out * this.sin;
    const v = along * this.sin - out * this.cos;
    if (u >= 0 && u <= curve.run && curve.heightAt(u) - v <= radius) return true;
    return curve.squaredDistance(u, v) <= radius * radius;
  }

  /** Tests the capsule that holds what a piece of the cable sweeps, then its halves' capsules. */
  private pieceMeets(box: Box3, fromU: number, toU: number, depth: number): boolean {
    const { curve, cos, sin } = this;
    const bulge = curve.bulge(fromU, toU);
    const [a1, a2] = [fromU, toU].map((u) => u * cos + curve.heightAt(u) * sin);
    const [r1, r2] = [fromU, toU].map((u) => curve.dropAt(u) * cos);
    const onAxis = (along: number) => add(this.start, scale(this.axis, along));
    const gap = segmentBoxGap(onAxis(a1!), onAxis(a2!), box);
    if (gap > Math.max(r1!, r2!) + bulge * (cos + Math.abs(sin)) + this.radius + ROUNDING) {
      return false;
    }
    const fine = bulge + Math.abs(r1! - r2!) <= SLACK || depth === DEEPEST;
    if (fine || gap <= Math.min(r1!, r2!) + this.radius) return true;
    const half = (fromU + toU) / 2;
    return (
      this.pieceMeets(box, fromU, half, depth + 1) || this.pieceMeets(box, half, toU, depth + 1)
    );
  }
}

/** A box that is this near may be taken to meet the region. */
const SLACK = 0.25;
const DEEPEST = 10;
