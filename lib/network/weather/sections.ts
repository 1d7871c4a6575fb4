/** All that one span needs to know of its strain section. */
export interface SectionSummary {
  readonly rulingSpan: number;
  readonly spanCount: number;
}

/** Takes the spans' lengths in plan. Their order does not change the result by a single bit. */
export function summariseSection(spanLengths: readonly number[]): SectionSummary {
  const lengths = spanLengths.toSorted((a, b) => a - b);
  const cubes = lengths.reduce((sum, length) => sum + length ** 3, 0);
  const total = lengths.reduce((sum, length) => sum + length, 0);
  return { rulingSpan: total > 0 ? Math.sqrt(cubes / total) : 0, spanCount: lengths.length };
}
