// The layers of what follows a record's first 30 bytes: colour, near infrared and extra bytes.
// Each is a pass of its own, over records whose scanner channels are already known.
import { Coder, Layer } from './coder';
import { resetModels, SLOT } from './models';
import { Point } from './point';

const CODER = changetype<Coder>(memory.data(32, 16));
/** For each of four contexts: the address of its last value, then seven slots. */
const CONTEXT_SIZE: usize = 8 * SLOT;
const CONTEXTS = memory.data(4 * <i32>CONTEXT_SIZE, 16);

const NOT_GREY: u32 = 64;

/** Codes the field at `offset`, which is colour (6 bytes), near infrared (2) or an extra byte. */
export function codeTrailing(
  records: usize,
  count: u32,
  stride: usize,
  layer: Layer,
  offset: usize,
  size: usize,
): void {
  CODER.open(layer);
  resetModels();
  memory.fill(CONTEXTS, 0, 4 * CONTEXT_SIZE);
  let channel = changetype<Point>(records).channel;
  let context = CONTEXTS + channel * CONTEXT_SIZE;
  store<usize>(context, records + offset);

  for (let at = records + stride, end = records + count * stride; at < end; at += stride) {
    // Two slips of the first LAZ 1.4 writer are part of the format: the context is the channel
    // only at a point that changes channel, and otherwise 0; and a point that returns to a
    // context is predicted from, and remembered in, the context that it leaves.
    const next = changetype<Point>(at).channel;
    let history = context;
    const last = load<usize>(history);
    context = CONTEXTS + (next == channel ? 0 : next) * CONTEXT_SIZE;
    channel = next;
    if (!load<usize>(context)) history = context;
    store<usize>(history, at + offset);

    if (size == 6) Fields.colour(context + SLOT, at + offset, last);
    else if (size == 2) Fields.infrared(context + SLOT, at + offset, last);
    else Fields.byte(context + SLOT, at + offset, load<u8>(last));
  }
  CODER.close(layer);
}

class Fields {
  @inline static byte(slot: usize, at: usize, predicted: i32): i32 {
    const value = (predicted + CODER.symbol(slot, 256, (load<u8>(at) - predicted) & 255)) & 255;
    store<u8>(at, value);
    return value;
  }

  @inline static infrared(slots: usize, at: usize, last: usize): void {
    const changed = CODER.symbol(slots, 4, ENCODING ? Fields.changedBytes(at, last, 2) : 0);
    Fields.byteIfChanged(slots, at, last, changed, 0, 0);
    Fields.byteIfChanged(slots, at, last, changed, 1, 0);
  }

  /** Green is expected to move as red did, and blue as both did; low and high bytes apart. */
  @inline static colour(slots: usize, at: usize, last: usize): void {
    let given: u32 = 0;
    if (ENCODING) {
      const grey = load<u32>(at) == load<u32>(at, 2);
      given = Fields.changedBytes(at, last, 6) | select<u32>(0, NOT_GREY, grey);
    }
    const changed = CODER.symbol(slots, 128, given);
    const redLow = Fields.byteIfChanged(slots, at, last, changed, 0, 0);
    const redHigh = Fields.byteIfChanged(slots, at, last, changed, 1, 0);
    if (changed & NOT_GREY) {
      const greenLow = Fields.byteIfChanged(slots, at, last, changed, 2, redLow);
      Fields.byteIfChanged(slots, at, last, changed, 4, (redLow + greenLow) / 2);
      const greenHigh = Fields.byteIfChanged(slots, at, last, changed, 3, redHigh);
      Fields.byteIfChanged(slots, at, last, changed, 5, (redHigh + greenHigh) / 2);
    } else {
      store<u32>(at, <u32>load<u16>(at) * 0x10001, 2);
    }
  }

  /** Codes byte `index` of a field, which is expected to have moved by `drift`. Returns its move. */
  @inline private static byteIfChanged(
    slots: usize,
    at: usize,
    last: usize,
    changed: u32,
    index: u32,
    drift: i32,
  ): i32 {
    const before = <i32>load<u8>(last + index);
    if (changed & (1 << index)) {
      const predicted = max(0, min(255, before + drift));
      return Fields.byte(slots + (1 + index) * SLOT, at + index, predicted) - before;
    }
    store<u8>(at + index, before);
    return 0;
  }

  @inline private static changedBytes(at: usize, last: usize, size: u32): u32 {
    return i8x16.bitmask(i8x16.ne(v128.load(at), v128.load(last))) & ((1 << size) - 1);
  }
}
