import { emptyExtent, type Envelope, type Track } from '../cables/envelope.ts';
import type { Mesh } from '../space.ts';
import { heightOf, type Profile } from './profile.ts';

/** A ring of the profile's corners at each station, joined into a tube with both ends closed. */
export function sweptMesh(envelope: Envelope, profile: Profile, tolerance: number): Mesh {
  if (!Number.isFinite(profile.bottom.by)) throw new Error('An endless volume has no mesh.');
  const stations = stationsOf(envelope, tolerance);
  const rings = withoutRepeatedCorners(stations.map((s) => cornersAt(envelope, profile, s)));
  const positions = rings.flatMap((ring, i) =>
    ring.flatMap(([t, z]) => {
      const { x, y } = envelope.frame.toWorld(stations[i]!, t, z);
      return [x, y, z];
    }),
  );

  const size = rings[0]!.length;
  const lastRing = (rings.length - 1) * size;
  const triangles: number[] = [];
  for (let ring = 0; ring < lastRing; ring += size) {
    for (let corner = 0; corner < size; corner++) {
      const [a, b] = [ring + corner, ring + ((corner + 1) % size)];
      triangles.push(a, a + size, b, b, a + size, b + size);
    }
  }
  for (let corner = 2; corner < size; corner++) {
    triangles.push(0, corner - 1, corner, lastRing, lastRing + corner, lastRing + corner - 1);
  }
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}

type Corner = [t: number, z: number];

function cornersAt(envelope: Envelope, profile: Profile, s: number): Corner[] {
  const { minT, maxT, minZ, maxZ } = envelope.extentAt(s, emptyExtent());
  const [bottom, top] = [heightOf(profile.bottom, minZ, maxZ), heightOf(profile.top, minZ, maxZ)];
  return [
    [minT - profile.bottomPad, bottom],
    [maxT + profile.bottomPad, bottom],
    [maxT + profile.topPad, top],
    [minT - profile.topPad, top],
  ];
}

/** A wedge has three corners: its fourth would only make triangles with no area. */
function withoutRepeatedCorners(rings: Corner[][]): Corner[][] {
  const repeated = [0, 2].find((i) => rings.every((ring) => ring[i]![0] === ring[i + 1]![0]));
  return repeated === undefined ? rings : rings.map((ring) => ring.toSpliced(repeated, 1));
}

function stationsOf({ tracks, fromS, toS }: Envelope, tolerance: number): number[] {
  // Half goes to each of a corner's offset and height, with a little left for the crossings.
  const finest = tracks
    .map((track) => track.stations(tolerance / (tracks.length > 1 ? 2 : 1)))
    .reduce((a, b) => (b.length > a.length ? b : a));
  const ends = [...finest.filter((s) => s > fromS && s < toS), toS];
  return [
    fromS,
    ...ends.flatMap((s, i) => [...crossings(tracks, ends[i - 1] ?? fromS, s, tolerance / 8), s]),
  ];
}

/** The stations between two others at which another track becomes the outermost on some side. */
function crossings(tracks: readonly Track[], from: number, to: number, ignored: number): number[] {
  if (tracks.length === 1) return [];
  const [before, after] = [sidesAt(tracks, from), sidesAt(tracks, to)];
  for (const [side, a] of before.entries()) {
    const b = after[side]!;
    const [first, second] = [placeOfGreatest(a), placeOfGreatest(b)];
    const [lead, lag] = [a[first]! - a[second]!, b[second]! - b[first]!];
    if (Math.min(lead, lag) <= ignored) continue;
    const at = from + ((to - from) * lead) / (lead + lag);
    if (!(at > from && at < to)) continue;
    return [...crossings(tracks, from, at, ignored), at, ...crossings(tracks, at, to, ignored)];
  }
  return [];
}

/** How far each track reaches to the right, to the left, up and down. */
function sidesAt(tracks: readonly Track[], s: number): number[][] {
  const offsets = tracks.map((track) => track.offsetAt(s));
  const heights = tracks.map((track) => track.heightAt(s));
  return [offsets, offsets.map((t) => -t), heights, heights.map((z) => -z)];
}

function placeOfGreatest(values: readonly number[]): number {
  return values.reduce((best, value, i) => (value > values[best]! ? i : best), 0);
}
