// What a point's place among its pulse's returns selects, tabled by the record's returns byte.

/** Which of six pairs of medians predicts X and Y: a row for each number of returns. */
// prettier-ignore
const MEDIAN_GROUPS = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 3, 4, 4, 5, 5, 5, 5, 5, 5, 5,
  1, 0, 1, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3,
  2, 1, 2, 4, 4, 4, 4, 4, 4, 4, 4, 3, 3, 3, 3, 3,
  3, 3, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4,
  4, 3, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4,
  5, 3, 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4,
  3, 3, 4, 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4, 4,
  4, 3, 4, 4, 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4, 4,
  4, 3, 4, 4, 4, 4, 4, 4, 5, 4, 4, 4, 4, 4, 4, 4,
  5, 3, 4, 4, 4, 4, 4, 4, 4, 5, 4, 4, 4, 4, 4, 4,
  5, 3, 4, 4, 4, 4, 4, 4, 4, 4, 5, 4, 4, 4, 4, 4,
  5, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 4, 4, 4,
  5, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 4, 4,
  5, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 4,
  5, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5,
  5, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5,
]);

const KINDS = memory.data(256 * 4);

@unmanaged
export class ReturnKind {
  medianGroup: u8;
  /** Returns that follow this one, up to seven. Z is predicted by the last point of equal depth. */
  depth: u8;
  /** 1 for a first return, plus 2 for a last one. */
  ends: u8;
  /** 1 when the pulse had one return. */
  single: u8;

  @inline static of(returns: u32): ReturnKind {
    return changetype<ReturnKind>(KINDS + (returns << 2));
  }
}

for (let returns = 0; returns < 256; returns++) {
  const number = returns & 15;
  const count = returns >> 4;
  const kind = ReturnKind.of(returns);
  kind.medianGroup = load<u8>(MEDIAN_GROUPS + returns);
  kind.depth = <u8>min(7, abs(count - number));
  kind.ends = u8(number == 1) | (u8(number >= count) << 1);
  kind.single = u8(count == 1);
}
