import { boxesMeet, padBox, unionOfBoxes } from '../boxes.ts';
import { emptyExtent, type Envelope } from '../cables/envelope.ts';
import type { Extent } from '../cables/span-frame.ts';
import { ROUNDING } from '../ranges.ts';
import type { Box2, Box3, Mesh } from '../space.ts';
import { heightOf, type Profile } from './profile.ts';
import { sweptMesh } from './swept-mesh.ts';
import { MEASURING_TOLERANCE, type Volume } from './volume.ts';

/** A profile carried along a span, round the extent that the span's tracks have at each station. */
export class SweptVolume implements Volume {
  readonly bounds: Box3;
  private readonly envelope: Envelope;
  private readonly profile: Profile;
  /** For each stretch: a block that holds its part of the volume, and one that this part holds. */
  private readonly outer: readonly Extent[];
  private readonly inner: readonly Extent[];
  private readonly scratch = emptyExtent();

  constructor(envelope: Envelope, profile: Profile) {
    const { stretches, frame } = envelope;
    const { bottom, top } = profile;
    const widest = Math.max(profile.bottomPad, profile.topPad);
    const narrowest = Math.min(profile.bottomPad, profile.topPad);
    this.envelope = envelope;
    this.profile = profile;
    this.outer = stretches.map(({ outer, inner }) => ({
      minT: outer.minT - widest - ROUNDING,
      maxT: outer.maxT + widest + ROUNDING,
      minZ: heightOf(bottom, outer.minZ, inner.maxZ) - ROUNDING,
      maxZ: heightOf(top, inner.minZ, outer.maxZ) + ROUNDING,
    }));
    this.inner = stretches.map(({ outer, inner }) => ({
      minT: inner.minT - narrowest,
      maxT: inner.maxT + narrowest,
      minZ: heightOf(bottom, inner.minZ, outer.maxZ),
      maxZ: heightOf(top, outer.minZ, inner.maxZ),
    }));
    const boxes = stretches.map(({ fromS, toS }, i) => frame.boxOf(fromS, toS, this.outer[i]!));
    this.bounds = padBox(unionOfBoxes(boxes), ROUNDING);
  }

  contains(x: number, y: number, z: number): boolean {
    const { envelope } = this;
    const s = envelope.frame.station(x, y);
    if (!(s >= envelope.fromS - ROUNDING && s <= envelope.toS + ROUNDING)) return false;
    const index = envelope.indexAt(s);
    const outer = this.outer[index]!;
    if (z < outer.minZ || z > outer.maxZ) return false;
    const t = envelope.frame.offset(x, y);
    if (t < outer.minT || t > outer.maxT) return false;
    const inner = this.inner[index]!;
    if (z >= inner.minZ && z <= inner.maxZ && t >= inner.minT && t <= inner.maxT) return true;

    const { minT, maxT, minZ, maxZ } = envelope.extentAt(s, this.scratch);
    const bottom = heightOf(this.profile.bottom, minZ, maxZ);
    const top = heightOf(this.profile.top, minZ, maxZ);
    if (z < bottom - ROUNDING || z > top + ROUNDING) return false;
    const pad = this.widestPad(z - bottom - ROUNDING, z - bottom + ROUNDING) + ROUNDING;
    return t >= minT - pad && t <= maxT + pad;
  }

  meets(box: Box3): boolean {
    if (!boxesMeet(this.bounds, box)) return false;
    const { frame, stretches } = this.envelope;
    const reach = frame.reachOf(overlapInPlan(box, this.bounds));
    const last = this.envelope.indexAt(reach.maxS);
    for (let i = this.envelope.indexAt(reach.minS); i <= last; i++) {
      const { fromS, toS, outer } = stretches[i]!;
      if (reach.maxS < fromS - 2 * ROUNDING || reach.minS > toS + 2 * ROUNDING) continue;
      const { minZ, maxZ } = this.outer[i]!;
      if (box.maxZ < minZ || box.minZ > maxZ) continue;
      const pad = this.widestPad(this.lowestIn(box, i), this.highestIn(box, i)) + 2 * ROUNDING;
      const block = { minT: outer.minT - pad, maxT: outer.maxT + pad, minZ, maxZ };
      if (reach.maxT < block.minT || reach.minT > block.maxT) continue;
      if (boxesMeet(frame.boxOf(fromS - 2 * ROUNDING, toS + 2 * ROUNDING, block), box)) return true;
    }
    return false;
  }

  encloses(box: Box3): boolean {
    const { frame, stretches, fromS, toS } = this.envelope;
    const reach = frame.reachOf(box);
    if (!(reach.minS >= fromS && reach.maxS <= toS)) return false;
    const last = this.envelope.indexAt(reach.maxS);
    for (let i = this.envelope.indexAt(reach.minS); i <= last; i++) {
      const { inner } = stretches[i]!;
      if (box.minZ < this.inner[i]!.minZ || box.maxZ > this.inner[i]!.maxZ) return false;
      const low = this.lowestIn(box, i);
      const high = this.highestIn(box, i);
      const pad = Math.min(this.widestPad(low, low), this.widestPad(high, high));
      if (reach.minT < inner.minT - pad || reach.maxT > inner.maxT + pad) return false;
    }
    return true;
  }

  mesh(tolerance = MEASURING_TOLERANCE): Mesh {
    return sweptMesh(this.envelope, this.profile, tolerance);
  }

  /** The least height above the volume's bottom that a box has in a stretch. */
  private lowestIn(box: Box3, index: number): number {
    return box.minZ - this.inner[index]!.minZ - ROUNDING;
  }

  private highestIn(box: Box3, index: number): number {
    return box.maxZ - this.outer[index]!.minZ;
  }

  /** The most that the sides stand out between two heights above the bottom. */
  private widestPad(low: number, high: number): number {
    const { bottomPad, topPad, bottom, top } = this.profile;
    if (bottomPad === topPad) return topPad;
    const level = topPad > bottomPad ? high : low;
    const depth = top.by - bottom.by;
    if (level >= depth) return topPad;
    return level <= 0 ? bottomPad : bottomPad + ((topPad - bottomPad) * level) / depth;
  }
}

function overlapInPlan(a: Box2, b: Box2): Box2 {
  return {
    minX: Math.max(a.minX, b.minX),
    minY: Math.max(a.minY, b.minY),
    maxX: Math.min(a.maxX, b.maxX),
    maxY: Math.min(a.maxY, b.maxY),
  };
}
