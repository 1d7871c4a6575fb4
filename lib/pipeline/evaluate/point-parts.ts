import type { Crs } from '../../geometry/crs/crs.ts';
import { writePointsFlatGeobuf } from '../../output/flatgeobuf/points.ts';
import { encodePointPart } from '../../output/point-parts.ts';
import type { PointGroup } from '../../output/point-parts.ts';
import type { SelectionValue } from '../../spatial/points/selection-value.ts';
import type { Blobs } from '../../storage/blobs.ts';
import { blobKeys } from '../keys.ts';
import type { Result, SelectionSummary } from '../results.ts';

const POINTS_IN_A_PART = 1_000_000;

interface OpenPart {
  number: number;
  groups: PointGroup[];
}

/** Writes the points of one result's selections, a bounded number at a time. */
export class PointParts {
  readonly list: Result['points'] = [];
  readonly #open = new Map<number, OpenPart>();
  readonly #blobs: Blobs;
  readonly #result: string;
  readonly #layer: { name: string; crs: Crs } | undefined;

  /** With a `layer`, each part is written as FlatGeobuf too. */
  constructor(blobs: Blobs, result: string, layer?: { name: string; crs: Crs }) {
    this.#blobs = blobs;
    this.#result = result;
    this.#layer = layer;
  }

  async add(column: number, id: string, value: SelectionValue): Promise<SelectionSummary> {
    const { label, selection } = value;
    const [count, bounds] = [await selection.count(), await selection.bounds()];
    const parts = new Set<number>();
    for await (const { x, y, z, classification } of selection.batches({})) {
      const part = this.#open.get(column) ?? {
        number: this.list.push({ column, count: 0 }) - 1,
        groups: [],
      };
      this.#open.set(column, part);
      part.groups.push({ id, label, x, y, z, classification });
      parts.add(part.number);
      if ((this.list[part.number]!.count += x.length) >= POINTS_IN_A_PART)
        await this.#write(column);
    }
    return { label, count, bounds, parts: [...parts] };
  }

  async finish(): Promise<void> {
    await Promise.all([...this.#open.keys()].map((column) => this.#write(column)));
  }

  async #write(column: number): Promise<void> {
    const { number, groups } = this.#open.get(column)!;
    this.#open.delete(column);
    await this.#blobs.put(blobKeys.points(this.#result, number), encodePointPart(groups));
    if (!this.#layer) return;
    const file = writePointsFlatGeobuf(this.#layer, groups);
    await this.#blobs.put(blobKeys.pointsFile(this.#result, number), file);
  }
}
