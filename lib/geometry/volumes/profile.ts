/** A height, measured from the lowest track, from the highest, or from the datum. */
export interface Level {
  readonly from: 'lowest' | 'highest' | 'datum';
  readonly by: number;
}

/**
 * A cross-section with a level bottom and top, whose sides stand out from the tracks by the pads.
 * Sides that lean need a section of fixed height: both levels measured from the same thing.
 */
export interface Profile {
  readonly bottom: Level;
  readonly top: Level;
  readonly bottomPad: number;
  readonly topPad: number;
}

export function heightOf({ from, by }: Level, lowest: number, highest: number): number {
  return by + (from === 'lowest' ? lowest : from === 'highest' ? highest : 0);
}

/** A rectangle that reaches `width` to each side of the tracks, and below and above them. */
export function rectangle(width: number, below: number, above: number): Profile {
  return {
    bottom: { from: 'lowest', by: -below },
    top: { from: 'highest', by: above },
    bottomPad: width,
    topPad: width,
  };
}
