import type { Chunk } from './hierarchy.ts';

/**
 * Learns what share of a tile's chunks their leading layers take, so as to fetch little more.
 * Chunks that spend as many bytes on a point have much the same share.
 */
export class LeadingShare {
  readonly #known: number;
  readonly #byGrade = new Map<number, { leading: number; whole: number }>();

  /** `known` is the mean at an earlier look at the tile, or 0. */
  constructor(known: number) {
    this.#known = known;
  }

  /** 0 while unknown. */
  get mean(): number {
    let [leading, whole] = [0, 0];
    for (const seen of this.#byGrade.values()) {
      leading += seen.leading;
      whole += seen.whole;
    }
    return whole > 0 ? leading / whole : this.#known;
  }

  /** How many of a chunk's bytes to fetch. About one guess in four falls short. */
  guess(chunk: Chunk): number {
    const wanted = gradeOf(chunk);
    let [share, nearest] = [this.#known, Infinity];
    for (const [grade, { leading, whole }] of this.#byGrade) {
      const gap = Math.abs(grade - wanted);
      if (gap < nearest) [share, nearest] = [leading / whole, gap];
    }
    return Math.min(chunk.length, Math.ceil(chunk.length * share) + SPARE_BYTES);
  }

  learn(chunk: Chunk, leading: number): void {
    const seen = this.#byGrade.get(gradeOf(chunk)) ?? { leading: 0, whole: 0 };
    seen.leading += leading;
    seen.whole += chunk.length;
    this.#byGrade.set(gradeOf(chunk), seen);
  }
}

const SPARE_BYTES = 128;

/** Bytes for each point, in steps of 4%. */
const gradeOf = ({ length, pointCount }: Chunk) => Math.round(16 * Math.log2(length / pointCount));
