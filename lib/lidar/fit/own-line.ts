import { clamp } from '../../geometry/ranges.ts';
import { middlePoint } from './strand.ts';
import type { SpanPoint, Strand } from './strand.ts';

/** Tells a span's own wires from those of other lines. */
export interface OwnLine {
  /** Whether a point lies by the wires that no wide gap parts from the span's centre. */
  isNear(point: SpanPoint): boolean;
  /** Whether a strand runs the way that those do. A line that crosses at a fine angle does not. */
  isParallel(strand: Strand): boolean;
}

/** How far a pole may be from where the network has it. */
export const POLE_ERROR = 4;

/** How far to each side of a span its wires are looked for. */
export const searchWidth = (length: number): number => Math.min(35, 2 * widestGap(length) + 8);

export function ownLine(strands: readonly Strand[], length: number): OwnLine {
  const gap = widestGap(length);
  const reachOn = (side: number) =>
    strands
      .map((strand) => side * middlePoint(strand).t)
      .sort((a, b) => a - b)
      .reduce((reach, offset) => (offset <= reach ? Math.max(reach, offset + gap) : reach), gap);
  const [left, right] = [reachOn(-1), reachOn(1)];
  const isNear = ({ t }: SpanPoint) => t >= -left && t <= right;

  // Wires part by this much where a line changes from one construction to another.
  const most = clamp(3, 0.03 * length, 0.08 * length);
  const drifts = strands.filter((strand) => isNear(middlePoint(strand))).map(driftOf);
  const [straightest = 0] = drifts.toSorted((a, b) => Math.abs(a) - Math.abs(b));
  const alike = drifts
    .filter((drift) => Math.abs(drift - straightest) <= most)
    .sort((a, b) => a - b);
  const usual = alike[alike.length >> 1] ?? 0;
  return { isNear, isParallel: (strand) => Math.abs(driftOf(strand) - usual) <= most };
}

/** Between neighbouring wires of one line. Longer spans belong to wider lines. */
const widestGap = (length: number) => clamp(0.06 * length, 5.5, 20);

const driftOf = ({ shape }: Strand) => shape.offset2 - shape.offset1;
