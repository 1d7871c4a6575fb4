// The nine layers of a record's first 30 bytes. They share one loop over the points: each coder's
// steps wait on each other, and the processor fills those waits with the other layers' work.
import {
  ANGLE_SLOTS,
  CHANGE_SLOTS,
  Channel,
  CHANNEL_SLOT,
  CLASS_SLOTS,
  FLAG_SLOTS,
  INTENSITY_SLOTS,
  RETURN_COUNT_SLOTS,
  RETURN_JUMP_SLOT,
  RETURN_NUMBER_SLOTS,
  SOURCE_SLOTS,
  TIME_SLOTS,
  USER_DATA_SLOTS,
  X_SLOTS,
  Y_SLOTS,
  Z_SLOTS,
} from './channel';
import { Coder, Layer } from './coder';
import { resetModels } from './models';
import { Point } from './point';
import { ReturnKind } from './returns';

const XY = 0;
const Z = 1;
const CLASS = 2;
const FLAGS = 3;
const INTENSITY = 4;
const ANGLE = 5;
const USER_DATA = 6;
const SOURCE = 7;
const TIME = 8;
const LAYERS = 9;

// Each point begins with a symbol that says what differs from the last of its channel. Its low two
// bits give the return number: the same, one more, one less, or coded on its own.
const RETURN_JUMPS: u32 = 3;
const NEW_RETURN_COUNT: u32 = 4;
const NEW_ANGLE: u32 = 8;
const NEW_TIME: u32 = 16;
const NEW_SOURCE: u32 = 32;
const NEW_CHANNEL: u32 = 64;

const CHANNEL_BITS: u32 = 0x30;
const CODERS = memory.data(LAYERS * 32, 16);

/** Codes the records after the first, in the layers of the table that are not empty. */
export function codePoints(records: usize, count: u32, stride: usize, table: usize): void {
  let present = 0;
  for (let number = 0; number < LAYERS; number++) {
    if (!Layer.at(table, number).present) continue;
    present |= 1 << number;
    Steps.coder(number).open(Layer.at(table, number));
  }
  resetModels();
  Channel.forgetAll();

  const first = changetype<Point>(records);
  let channel = Channel.enter(first.channel, first);
  for (let at = records + stride, end = records + count * stride; at < end; at += stride) {
    const point = changetype<Point>(at);
    const changeSlot = channel.slot(CHANGE_SLOTS, channel.changeContext);
    const change = Steps.coder(XY).symbol(changeSlot, 128, ENCODING ? changeOf(channel, point) : 0);
    if (change & NEW_CHANNEL) channel = switchChannel(channel, point);

    const last = channel.last;
    const kind = ReturnKind.of(Steps.returns(channel, point, last, change));
    const newTime = (change / NEW_TIME) & 1;
    const errorBits = Steps.position(channel, point, last, kind, newTime);
    if (present & (1 << Z)) Steps.height(channel, point, kind, errorBits);
    if (present & (1 << CLASS)) Steps.classification(channel, point, last, kind);
    point.flags = <u8>(present & (1 << FLAGS) ? Steps.flags(channel, point, last) : last.flags);
    point.flags = <u8>((point.flags & ~CHANNEL_BITS) | (channel.number << 4));
    if (present >= 1 << INTENSITY) codeAttributes(channel, point, change, present);

    channel.last = point;
    channel.changeContext = kind.ends | (newTime << 2);
  }

  for (let number = 0; number < LAYERS; number++) {
    if (present & (1 << number)) Steps.coder(number).close(Layer.at(table, number));
  }
}

/** The steps that every query runs. They are methods so that they can be marked for inlining. */
class Steps {
  @inline static coder(layer: i32): Coder {
    return changetype<Coder>(CODERS + layer * 32);
  }

  @inline static returns(channel: Channel, point: Point, last: Point, change: u32): u32 {
    let count = (<u32>last.returns) >> 4;
    let number = (<u32>last.returns) & 15;
    if (change & NEW_RETURN_COUNT) {
      const slot = channel.slot(RETURN_COUNT_SLOTS, count);
      count = Steps.coder(XY).symbol(slot, 16, point.returns >> 4);
    }
    if ((change & 3) != RETURN_JUMPS) {
      number += (change & 1) - ((change >> 1) & 1);
    } else if (change & NEW_TIME) {
      const slot = channel.slot(RETURN_NUMBER_SLOTS, number);
      number = Steps.coder(XY).symbol(slot, 16, point.returns & 15);
    } else {
      const jump = (point.returns - number - 2) & 15;
      number += 2 + Steps.coder(XY).symbol(channel.slot(RETURN_JUMP_SLOT), 13, jump);
    }
    const returns = (count << 4) | (number & 15);
    point.returns = <u8>returns;
    return returns;
  }

