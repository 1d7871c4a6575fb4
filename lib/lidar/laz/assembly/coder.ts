import { BIT_PRECISION, BitModel, PAST_LAST, SLOT, SYMBOL_PRECISION, SymbolModel } from './models';

/** Slots of an integer's models: one for each size of error, then one for each context. */
export const ERROR_SLOTS: usize = 32;

const LEAST_RANGE: u32 = 1 << 24;

/** Where a layer's bytes are, as the host lays them out. An empty layer is not coded. */
@unmanaged
export class Layer {
  start: usize;
  end: usize;
  /** Set by the decoder when the bytes are not what an encoder would have written. */
  corrupt: u32;

  @inline static at(table: usize, number: u32): Layer {
    return changetype<Layer>(table + number * offsetof<Layer>());
  }

  @inline get present(): bool {
    return this.end > this.start;
  }
}

/**
 * The range coder of one layer. A layer is one long big-endian number and WebAssembly has no byte
 * swap, so the bytes are held reversed and walked downwards: that makes refilling and carrying
 * plain 64-bit arithmetic, with no branch to mispredict.
 */
@unmanaged
export class Coder {
  /** Encoding: the eight bytes at `cursor`. */
  window: u64;
  /** Decoding: how far into the range the layer's number lies. Always below `range`. */
  offset: u32;
  range: u32;
  cursor: usize;
  /** Bits in the error of the last integer, which chooses the models of the next. */
  errorBits: u32;
  corrupt: bool;

  open(layer: Layer): void {
    this.range = u32.MAX_VALUE;
    this.cursor = layer.end - 4;
    this.corrupt = false;
    this.window = 0;
    if (ENCODING) return;
    reverse(layer.start, layer.end);
    const offset = load<u32>(this.cursor);
    this.offset = min(offset, u32.MAX_VALUE - 1);
    this.corrupt = offset == u32.MAX_VALUE;
  }

  /** A layer ends on a set point of its last range, so damage almost always shows here. */
  close(layer: Layer): void {
    const wide = this.range > 2 * LEAST_RANGE;
    const step = wide ? LEAST_RANGE : LEAST_RANGE >> 1;
    const precision = wide ? LEAST_RANGE : LEAST_RANGE >> 8;
    if (ENCODING) {
      this.narrow(step, u32.MAX_VALUE);
      store<u64>(this.cursor, this.window & ~(<u64>precision - 1));
      layer.start = this.cursor;
      reverse(layer.start, layer.end);
    } else {
      const onTheMark = this.cursor == layer.start && step - this.offset < precision;
      layer.corrupt = u32(this.corrupt || !onTheMark);
    }
  }

  @inline symbol(slot: usize, symbols: u32, actual: u32): u32 {
    return this.symbolOf(Coder.model(slot, symbols), SymbolModel.indexShift(symbols), actual);
  }

  /**
   * For a symbol that is nearly always `likely`, and else small. Testing for that spares the
   * division, and searching from 0 spares the upkeep of an index.
   */
  @inline likelySymbol(slot: usize, symbols: u32, likely: u32, actual: u32): u32 {
    const model = Coder.model(slot, symbols, false);
    const unit = this.range >> SYMBOL_PRECISION;
    let symbol = ENCODING ? actual : likely;
    if (
      !ENCODING &&
      this.offset - model.start(likely) * unit >= this.widthOf(model, likely, unit)
    ) {
      symbol = model.findFrom(0, this.offset / unit);
    }
    return this.take(model, symbol, unit);
  }

  /**
   * An integer of 16 or 32 bits, as its error from a prediction: first how many bits the error
   * has, then its top eight by a model, then the rest as they are. Callers cut the result to size.
   */
  @inline integer(slots: usize, bits: u32, context: u32, predicted: i32, actual: i32): i32 {
    // Errors of k bits are -(2^k - 1) to -2^(k-1), and 2^(k-1) + 1 to 2^k.
    const error = bits == 16 ? <i32>(<i16>(actual - predicted)) : actual - predicted;
    const magnitude = <u32>select(error - 1, -error, error > 0);
    const size = this.symbol(slots + (ERROR_SLOTS + context) * SLOT, bits + 1, 32 - clz(magnitude));
    this.errorBits = size;
    if (size - 1 >= 31)
      return predicted + (size == 0 ? <i32>this.bit(slots, error) : i32.MIN_VALUE);

    const span = (1 << size) - 1;
    const given = <u32>select(error - 1, error + span, error > 0);
    const modelled = min<u32>(size, 8);
    const plain = size - modelled;
    let code = this.symbolOf(Coder.model(slots + size * SLOT, 1 << modelled), 0, given >> plain);
    if (plain > 0) {
      const rest = given & ((1 << plain) - 1);
      code = (code << plain) | (plain > 19 ? this.manyBits(plain, rest) : this.bits(plain, rest));
    }
    return predicted + <i32>code + select(1, -span, code >> (size - 1));
  }

