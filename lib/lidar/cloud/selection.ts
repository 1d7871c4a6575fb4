import { WayleaveError } from '../../errors.ts';
import { boxAround, unionOfBoxes } from '../../geometry/boxes.ts';
import type { Box3, Region, Target, Vec3 } from '../../geometry/space.ts';
import type { Survey } from '../datasets.ts';
import type { TileReader } from '../tiles/tile-reader.ts';
import {
  bestOf,
  bestPoint,
  HIGHEST,
  LOWEST,
  type RankedPoint,
  type Ranking,
} from './best-point.ts';
import { regionOfBox } from './box-region.ts';
import { Members } from './members.ts';
import { columnsAt, inOrder, type PointColumns } from './point-columns.ts';
import {
  differenceOf,
  filtered,
  intersectionOf,
  type PointSet,
  pointsIn,
  unionOf,
} from './point-set.ts';

export interface ColumnOptions {
  gpsTime?: boolean;
}

/** Points that are read only as far as a question about them needs. Ties break by x, y, z. */
export class Selection {
  readonly set: PointSet;
  readonly reader: TileReader;
  /** The surveys that its points can come from. */
  readonly surveys: readonly Survey[];
  readonly #members: Members;
  #count: number | undefined;
  #bounds: Box3 | null | undefined;

  constructor(set: PointSet, reader: TileReader, surveys: readonly Survey[], knownCount?: number) {
    this.set = set;
    this.reader = reader;
    this.surveys = surveys;
    this.#members = new Members(set, reader);
    this.#count = knownCount;
  }

  async count(): Promise<number> {
    if (this.#count !== undefined) return this.#count;
    let count = 0;
    await this.#members.visit(({ indices }) => void (count += indices.length));
    return (this.#count = count);
  }

  async bounds(): Promise<Box3 | null> {
    if (this.#bounds !== undefined) return this.#bounds;
    let bounds = boxAround([]);
    await this.#members.visit(({ group, indices }) => {
      bounds = unionOfBoxes([bounds, group.points.stored.boxAround(indices)]);
    });
    return (this.#bounds = bounds.minX <= bounds.maxX ? bounds : null);
  }

  nearest(target: Target): Promise<RankedPoint | null> {
    return bestPoint(this.set, this.reader, target);
  }

  highest(): Promise<Vec3 | null> {
    return this.#extreme(HIGHEST);
  }

  lowest(): Promise<Vec3 | null> {
    return this.#extreme(LOWEST);
  }

  /** Every point at once, ordered by x, y, z and class. */
  async points(options: ColumnOptions = {}): Promise<PointColumns> {
    const points = await this.#gather(options, MAX_POINTS_AT_ONCE);
    if (points) return points;
    throw new WayleaveError(
      `This needs all of a selection's points at once, and it has more than ` +
        `${MAX_POINTS_AT_ONCE.toLocaleString('en')}. Select a smaller volume, or fewer point types.`,
    );
  }

  /** The same points in the same order, in slices along x that each fit in memory. */
  async *batches(options: ColumnOptions & { size?: number } = {}): AsyncGenerator<PointColumns> {
    const { size = BATCH_POINTS } = options;
    const points = await this.#gather(options, size);
    if (points) {
      if (points.length > 0) yield points;
      return;
    }
    const bounds = (await this.bounds())!;
    // Coordinates are whole microns, so a cut half way between two takes no point twice.
    const first = Math.round(bounds.minX * 1e6);
    const microns = Math.round(bounds.maxX * 1e6) - first + 1;
    if (microns === 1) {
      yield await this.points(options);
      return;
    }
    const width = Math.ceil(microns / Math.ceil((2 * (await this.count())) / size));
    for (let cut = first - 0.5; cut < first + microns - 1; cut += width) {
      const slice = regionOfBox({ ...bounds, minX: cut / 1e6, maxX: (cut + width) / 1e6 });
      yield* this.within(slice).batches(options);
    }
  }

  union(...others: readonly Selection[]): Selection {
    const all = [this, ...others];
    // Of two views of one survey, the less hidden says what was searched.
    const surveys = all
      .flatMap(({ surveys }) => surveys)
      .sort((a, b) => a.hiddenBy.length - b.hiddenBy.length);
    const distinct = surveys.filter(
      ({ name }, at) => surveys.findIndex((other) => other.name === name) === at,
    );
    return new Selection(unionOf(all.map(({ set }) => set)), this.reader, distinct);
  }

  intersect(other: Selection): Selection {
    return this.narrowedTo(intersectionOf(this.set, other.set));
  }

  exclude(other: Selection): Selection {
    return this.narrowedTo(differenceOf(this.set, other.set));
  }

  within(region: Region): Selection {
    return this.narrowedTo(intersectionOf(this.set, pointsIn(region, [])));
  }

  /** `keep` is shown the points in batches of no fixed order, and gives 1 for each that stays. */
  filter(keep: (points: PointColumns) => Uint8Array | Promise<Uint8Array>): Selection {
    return this.narrowedTo(
      filtered(this.set, ({ points, extent }, indices) =>
        keep(columnsAt(points.stored, indices, extent.code)),
      ),
    );
  }

  narrowedTo(set: PointSet, knownCount?: number): Selection {
    return new Selection(set, this.reader, this.surveys, knownCount);
  }

  async #extreme(ranking: Ranking): Promise<Vec3 | null> {
    const { known } = this.#members;
    const best = known ? bestOf(known, ranking) : await bestPoint(this.set, this.reader, ranking);
    return best?.point ?? null;
  }

  /** Undefined when there are more than `limit`. */
  async #gather(
    { gpsTime = false }: ColumnOptions,
    limit: number,
  ): Promise<PointColumns | undefined> {
    if ((this.#count ?? 0) > limit) return undefined;
    if (this.#count === 0) return inOrder([], gpsTime);
    const parts: PointColumns[] = [];
    let count = 0;
    await this.#members.visit(async ({ group, indices }) => {
      if ((count += indices.length) > limit) return;
      const times = gpsTime ? await this.reader.gpsTimes(group.node) : undefined;
      parts.push(columnsAt(group.points.stored, indices, group.extent.code, times));
    });
    this.#count = count;
    return count > limit ? undefined : inOrder(parts, gpsTime);
  }
}

const MAX_POINTS_AT_ONCE = 5_000_000;
const BATCH_POINTS = 1_000_000;
