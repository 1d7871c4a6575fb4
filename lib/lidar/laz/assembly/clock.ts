import { Coder, ERROR_SLOTS } from './coder';
import { SLOT } from './models';

// Symbols while a sequence has a step: 0 to 500 are multiples of it, 501 to 510 are -1 to -10
// times it, 511 starts a new sequence and 512 to 514 go on in another. While it has none: 0 is a
// first step, 1 starts a new sequence and 2 to 4 go on in another.
const MOST_MULTIPLE = 500;
const LEAST_MULTIPLE = -10;
const RESTART = MOST_MULTIPLE - LEAST_MULTIPLE + 1;
const RESTART_WITHOUT_STEP = 1;

const SEQUENCES = 4;
const INTEGERS: usize = 2 * SLOT;
export const CLOCK_SLOTS: usize = 2 + ERROR_SLOTS + 9;
export const CLOCK_SIZE: usize = 8 + SEQUENCES * 16;

/** Times that follow each other closely, as along one flight line. */
@unmanaged
class Sequence {
  time: i64;
  step: i32;
  /** How often in a row the step was a poor guide. */
  misses: i32;
}

/** Predicts GPS times, taken as 64-bit integers, from the four latest sequences. */
@unmanaged
export class Clock {
  current: u32;
  newest: u32;

  start(time: i64): void {
    this.sequence(0).time = time;
  }

  code(coder: Coder, slots: usize, actual: i64): i64 {
    // An encoder changes sequence once at most; the limit stops damage from looping.
    for (let changes = 0; changes < SEQUENCES; changes++) {
      const sequence = this.sequence(0);
      const hasStep = sequence.step != 0;
      const restart = hasStep ? RESTART : RESTART_WITHOUT_STEP;
      const given = ENCODING ? this.symbolFor(actual, restart) : 0;
      const symbol = <i32>(
        (hasStep ? coder.symbol(slots, RESTART + 4, given) : coder.symbol(slots + SLOT, 5, given))
      );
      if (symbol < restart) return advance(sequence, coder, slots + INTEGERS, symbol, actual);
      if (symbol == restart) return this.restart(coder, slots + INTEGERS, actual);
      this.current = (this.current + symbol - restart) % SEQUENCES;
    }
    coder.corrupt = true;
    return 0;
  }

  @inline private sequence(ahead: u32): Sequence {
    const number = (this.current + ahead) % SEQUENCES;
    return changetype<Sequence>(changetype<usize>(this) + 8 + number * offsetof<Sequence>());
  }

  private symbolFor(time: i64, restart: i32): i32 {
    for (let ahead = 0; ahead < SEQUENCES; ahead++) {
      const sequence = this.sequence(ahead);
      const gap = time - sequence.time;
      if (gap != <i64>(<i32>gap)) continue;
      if (ahead > 0) return restart + ahead;
      if (sequence.step == 0) return 0;
      const ratio = nearest(<f64>gap / <f64>sequence.step);
      const multiple = <i32>max<f64>(LEAST_MULTIPLE, min<f64>(MOST_MULTIPLE, ratio));
      return multiple < 0 ? MOST_MULTIPLE - multiple : multiple;
    }
    return restart;
  }

  private restart(coder: Coder, slots: usize, actual: i64): i64 {
    const predicted = <i32>(this.sequence(0).time >> 32);
    const high = coder.rareInteger(slots, 32, 8, predicted, <i32>(actual >> 32));
    const low = coder.manyBits(32, <u32>actual);
    this.current = this.newest = (this.newest + 1) % SEQUENCES;
    const sequence = this.sequence(0);
    sequence.step = sequence.misses = 0;
    return (sequence.time = ((<i64>high) << 32) | (<u64>low));
  }
}

function advance(sequence: Sequence, coder: Coder, slots: usize, symbol: i32, actual: i64): i64 {
  const hasStep = sequence.step != 0;
  const multiple = symbol > MOST_MULTIPLE ? MOST_MULTIPLE - symbol : symbol;
  const context = hasStep ? contextOf(multiple) : 0;
  const given = <i32>(actual - sequence.time);
  const gap = coder.integer(slots, 32, context, multiple * sequence.step, given);

  const missed = multiple == 0 || multiple == MOST_MULTIPLE || multiple == LEAST_MULTIPLE;
  if (multiple == 1) {
    sequence.misses = 0;
  } else if (!hasStep || (missed && ++sequence.misses > 3)) {
    sequence.step = gap;
    sequence.misses = 0;
  }
  return (sequence.time += gap);
}

function contextOf(multiple: i32): u32 {
  if (multiple == 1) return 1;
  if (multiple > 1) return multiple < 10 ? 2 : multiple < MOST_MULTIPLE ? 3 : 4;
  return multiple == 0 ? 7 : multiple > LEAST_MULTIPLE ? 5 : 6;
}
