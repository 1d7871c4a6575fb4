import { Envelope, type Track } from '../cables/envelope.ts';
import { SpanFrame, type Extent } from '../cables/span-frame.ts';
import type { Vec3 } from '../space.ts';
import { planDistance } from '../vectors.ts';
import { boxVolume } from './prism.ts';
import { rectangle } from './profile.ts';
import { SweptVolume } from './swept-volume.ts';
import { unionOfVolumes, type Volume } from './volume.ts';

/** How far a volume reaches past each end of a leg, to each side of it, and below and above it. */
export interface LineExtents {
  readonly longitudinal: number;
  readonly transverse: number;
  readonly vertical: number;
}

/**
 * The volume round a line, given as legs. A leg is straight in plan; any points between its ends
 * give its heights on the way, as when it lies on the terrain.
 */
export function lineVolume(legs: readonly (readonly Vec3[])[], extents: LineExtents): Volume {
  const hasDirection = (leg: readonly Vec3[]) => planDistance(leg[0]!, leg.at(-1)!) >= SHORTEST;
  const isRepeatedPoint = (leg: readonly Vec3[]) =>
    !hasDirection(leg) && leg[0]!.z === leg.at(-1)!.z;
  const kept = legs.filter((leg) => !isRepeatedPoint(leg));
  return unionOfVolumes(
    (kept.length > 0 ? kept : legs).map((leg) =>
      hasDirection(leg) ? legVolume(leg, extents) : uprightVolume(leg, extents),
    ),
  );
}

/** A leg that is shorter than this in plan has no direction there. */
const SHORTEST = 0.001;

function legVolume(leg: readonly Vec3[], { longitudinal, transverse, vertical }: LineExtents) {
  const track = new LegTrack(leg);
  const envelope = new Envelope([track], -longitudinal, track.frame.length + longitudinal);
  return new SweptVolume(envelope, rectangle(transverse, vertical, vertical));
}

function uprightVolume(leg: readonly Vec3[], { longitudinal, transverse, vertical }: LineExtents) {
  const [a, b] = [leg[0]!, leg.at(-1)!];
  const reach = Math.max(longitudinal, transverse);
  return boxVolume(
    { x: a.x, y: a.y, z: (a.z + b.z) / 2 },
    { x: reach, y: reach, z: Math.abs(a.z - b.z) / 2 + vertical },
  );
}

/** Straight from point to point, and level beyond its ends. */
class LegTrack implements Track {
  readonly frame: SpanFrame;
  private readonly places: number[];
  private readonly heights: number[];

  constructor(leg: readonly Vec3[]) {
    this.frame = new SpanFrame(leg[0]!, leg.at(-1)!);
    this.places = leg.map(({ x, y }) => this.frame.station(x, y));
    this.heights = leg.map(({ z }) => z);
  }

  offsetAt(): number {
    return 0;
  }

  heightAt(s: number): number {
    const { places, heights } = this;
    const next = this.firstPlaceAfter(s);
    if (next === 0 || next === places.length) return heights[Math.max(0, next - 1)]!;
    const share = (s - places[next - 1]!) / (places[next]! - places[next - 1]!);
    return heights[next - 1]! + share * (heights[next]! - heights[next - 1]!);
  }

  extentBetween(fromS: number, toS: number): Extent {
    const between = this.heights.slice(this.firstPlaceAfter(fromS), this.firstPlaceAfter(toS));
    const heights = [this.heightAt(fromS), this.heightAt(toS), ...between];
    return { minT: 0, maxT: 0, minZ: Math.min(...heights), maxZ: Math.max(...heights) };
  }

  stations(): number[] {
    return this.places;
  }

  private firstPlaceAfter(s: number): number {
    let low = 0;
    let high = this.places.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.places[middle]! > s) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
