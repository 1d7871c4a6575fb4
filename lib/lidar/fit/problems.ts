import { middleOf } from './bundles.ts';
import { POLE_ERROR } from './own-line.ts';
import { firstStation, gapTo, lastStation, middlePoint, pointOn } from './strand.ts';
import type { Strand } from './strand.ts';

/** What was made of a span's wire points. */
export interface Findings {
  length: number;
  /** The conductors that can be drawn from pole to pole. */
  sure: readonly Strand[];
  /** Wire along the span, of which too little is seen. */
  pieces: readonly Strand[];
  askew: readonly Strand[];
  /** Parallel to the span, beyond a wide gap. */
  alongside: readonly Strand[];
  /** How many points lie on nothing. */
  strays: number;
}

/** Why the span cannot be given any wires, if it cannot. */
export function whyUnfitted({ sure, pieces, askew, alongside }: Findings): string | undefined {
  const bend = bendIn([...sure, ...pieces]);
  if (bend !== undefined) {
    return `its wires bend ${whole(bend)} m from pole 1, so a pole is missing or misplaced`;
  }
  if (askew.length > 0 && offPoles(askew) <= POLE_ERROR && !(offPoles(sure) <= 1)) {
    return 'wires run along it in two directions, and its poles do not show which are its own';
  }
  if (sure.length > 0) return undefined;
  if (pieces.length > 0) {
    const [from, to] = [
      Math.min(...pieces.map(firstStation)),
      Math.max(...pieces.map(lastStation)),
    ];
    const shown = `wire shows from ${whole(from)} m to ${whole(to)} m`;
    return `too little of any one wire is seen to draw it from pole to pole (${shown})`;
  }
  if (alongside.length > 0)
    return `the nearest wires run ${sideOf(alongside)}, so its poles may be misplaced`;
  return 'the points that are classed as wire form no wire along it';
}

/** Why the wires that were found may not be the whole truth, if there is a reason. */
export function whyInDoubt({
  length,
  sure,
  pieces,
  askew,
  alongside,
  strays,
}: Findings): string | undefined {
  const [piece] = pieces;
  if (piece) {
    const { t, z } = middlePoint(piece);
    const place = `offset ${t.toFixed(1)} m and z ${z.toFixed(1)} m`;
    return `${MISSED}: ${piece.points.length} points line up at ${place}, too few to fit`;
  }
  if (askew.length > 0) return `${MISSED}: wire that runs askew to the rest was left out`;
  // Another line would hang between poles of its own.
  const unclaimed = alongside.filter((one) => lastStation(one) - firstStation(one) > 0.7 * length);
  if (unclaimed.length > 0) {
    return `${MISSED}: wire ${sideOf(unclaimed)}, on no span of the network, was left out`;
  }
  const meanPoints = sure.reduce((sum, { points }) => sum + points.length, 0) / sure.length;
  if (strays > Math.max(40, meanPoints)) {
    return `${MISSED}: ${strays} points classed as wire lie on none of those found`;
  }
  const bow = Math.max(...sure.map((one) => Math.abs(one.bow)));
  return bow > MOST_BOW
    ? `wind had blown a wire ${bow.toFixed(1)} m aside when it was surveyed`
    : undefined;
}

export const MISSED = 'a wire may have been missed';

/** A wires table cannot hold a bow, so the wire that it gives is off by up to two thirds of it. */
const MOST_BOW = 0.75;

const whole = (metres: number) => Math.abs(metres).toFixed(0);

/** How far the middle of some wires passes from a pole, at the worse end. */
function offPoles(strands: readonly Strand[]): number {
  const { offset1, offset2 } = middleOf(strands);
  return Math.max(Math.abs(offset1), Math.abs(offset2));
}

/** The station at which one strand ends and another carries on from it in a new direction. */
function bendIn(strands: readonly Strand[]): number | undefined {
  for (const strand of strands) {
    const [first, last] = [firstStation(strand), lastStation(strand)];
    for (const next of strands) {
      const { s } = middlePoint(next);
      if (s >= first && s <= last) continue;
      const [end, far] = s > last ? [last, lastStation(next)] : [first, firstStation(next)];
      const gapAt = (station: number) => gapTo(next, pointOn(strand, station));
      if (gapAt(end) < 0.6 && gapAt(far) > gapAt(end) + 0.4) return end;
    }
  }
  return undefined;
}

function sideOf(strands: readonly Strand[]): string {
  const [offset] = strands
    .map((one) => middlePoint(one).t)
    .sort((a, b) => Math.abs(a) - Math.abs(b));
  return `${whole(offset!)} m to its ${offset! < 0 ? 'left' : 'right'}`;
}
