import { gapTo, toleranceOf } from './strand.ts';
import type { SpanPoint, Strand } from './strand.ts';

// Any curve through a wrongly classed hedge has points on it. These tell such curves from wires.

/** Whether a strand is thin, and has clear air on most sides. */
export function standsOut(strand: Strand, points: readonly SpanPoint[]): boolean {
  if (strand.thickness > THICKEST) return false;
  const seen = new Set(strand.points.map(({ s }) => Math.floor(s)));
  const reach = toleranceOf(strand);
  const sides = new Array<number>(8).fill(0);
  let core = 0;
  for (const { s, t, z } of points) {
    const aside = t - strand.offsetAt(s);
    if (Math.abs(aside) > 5 * reach || !seen.has(Math.floor(s))) continue;
    const above = z - strand.heightAt(s);
    const gap = Math.hypot(aside, above) / reach;
    if (gap <= 1) core++;
    // Each of these eight sectors has twice the area of the core.
    else if (gap > 3 && gap <= 5)
      sides[Math.round((4 * Math.atan2(above, aside)) / Math.PI) & 7]!++;
  }
  return sides.sort((a, b) => a - b)[3]! <= core / 8;
}

/** The strands that, for most of their length, have few points near them but those of strands. */
export function inClearAir(strands: readonly Strand[], points: readonly SpanPoint[]): Strand[] {
  const loose = points.filter((point) =>
    strands.every((one) => gapTo(one, point) > 1.5 * toleranceOf(one)),
  );
  return strands.filter((strand) => {
    const lead = new Map<number, number>();
    const stretchOf = ({ s }: SpanPoint) => Math.floor(s / STRETCH);
    for (const at of strand.points.map(stretchOf)) lead.set(at, (lead.get(at) ?? 0) + 1);
    for (const point of loose) {
      const at = stretchOf(point);
      if (lead.has(at) && gapTo(strand, point) < NEAR) lead.set(at, lead.get(at)! - 1);
    }
    return [...lead.values()].filter((count) => count > 0).length > lead.size / 2;
  });
}

/** Points that fill a strand's tolerance evenly have a deviation of 0.1 m. */
const THICKEST = 0.083;
const STRETCH = 3;
const NEAR = 0.7;
