import { clamp } from '../ranges.ts';
import type { Extent, SpanFrame } from './span-frame.ts';

/** A curve with one point at each station of a span, such as a catenary. */
export interface Track {
  readonly frame: SpanFrame;
  offsetAt(s: number): number;
  heightAt(s: number): number;
  /** The exact extent of the stretch between two stations. */
  extentBetween(fromS: number, toS: number): Extent;
  /** Stations, in order, between which the curve is within `tolerance` of a straight line. */
  stations(tolerance: number): number[];
}

/** What is known of the tracks' extent at every station of a short stretch. */
interface Stretch {
  readonly fromS: number;
  readonly toS: number;
  /** No side of the extent lies further out than this. */
  readonly outer: Extent;
  /** No side of the extent lies further in than this. Its sides may be the wrong way round. */
  readonly inner: Extent;
}

/** The extent of one span's tracks at each station: exactly, and as bounds that cost a look-up. */
export class Envelope {
  readonly frame: SpanFrame;
  readonly tracks: readonly Track[];
  readonly fromS: number;
  readonly toS: number;
  readonly stretches: readonly Stretch[];
  private readonly stretchesInAMetre: number;

  constructor(tracks: readonly Track[], fromS: number, toS: number) {
    this.frame = tracks[0]!.frame;
    this.tracks = tracks;
    this.fromS = fromS;
    this.toS = toS;
    const count = clamp(Math.ceil((toS - fromS) / STRETCH_LENGTH), 1, MOST_STRETCHES);
    const step = (toS - fromS) / count;
    this.stretchesInAMetre = step > 0 ? 1 / step : 0;
    this.stretches = Array.from({ length: count }, (_, i) =>
      stretchOf(tracks, fromS + i * step, fromS + (i + 1) * step),
    );
  }

  /** The place in `stretches` of the one that holds the station, or is nearest to it. */
  indexAt(s: number): number {
    return clamp((s - this.fromS) * this.stretchesInAMetre, 0, this.stretches.length - 1) | 0;
  }

  /** Writes into `extent`, so that a point test allocates nothing. */
  extentAt(s: number, extent: Extent): Extent {
    extent.minT = extent.minZ = Infinity;
    extent.maxT = extent.maxZ = -Infinity;
    for (const track of this.tracks) {
      const t = track.offsetAt(s);
      const z = track.heightAt(s);
      if (t < extent.minT) extent.minT = t;
      if (t > extent.maxT) extent.maxT = t;
      if (z < extent.minZ) extent.minZ = z;
      if (z > extent.maxZ) extent.maxZ = z;
    }
    return extent;
  }
}

export const emptyExtent = (): Extent => ({
  minT: Infinity,
  maxT: -Infinity,
  minZ: Infinity,
  maxZ: -Infinity,
});

const STRETCH_LENGTH = 4;
const MOST_STRETCHES = 48;

function stretchOf(tracks: readonly Track[], fromS: number, toS: number): Stretch {
  const outer = emptyExtent();
  const inner = emptyExtent();
  for (const track of tracks) {
    const { minT, maxT, minZ, maxZ } = track.extentBetween(fromS, toS);
    outer.minT = Math.min(outer.minT, minT);
    outer.maxT = Math.max(outer.maxT, maxT);
    outer.minZ = Math.min(outer.minZ, minZ);
    outer.maxZ = Math.max(outer.maxZ, maxZ);
    inner.minT = Math.min(inner.minT, maxT);
    inner.maxT = Math.max(inner.maxT, minT);
    inner.minZ = Math.min(inner.minZ, maxZ);
    inner.maxZ = Math.max(inner.maxZ, minZ);
  }
  return { fromS, toS, outer, inner };
}
