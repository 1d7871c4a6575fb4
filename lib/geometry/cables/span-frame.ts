import { gapToRange } from '../ranges.ts';
import type { Box2, Box3, Vec2, Vec3 } from '../space.ts';

/** The least and greatest offset and height of something, over a stretch of a span. */
export interface Extent {
  minT: number;
  maxT: number;
  minZ: number;
  maxZ: number;
}

/** The stations and offsets that a box reaches. */
export interface Reach {
  readonly minS: number;
  readonly maxS: number;
  readonly minT: number;
  readonly maxT: number;
}

/** A span's own axes in plan: station `s` from its first pole, and offset `t` to the right. */
export class SpanFrame {
  readonly from: Vec2;
  readonly to: Vec2;
  readonly length: number;
  /** The span's direction, of length 1. */
  readonly alongX: number;
  readonly alongY: number;
  private readonly originX: number;
  private readonly originY: number;

  constructor(from: Vec2, to: Vec2) {
    this.from = from;
    this.to = to;
    this.originX = from.x;
    this.originY = from.y;
    this.length = Math.hypot(to.x - from.x, to.y - from.y);
    this.alongX = (to.x - from.x) / this.length;
    this.alongY = (to.y - from.y) / this.length;
  }

  station(x: number, y: number): number {
    return (x - this.originX) * this.alongX + (y - this.originY) * this.alongY;
  }

  offset(x: number, y: number): number {
    return (x - this.originX) * this.alongY - (y - this.originY) * this.alongX;
  }

  /** From a place to the line between the poles, ends included. */
  distanceTo(x: number, y: number): number {
    return Math.sqrt(gapToRange(this.station(x, y), 0, this.length) ** 2 + this.offset(x, y) ** 2);
  }

  toWorld(s: number, t: number, z: number): Vec3 {
    return {
      x: this.originX + (s * this.alongX + t * this.alongY),
      y: this.originY + (s * this.alongY - t * this.alongX),
      z,
    };
  }

  reachOf(box: Box2): Reach {
    const x = (box.minX + box.maxX) / 2;
    const y = (box.minY + box.maxY) / 2;
    const halfX = (box.maxX - box.minX) / 2;
    const halfY = (box.maxY - box.minY) / 2;
    const halfS = halfX * Math.abs(this.alongX) + halfY * Math.abs(this.alongY);
    const halfT = halfX * Math.abs(this.alongY) + halfY * Math.abs(this.alongX);
    const s = this.station(x, y);
    const t = this.offset(x, y);
    return { minS: s - halfS, maxS: s + halfS, minT: t - halfT, maxT: t + halfT };
  }

  /** The box round an extent between two stations. */
  boxOf(fromS: number, toS: number, { minT, maxT, minZ, maxZ }: Extent): Box3 {
    const { x, y } = this.toWorld((fromS + toS) / 2, (minT + maxT) / 2, 0);
    const halfS = (toS - fromS) / 2;
    const halfT = (maxT - minT) / 2;
    const halfX = halfS * Math.abs(this.alongX) + halfT * Math.abs(this.alongY);
    const halfY = halfS * Math.abs(this.alongY) + halfT * Math.abs(this.alongX);
    return { minX: x - halfX, minY: y - halfY, minZ, maxX: x + halfX, maxY: y + halfY, maxZ };
  }
}

/** Splits things into those that share a span, keeping their order. */
export function groupBySpan<T extends { readonly frame: SpanFrame }>(items: readonly T[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const { from, to } = item.frame;
    const key = `${from.x} ${from.y} ${to.x} ${to.y}`;
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
