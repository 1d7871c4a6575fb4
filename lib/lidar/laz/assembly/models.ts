// Adaptive probability models. A chunk may use thousands but mostly needs a few dozen, so each is
// made at first use, in an arena, and found through a "slot": four bytes that hold its address.

/** A model's probabilities add up to 2 to this power. */
export const SYMBOL_PRECISION: u32 = 15;
export const BIT_PRECISION: u32 = 13;
/** Stands where the symbol after the last would start. */
export const PAST_LAST: u32 = 0xffff;
export const SLOT: usize = 4;

// Every model of four scanner channels together takes under 3.5 MB.
const ARENA = memory.data(4 << 20, 16);
let free: usize = 0;

const START = 24;
const COUNT = START + 2;

/** Forgets every model. Whoever holds slots must clear them. */
export function resetModels(): void {
  free = ARENA;
}

/** Followed in memory by a 16-bit start and count for each symbol, then by the index. */
@unmanaged
export class SymbolModel {
  untilUpdate: u32;
  period: u32;
  total: u32;
  symbols: u32;
  /** For each equal slice of the probabilities, a byte: the symbol to search from. May be 0. */
  index: usize;
  sliceBits: u32;

  static create(slot: usize, symbols: u32, indexed: bool): SymbolModel {
    const model = changetype<SymbolModel>(free);
    store<usize>(slot, free);
    model.symbols = symbols;
    model.sliceBits = min<u32>(7, max<u32>(5, clz(symbols - 1) - 20));
    const last = model.entry(symbols);
    for (let entry = model.entry(0); entry < last; entry += 16) {
      v128.store(entry, i32x4.splat(1 << 16), START);
    }
    v128.store(last, i32x4.splat(0), START);
    free = last + START + 16;
    model.index = indexed && !ENCODING ? free : 0;
    // The index is filled 16 bytes at a time, and rounding can point just past its end.
    if (model.index) free += ((1 << SYMBOL_PRECISION) >> model.sliceBits) + 32;
    model.total = symbols;
    model.distribute();
    model.untilUpdate = model.period = (symbols + 6) >> 1;
    return model;
  }

  /** Index bytes of a model with more than 256 symbols count in fours. */
  @inline static indexShift(symbols: u32): u32 {
    return symbols > 256 ? 2 : 0;
  }

  @inline start(symbol: u32): u32 {
    return load<u16>(this.entry(symbol), START);
  }

  @inline end(symbol: u32): u32 {
    return load<u16>(this.entry(symbol), START + 4);
  }

  /** The symbol whose share of the probabilities holds `target`. The index is mostly right. */
  @inline find(target: u32, indexShift: u32): u32 {
    const symbol = (<u32>load<u8>(this.index + (target >> this.sliceBits))) << indexShift;
    return this.findFrom(symbol, target);
  }

  @inline findFrom(symbol: u32, target: u32): u32 {
    return this.end(symbol) > target ? symbol : this.findAfter(symbol, target);
  }

  @inline count(symbol: u32): void {
    const entry = this.entry(symbol);
    store<u16>(entry, load<u16>(entry, COUNT) + 1, COUNT);
    if (--this.untilUpdate == 0) this.update();
  }

  /** To be used with START or COUNT, which as fixed offsets cost nothing. */
  @inline private entry(symbol: u32): usize {
    return changetype<usize>(this) + (symbol << 2);
  }

  private findAfter(symbol: u32, target: u32): u32 {
    do symbol++;
    while (this.end(symbol) <= target);
    return symbol;
  }

  private update(): void {
    this.total += this.period;
    if (this.total > 1 << SYMBOL_PRECISION) this.halveCounts();
    this.distribute();
    this.untilUpdate = this.period = min((5 * this.period) >> 2, (this.symbols + 6) << 3);
  }

  private halveCounts(): void {
    let total: u32 = 0;
    for (let entry = this.entry(0), end = this.entry(this.symbols); entry < end; entry += 4) {
      const count = (<u32>load<u16>(entry, COUNT) + 1) >> 1;
      store<u16>(entry, count, COUNT);
      total += count;
    }
    this.total = total;
  }

  /** Sums the counts four at a time. The entries past the last have a count of 0. */
  private distribute(): void {
    const scale = i32x4.splat(<u32>0x80000000 / this.total);
    const none = i32x4.splat(0);
    const last = this.entry(this.symbols);
    let before = none;
    for (let entry = this.entry(0); entry < last; entry += 16) {
      const counts = i32x4.shr_u(v128.load(entry, START), 16);
      let sums = i32x4.add(counts, i32x4.shuffle(none, counts, 3, 4, 5, 6));
      sums = i32x4.add(i32x4.add(sums, i32x4.shuffle(none, sums, 2, 3, 4, 5)), before);
      const starts = i32x4.shr_u(i32x4.mul(i32x4.sub(sums, counts), scale), 16);
      v128.store(entry, v128.or(starts, i32x4.shl(counts, 16)), START);
      before = i32x4.shuffle(sums, sums, 3, 3, 3, 3);
    }
    store<u16>(last, PAST_LAST, START);
    if (this.index) this.fillIndex();
  }

  /** What is written too far is put right by the symbols that follow. */
  private fillIndex(): void {
    const index = this.index;
    const sliceBits = this.sliceBits;
    const roundUp = ((<u32>1) << sliceBits) - 1;
    const indexShift = SymbolModel.indexShift(this.symbols);
    const last = this.symbols - 1;
    let slice = index;
    for (let symbol: u32 = 0; symbol < last; symbol++) {
      const end = index + ((this.end(symbol) + roundUp) >> sliceBits);
      const filler = i8x16.splat(<i8>(symbol >> indexShift));
      do v128.store(slice, filler);
      while ((slice += 16) < end);
      slice = end;
    }
    const filler = i8x16.splat(<i8>(last >> indexShift));
    const end = index + ((1 << SYMBOL_PRECISION) >> sliceBits) + 16;
    for (; slice < end; slice += 16) v128.store(slice, filler);
  }
}

@unmanaged
export class BitModel {
  untilUpdate: u32;
  period: u32;
  total: u32;
  zeros: u32;
  chanceOfZero: u32;

  static create(slot: usize): BitModel {
    const model = changetype<BitModel>(free);
    store<usize>(slot, free);
    free += offsetof<BitModel>();
    model.untilUpdate = model.period = 4;
    model.total = 2;
    model.zeros = 1;
    model.chanceOfZero = 1 << (BIT_PRECISION - 1);
    return model;
  }

  @inline count(bit: u32): void {
    this.zeros += bit ^ 1;
    if (--this.untilUpdate == 0) this.update();
  }

  private update(): void {
    this.total += this.period;
    if (this.total > 1 << BIT_PRECISION) {
      this.total = (this.total + 1) >> 1;
      this.zeros = (this.zeros + 1) >> 1;
      if (this.zeros == this.total) this.total++;
    }
    this.chanceOfZero = (this.zeros * (<u32>0x80000000 / this.total)) >> (31 - BIT_PRECISION);
    this.untilUpdate = this.period = min<u32>((5 * this.period) >> 2, 64);
  }
}
