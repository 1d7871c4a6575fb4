import { WayleaveError } from '../../errors.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { DRAWING_TOLERANCE } from '../../geometry/shape.ts';

/** A null size is an error, since a missing volume would select nothing and so look clear. */
export const size = (about: string) => ({ type: P.length, nulls: 'error', about }) as const;

export const SAMPLE_MULTIPLIER = {
  type: P.number,
  default: 1,
  about: 'Above 1, up to 10, it draws a finer mesh. Selections are exact whatever it is.',
} as const;

/** Takes sizes by the names of their arguments. */
export function checkSizes(sizes: Readonly<Record<string, number>>): void {
  for (const [name, metres] of Object.entries(sizes)) {
    if (metres < 0)
      throw new WayleaveError(`"${name}" cannot be negative, but is ${shown(metres)} m.`);
  }
  checkLengths(sizes);
}

export function checkLengths(lengths: Readonly<Record<string, number>>): void {
  for (const [name, metres] of Object.entries(lengths)) {
    if (Math.abs(metres) <= LONGEST) continue;
    if (Number.isNaN(metres)) throw new WayleaveError(`"${name}" must be a length, but is NaN.`);
    throw new WayleaveError(`"${name}" must be at most 1000 km, but is ${shown(metres)} m.`);
  }
}

export function checkShares(start: number, end: number): void {
  for (const [name, share] of Object.entries({ start, end })) {
    if (share >= 0 && share <= 1) continue;
    throw new WayleaveError(
      `"${name}" is a share of the span, from 0 to 1, but is ${shown(share)}.`,
    );
  }
  if (start > end) {
    throw new WayleaveError(`"start" (${shown(start)}) cannot be after "end" (${shown(end)}).`);
  }
}

export function checkAngle(radians: number, mostDegrees: number): void {
  const degrees = shown((radians * 180) / Math.PI);
  if (degrees >= 0 && degrees <= mostDegrees) return;
  throw new WayleaveError(`"angle" must be from 0 to ${mostDegrees} degrees, but is ${degrees}.`);
}

/** Samples that are n times as close lie n² times as near to a curve. */
export function toleranceFor(sampleMultiplier: number): number {
  if (!(sampleMultiplier > 0)) {
    throw new WayleaveError(`"sample_multiplier" must be above 0, but is ${sampleMultiplier}.`);
  }
  return DRAWING_TOLERANCE / Math.min(Math.max(1, sampleMultiplier), 10) ** 2;
}

export const shown = (amount: number): number => Number(amount.toPrecision(10));

const LONGEST = 1e6;
