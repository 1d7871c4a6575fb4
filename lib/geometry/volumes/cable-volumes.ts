import { Catenary } from '../cables/catenary.ts';
import { Envelope } from '../cables/envelope.ts';
import { STRAIGHT } from '../cables/plane-catenary.ts';
import { groupBySpan } from '../cables/span-frame.ts';
import { rectangle, type Profile } from './profile.ts';
import { SweptVolume } from './swept-volume.ts';
import { unionOfVolumes, type Volume } from './volume.ts';

/** Padding to the side and in height, over the part of each span between two shares of it. */
export interface Padding {
  readonly width: number;
  readonly height: number;
  readonly start?: number;
  readonly end?: number;
}

export function rectangularVolume(cables: readonly Catenary[], padding: Padding): Volume {
  return alongSpans(cables, rectangle(padding.width, padding.height, padding.height), padding);
}

export function clearToSkyVolume(cables: readonly Catenary[], padding: Padding): Volume {
  return alongSpans(cables, rectangle(padding.width, 0, padding.height), padding);
}

/**
 * From `height` under the lowest cable down to the level `floor`, which must lie under all of that.
 * With no floor it has no end, and so holds the ground wherever that is.
 */
export function canopyVolume(
  cables: readonly Catenary[],
  padding: Padding,
  floor = -Infinity,
): Volume {
  const profile: Profile = {
    bottom: { from: 'datum', by: floor },
    top: { from: 'lowest', by: -padding.height },
    bottomPad: padding.width,
    topPad: padding.width,
  };
  return alongSpans(cables, profile, padding);
}

/** A trough on each cable, whose sides are `side` long and lean out by `angle` from vertical. */
export function fallInVolume(
  cables: readonly Catenary[],
  { offset, angle, side }: { offset: number; angle: number; side: number },
): Volume {
  const trough: Profile = {
    bottom: { from: 'lowest', by: 0 },
    top: { from: 'lowest', by: side * Math.cos(angle) },
    bottomPad: offset,
    topPad: offset + side * Math.sin(angle),
  };
  return unionOfVolumes(cables.map((cable) => alongSpans([cable], trough)));
}

/** A triangle with its apex on the cable's chord, and `angle` between its sides. */
export function wedgeVolume(
  cable: Catenary,
  { angle, height, downward }: { angle: number; height: number; downward: boolean },
): Volume {
  const halfBase = height * Math.tan(angle / 2);
  const chord = new Catenary({ ...cable.data, constant: STRAIGHT, swing: 0 });
  return alongSpans([chord], {
    ...rectangle(0, downward ? height : 0, downward ? 0 : height),
    bottomPad: downward ? halfBase : 0,
    topPad: downward ? 0 : halfBase,
  });
}

function alongSpans(
  cables: readonly Catenary[],
  profile: Profile,
  { start = 0, end = 1 }: Partial<Padding> = {},
): Volume {
  return unionOfVolumes(
    groupBySpan(cables).map((tracks) => {
      const { length } = tracks[0]!.frame;
      return new SweptVolume(new Envelope(tracks, start * length, end * length), profile);
    }),
  );
}
