/** Learns what share of a tile's chunks their leading layers take, so as to fetch little more. */
export class LeadingShare {
  #leading: number;
  #whole: number;

  /** `known` is from an earlier look at the tile, or 0. */
  constructor(known: number) {
    this.#whole = known > 0 ? KNOWN_WEIGHT : 0;
    this.#leading = known * this.#whole;
  }

  /** 0 while unknown. */
  get mean(): number {
    return this.#whole > 0 ? this.#leading / this.#whole : 0;
  }

  /** How much to fetch of a chunk of this length. About one guess in ten falls short. */
  guess(length: number): number {
    return Math.min(length, Math.ceil(length * (this.mean || 1) * MARGIN) + SPARE_BYTES);
  }

  learn(leading: number, length: number): void {
    this.#leading += leading;
    this.#whole += length;
  }
}

/** The earlier look counts as this many bytes. */
const KNOWN_WEIGHT = 50_000;
const MARGIN = 1.025;
const SPARE_BYTES = 256;
