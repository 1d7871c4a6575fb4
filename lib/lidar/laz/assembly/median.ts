/**
 * The running median that predicts steps in X and Y. It holds five sorted values, and makes room
 * for a new one by dropping the highest or the lowest. All zeros is its starting state.
 */
@unmanaged
export class Median {
  /** Values 0 to 3, and 1 to 4: what is left after either drop. */
  lowFour: v128;
  highFour: v128;
  dropsLowest: u32;

  static readonly SIZE: usize = 48;

  @inline get value(): i32 {
    return load<i32>(changetype<usize>(this), 8);
  }

  /** Inserts by minimum and maximum, since comparisons of noise cannot be predicted. */
  @inline add(value: i32): void {
    const dropsLowest = this.dropsLowest;
    const kept = v128.load(changetype<usize>(this) + (dropsLowest << 4));
    const median = this.value;
    this.dropsLowest = u32(value > median) | (u32(value == median) & (dropsLowest ^ 1));

    const added = i32x4.splat(value);
    const below = i32x4.min_s(kept, added);
    const above = i32x4.max_s(kept, added);
    this.lowFour = i32x4.max_s(below, i32x4.shuffle(below, kept, 0, 4, 5, 6));
    this.highFour = i32x4.min_s(above, i32x4.shuffle(kept, above, 1, 2, 3, 7));
  }
}