  /** `integer` as a call, for the layers in which speed matters less than size. */
  rareInteger(slots: usize, bits: u32, context: u32, predicted: i32, actual: i32): i32 {
    if (bits == 16) return this.integer(slots, 16, context, predicted, actual);
    return this.integer(slots, 32, context, predicted, actual);
  }

  /** From 17 to 32 bits with no model. */
  manyBits(count: u32, actual: u32): u32 {
    const low = this.bits(16, actual & 0xffff);
    return low | (this.bits(count - 16, actual >> 16) << 16);
  }

  @inline private static model(slot: usize, symbols: u32, indexed: bool = true): SymbolModel {
    const address = load<usize>(slot);
    return address ? changetype<SymbolModel>(address) : SymbolModel.create(slot, symbols, indexed);
  }

  @inline private symbolOf(model: SymbolModel, indexShift: u32, actual: u32): u32 {
    const unit = this.range >> SYMBOL_PRECISION;
    const symbol = ENCODING ? actual : model.find(this.offset / unit, indexShift);
    return this.take(model, symbol, unit);
  }

  @inline private take(model: SymbolModel, symbol: u32, unit: u32): u32 {
    this.narrow(model.start(symbol) * unit, this.widthOf(model, symbol, unit));
    model.count(symbol);
    return symbol;
  }

  /** The last symbol also takes what the division into units left over. */
  @inline private widthOf(model: SymbolModel, symbol: u32, unit: u32): u32 {
    const end = model.end(symbol);
    return select(this.range, end * unit, end == PAST_LAST) - model.start(symbol) * unit;
  }

  private bit(slot: usize, actual: u32): u32 {
    const address = load<usize>(slot);
    const model = address ? changetype<BitModel>(address) : BitModel.create(slot);
    const split = model.chanceOfZero * (this.range >> BIT_PRECISION);
    const bit = ENCODING ? actual : u32(this.offset >= split);
    this.narrow(select(split, 0, bit), select(this.range - split, split, bit));
    model.count(bit);
    return bit;
  }

  @inline private bits(count: u32, actual: u32): u32 {
    const unit = this.range >> count;
    const value = ENCODING ? actual : this.offset / unit;
    this.narrow(value * unit, unit);
    return value;
  }

  /** Keeps a part of the range, and widens it again by whole bytes. */
  @inline private narrow(from: u32, width: u32): void {
    const shift = clz(width) & 24;
    const cursor = this.cursor;
    if (ENCODING) {
      const sum = this.window + from;
      if (sum < <u64>from) carry(cursor + 8);
      store<u64>(cursor, sum);
      this.window = sum << shift;
    } else {
      const incoming = <u32>(((<u64>load<u32>(cursor - 4)) << shift) >> 32);
      this.offset = ((this.offset - from) << shift) | incoming;
    }
    this.range = width << shift;
    this.cursor = cursor - (shift >> 3);
  }
}

function carry(address: usize): void {
  while (load<u8>(address) == 0xff) store<u8>(address++, 0);
  store<u8>(address, load<u8>(address) + 1);
}

function reverse(start: usize, end: usize): void {
  const backwards = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  for (; start + 32 <= end; start += 16, end -= 16) {
    const head = v128.load(start);
    v128.store(start, i8x16.swizzle(v128.load(end - 16), backwards));
    v128.store(end - 16, i8x16.swizzle(head, backwards));
  }
  for (; start + 2 <= end; start++, end--) {
    const head = load<u8>(start);
    store<u8>(start, load<u8>(end - 1));
    store<u8>(end - 1, head);
  }
}
