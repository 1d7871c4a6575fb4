import type { LasHeader, Triple } from '../las/header.ts';
import { OFFSET, viewOf } from '../las/point-format.ts';

/** What a header says about a file's points, counted from records of formats 6 to 8. */
export class Tally {
  count = 0;
  /** Indexed by return number. */
  readonly byReturn = new Float64Array(16);
  firstTime = Infinity;
  lastTime = -Infinity;
  private readonly least = new Int32Array(3).fill(2 ** 31 - 1);
  private readonly most = new Int32Array(3).fill(-(2 ** 31));

  add(records: Uint8Array, recordLength: number): this {
    const view = viewOf(records);
    const { byReturn, least, most } = this;
    let { firstTime, lastTime } = this;
    for (let at = 0; at < records.length; at += recordLength) {
      for (let axis = 0; axis < 3; axis++) {
        const value = view.getInt32(at + 4 * axis, true);
        if (value < least[axis]!) least[axis] = value;
        if (value > most[axis]!) most[axis] = value;
      }
      byReturn[records[at + OFFSET.returns]! & 15]!++;
      const time = view.getFloat64(at + OFFSET.gpsTime, true);
      if (time < firstTime) firstTime = time;
      if (time > lastTime) lastTime = time;
    }
    Object.assign(this, { firstTime, lastTime });
    this.count += records.length / recordLength;
    return this;
  }

  /** Whether a header's bounds hold the points, allowing a step for rounding. */
  liesWithin(header: LasHeader): boolean {
    const { min, max } = this.bounds(header);
    const holds = (step: number, axis: number) =>
      min[axis]! >= header.min[axis]! - step && max[axis]! <= header.max[axis]! + step;
    return this.count === 0 || header.scale.map(Math.abs).every(holds);
  }

  /** In the units of the CRS. With no points, both corners are the offset. */
  bounds({ scale, offset }: Pick<LasHeader, 'scale' | 'offset'>): { min: Triple; max: Triple } {
    const corner = (pick: (a: number, b: number) => number) =>
      scale.map((step, axis) =>
        this.count === 0
          ? offset[axis]
          : pick(this.least[axis]! * step, this.most[axis]! * step) + offset[axis]!,
      ) as Triple;
    return { min: corner(Math.min), max: corner(Math.max) };
  }
}
