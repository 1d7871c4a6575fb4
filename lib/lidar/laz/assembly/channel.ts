import { Clock, CLOCK_SIZE, CLOCK_SLOTS } from './clock';
import { ERROR_SLOTS } from './coder';
import { Median } from './median';
import { SLOT } from './models';
import { Point } from './point';
import { ReturnKind } from './returns';

// Where each group of a channel's slots begins. The number added is the size of the group before.
export const CHANGE_SLOTS: usize = 0;
export const CHANNEL_SLOT = CHANGE_SLOTS + 8;
export const RETURN_COUNT_SLOTS = CHANNEL_SLOT + 1;
export const RETURN_NUMBER_SLOTS = RETURN_COUNT_SLOTS + 16;
export const RETURN_JUMP_SLOT = RETURN_NUMBER_SLOTS + 16;
export const X_SLOTS = RETURN_JUMP_SLOT + 1;
export const Y_SLOTS = X_SLOTS + ERROR_SLOTS + 2;
export const Z_SLOTS = Y_SLOTS + ERROR_SLOTS + 22;
export const CLASS_SLOTS = Z_SLOTS + ERROR_SLOTS + 20;
export const FLAG_SLOTS = CLASS_SLOTS + 64;
export const INTENSITY_SLOTS = FLAG_SLOTS + 64;
export const ANGLE_SLOTS = INTENSITY_SLOTS + ERROR_SLOTS + 4;
export const USER_DATA_SLOTS = ANGLE_SLOTS + ERROR_SLOTS + 2;
export const SOURCE_SLOTS = USER_DATA_SLOTS + 64;
export const TIME_SLOTS = SOURCE_SLOTS + ERROR_SLOTS + 1;

const MEDIANS: usize = 16;
const HEIGHTS = MEDIANS + 24 * 48;
const INTENSITIES = HEIGHTS + 8 * 4;
const CLOCK = INTENSITIES + 8 * 4;
const SLOTS = CLOCK + CLOCK_SIZE;
const SIZE = (SLOTS + (TIME_SLOTS + CLOCK_SLOTS) * SLOT + 15) & ~15;
const CHANNELS = memory.data(4 * <i32>SIZE, 16);

/** The history and models of one scanner channel. Each channel's points predict only its own. */
@unmanaged
export class Channel {
  last: Point;
  number: u32;
  /** Chooses the model for what changes next: the last point's ends, and if its time was new. */
  changeContext: u32;
  inUse: bool;

  static forgetAll(): void {
    for (let number: u32 = 0; number < 4; number++) Channel.at(number).inUse = false;
  }

  /** A channel that is new to the chunk starts from the point before. */
  static enter(number: u32, before: Point): Channel {
    const channel = Channel.at(number);
    if (channel.inUse) return channel;
    memory.fill(changetype<usize>(channel), 0, SIZE);
    channel.inUse = true;
    channel.number = number;
    channel.last = before;
    channel.changeContext = ReturnKind.of(before.returns).ends;
    for (let context: u32 = 0; context < 8; context++) {
      store<i32>(channel.height(context), before.z);
      store<i32>(channel.intensity(context), before.intensity);
    }
    channel.clock.start(before.time);
    return channel;
  }

  @inline private static at(number: u32): Channel {
    return changetype<Channel>(CHANNELS + number * SIZE);
  }

  @inline slot(group: usize, context: u32 = 0): usize {
    return changetype<usize>(this) + SLOTS + group * SLOT + context * SLOT;
  }

  @inline median(context: u32, axis: u32): Median {
    return changetype<Median>(
      changetype<usize>(this) + MEDIANS + (2 * context + axis) * Median.SIZE,
    );
  }

  /** The address of the last Z at this depth of return. */
  @inline height(depth: u32): usize {
    return changetype<usize>(this) + HEIGHTS + (depth << 2);
  }

  /** The address of the last intensity in this context. */
  @inline intensity(context: u32): usize {
    return changetype<usize>(this) + INTENSITIES + (context << 2);
  }

  @inline get clock(): Clock {
    return changetype<Clock>(changetype<usize>(this) + CLOCK);
  }
}
