import type { Vec2 } from '../../geometry/space.ts';
import { planDistance } from '../../geometry/vectors.ts';
import { compareIds } from '../../id-order.ts';

export interface PlacedPole extends Vec2 {
  readonly id: string;
}

/** Coordinates are kept to the millimetre, so even a reach of 0 allows for this. */
export const ROUNDING = 0.0015;

/** Finds the pole to snap to. Unlike a packed tree, it takes new poles between searches. */
export class PoleGrid {
  readonly #reach: number;
  readonly #size: number;
  readonly #cells = new Map<string, PlacedPole[]>();

  constructor(reach: number) {
    this.#reach = reach + ROUNDING;
    this.#size = Math.max(8 * reach, 1);
  }

  add(pole: PlacedPole): void {
    const key = `${Math.floor(pole.x / this.#size)} ${Math.floor(pole.y / this.#size)}`;
    const cell = this.#cells.get(key);
    if (cell) cell.push(pole);
    else this.#cells.set(key, [pole]);
  }

  /** The nearest pole within reach. Of equally near ones, the first in the order of ids. */
  nearest(point: Vec2): PlacedPole | undefined {
    const cellsAround = (centre: number) =>
      new Set(
        [centre - this.#reach, centre + this.#reach].map((at) => Math.floor(at / this.#size)),
      );
    let [best, least]: [PlacedPole | undefined, number] = [undefined, this.#reach];
    for (const column of cellsAround(point.x)) {
      for (const row of cellsAround(point.y)) {
        for (const pole of this.#cells.get(`${column} ${row}`) ?? []) {
          const distance = planDistance(pole, point);
          const winsTie = distance === least && (!best || compareIds(pole.id, best.id) < 0);
          if (distance < least || winsTie) [best, least] = [pole, distance];
        }
      }
    }
    return best;
  }
}