  /** Returns the bits in the errors of X and Y together, which foretell the error of Z. */
  @inline static position(
    channel: Channel,
    point: Point,
    last: Point,
    kind: ReturnKind,
    newTime: u32,
  ): u32 {
    const coder = Steps.coder(XY);
    const group = ((<u32>kind.medianGroup) << 1) | newTime;

    const xSteps = channel.median(group, 0);
    const dx = coder.integer(
      channel.slot(X_SLOTS),
      32,
      kind.single,
      xSteps.value,
      point.x - last.x,
    );
    const xBits = coder.errorBits;
    xSteps.add(dx);
    point.x = last.x + dx;

    const ySteps = channel.median(group, 1);
    const context = (min<u32>(xBits, 20) & ~1) | kind.single;
    const dy = coder.integer(channel.slot(Y_SLOTS), 32, context, ySteps.value, point.y - last.y);
    ySteps.add(dy);
    point.y = last.y + dy;
    return xBits + coder.errorBits;
  }

  @inline static height(channel: Channel, point: Point, kind: ReturnKind, errorBits: u32): void {
    const context = (min<u32>(errorBits >> 1, 18) & ~1) | kind.single;
    const recent = channel.height(kind.depth);
    const z = Steps.coder(Z).integer(
      channel.slot(Z_SLOTS),
      32,
      context,
      load<i32>(recent),
      point.z,
    );
    store<i32>(recent, z);
    point.z = z;
  }

  @inline static classification(
    channel: Channel,
    point: Point,
    last: Point,
    kind: ReturnKind,
  ): void {
    const before = <u32>last.classification;
    const slot = channel.slot(CLASS_SLOTS, ((before & 31) << 1) | u32(kind.ends == 3));
    const actual = point.classification;
    point.classification = <u8>Steps.coder(CLASS).likelySymbol(slot, 256, before, actual);
  }

  /** The flags are coded with the channel's two bits squeezed out. */
  @inline static flags(channel: Channel, point: Point, last: Point): u32 {
    const before = <u32>((last.flags & 15) | ((last.flags >> 6) << 4));
    const actual = <u32>((point.flags & 15) | ((point.flags >> 6) << 4));
    const slot = channel.slot(FLAG_SLOTS, before);
    const flags = Steps.coder(FLAGS).likelySymbol(slot, 64, before, actual);
    return (flags & 15) | ((flags >> 4) << 6);
  }
}

function codeAttributes(channel: Channel, point: Point, change: u32, present: i32): void {
  const last = channel.last;
  const newTime = (change / NEW_TIME) & 1;
  if (present & (1 << INTENSITY)) {
    const ends = <u32>ReturnKind.of(point.returns).ends;
    const context = ((ends & 1) << 1) | (ends >> 1);
    const recent = channel.intensity((context << 1) | newTime);
    const slots = channel.slot(INTENSITY_SLOTS);
    const coder = Steps.coder(INTENSITY);
    point.intensity = <u16>coder.integer(slots, 16, context, load<i32>(recent), point.intensity);
    store<i32>(recent, point.intensity);
  }
  if (present & (1 << ANGLE) && change & NEW_ANGLE) {
    const slots = channel.slot(ANGLE_SLOTS);
    const coder = Steps.coder(ANGLE);
    point.scanAngle = <i16>coder.rareInteger(slots, 16, newTime, last.scanAngle, point.scanAngle);
  } else {
    point.scanAngle = last.scanAngle;
  }
  if (present & (1 << USER_DATA)) {
    const slot = channel.slot(USER_DATA_SLOTS, last.userData >> 2);
    point.userData = <u8>Steps.coder(USER_DATA).symbol(slot, 256, point.userData);
  }
  if (present & (1 << SOURCE) && change & NEW_SOURCE) {
    const slots = channel.slot(SOURCE_SLOTS);
    point.source = <u16>Steps.coder(SOURCE).rareInteger(slots, 16, 0, last.source, point.source);
  } else {
    point.source = last.source;
  }
  if (present & (1 << TIME) && newTime) {
    point.time = channel.clock.code(Steps.coder(TIME), channel.slot(TIME_SLOTS), point.time);
  } else {
    point.time = last.time;
  }
}

function changeOf(current: Channel, point: Point): u32 {
  const switches = point.channel != current.number;
  const last = switches ? Channel.enter(point.channel, current.last).last : current.last;
  const returnStep = (point.returns - last.returns) & 15;
  return (
    select<u32>(returnStep, select<u32>(2, RETURN_JUMPS, returnStep == 15), returnStep < 2) |
    (u32(point.returns >> 4 != last.returns >> 4) * NEW_RETURN_COUNT) |
    (u32(point.scanAngle != last.scanAngle) * NEW_ANGLE) |
    (u32(point.time != last.time) * NEW_TIME) |
    (u32(point.source != last.source) * NEW_SOURCE) |
    (u32(switches) * NEW_CHANNEL)
  );
}

function switchChannel(from: Channel, point: Point): Channel {
  const given = (point.channel - from.number - 1) & 3;
  const skipped = Steps.coder(XY).symbol(from.slot(CHANNEL_SLOT), 3, given);
  return Channel.enter((from.number + skipped + 1) & 3, from.last);
}
