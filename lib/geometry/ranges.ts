/** A point this far outside a boundary is on it: coordinates of 10,000 km round by less. */
export const ROUNDING = 1e-7;

export const clamp = (value: number, low: number, high: number): number =>
  value < low ? low : value > high ? high : value;

/** How far the value lies outside the range; zero inside it. */
export const gapToRange = (value: number, low: number, high: number): number =>
  value < low ? low - value : value > high ? value - high : 0;

export const gapBetweenRanges = (
  lowA: number,
  highA: number,
  lowB: number,
  highB: number,
): number => (highA < lowB ? lowB - highA : highB < lowA ? lowA - highB : 0);

/** The ends of `count` equal steps from `from` to `to`, both included. */
export const evenSteps = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count + 1 }, (_, i) =>
    i === count ? to : from + ((to - from) * i) / count,
  );
