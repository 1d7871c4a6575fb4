import { mapConcurrently } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import type { Box2, Region } from '../../geometry/space.ts';
import { chooseSurveys, type Datasets, type Survey } from '../datasets.ts';
import { codesOf, type PointType } from '../point-types.ts';
import type { Census } from '../tiles/class-census.ts';
import type { OctreeNode } from '../tiles/octree.ts';
import type { TileReader } from '../tiles/tile-reader.ts';
import type { TileRef } from '../tiles/tile-ref.ts';
import { CoverageMap } from './coverage-map.ts';
import { describeMissingType, doubtfulCodes } from './missing-types.ts';
import { isPartlyClassified, unclassifiedVegetation } from './missing-types.ts';
import { neededTiles, type Reach, searchBoxOf } from './needed-tiles.ts';
import { columnsAt } from './point-columns.ts';
import { filtered, type PointSet, pointsIn } from './point-set.ts';
import { Selection } from './selection.ts';
import { stillShowing } from './superseded.ts';
import { Terrain } from './terrain.ts';

export interface PointCloudSource {
  datasets: Datasets;
  census: Census;
  reader: TileReader;
  /**
   * The tiles whose boxes meet this one, and every bad tile that has no box. No point is read
   * without asking here first, whatever is cached, so the caller learns all that a cell needed.
   */
  tilesIn(box: Box2): Promise<TileRef[]>;
  tileBoxes(): Promise<Box2[]>;
  warn(message: string): void;
}

export interface SelectOptions {
  /** All points when left out or empty. */
  types?: readonly PointType[] | undefined;
  /** Every dataset when left out, each wherever no other of them supersedes it. */
  datasets?: readonly string[] | undefined;
}

/** A project's LiDAR as one cell sees it. */
export class PointCloud {
  readonly reader: TileReader;
  readonly terrain = new Terrain((region) => this.select(region, { types: ['ground'] }));
  readonly #source: PointCloudSource;
  readonly #warned = new Set<string>();
  readonly #coverageMaps = new Map<string, CoverageMap>();
  #everySurvey: Survey[] | undefined;

  constructor(source: PointCloudSource) {
    this.#source = source;
    this.reader = source.reader;
  }

  tileBoxes(): Promise<Box2[]> {
    return this.#source.tileBoxes();
  }

  surveys(datasets?: readonly string[]): Survey[] {
    if (datasets) return chooseSurveys(this.#source.datasets, datasets);
    return (this.#everySurvey ??= chooseSurveys(this.#source.datasets));
  }

  async select(region: Region, { types = [], datasets }: SelectOptions = {}): Promise<Selection> {
    const surveys = this.surveys(datasets);
    const nodes = await this.nodesIn(
      region,
      surveys.map(({ name }) => name),
    );
    const pick = (among: OctreeNode[], codesFor: (survey: Survey) => number[] | undefined) =>
      new Selection(this.#visiblePoints(region, among, surveys, codesFor), this.reader, surveys);
    this.#warnOfMissing(surveys, types);
    if (types.includes('veg')) await this.#refuseUnclassified(surveys, nodes, pick);
    return pick(nodes, ({ settings }) =>
      types.length > 0 ? types.flatMap((type) => codesOf(type, settings.classes)) : undefined,
    );
  }

  /** The nodes of these datasets that could hold points of the region. */
  async nodesIn(reach: Reach, datasets: readonly string[]): Promise<OctreeNode[]> {
    const { minX, minY, maxX, maxY } = reach.bounds;
    if (!Number.isFinite(minX + minY + maxX + maxY)) {
      throw new WayleaveError('The place to search has a coordinate that is not a finite number.');
    }
    const near = await this.#source.tilesIn(searchBoxOf(reach));
    const tiles = neededTiles(
      near.filter(({ dataset }) => datasets.includes(dataset)),
      reach,
    );
    const octrees = await mapConcurrently(tiles, TILES_AT_ONCE, (tile) => this.reader.open(tile));
    return octrees.flatMap((octree) => octree.pick((box) => reach.meets(box)));
  }

  /** `codesFor` gives undefined for all of a survey's classes. */
  #visiblePoints(
    region: Region,
    nodes: OctreeNode[],
    surveys: Survey[],
    codesFor: (survey: Survey) => number[] | undefined,
  ): PointSet {
    const wanted = new Map(surveys.map((survey) => [survey.name, codesFor(survey) ?? EVERY_CODE]));
    const wants = (dataset: string, code?: number) => {
      const codes = wanted.get(dataset) ?? [];
      return codes === EVERY_CODE || (code === undefined ? codes.length > 0 : codes.includes(code));
    };
    const set = pointsIn(
      region,
      nodes.filter(({ dataset }) => wants(dataset)),
      wants,
    );
    if (surveys.every(({ hiddenBy }) => hiddenBy.length === 0)) return set;
    const newerThan = (dataset: string) => surveys.find(({ name }) => name === dataset)!.hiddenBy;
    return filtered(set, async ({ node, points, extent }, indices) => {
      const newer = newerThan(node.dataset);
      if (newer.length === 0) return new Uint8Array(indices.length).fill(1);
      const places = columnsAt(points.stored, indices, extent.code);
      return stillShowing(places, this.#coverageOf([node.dataset]), this.#coverageOf(newer));
    });
  }

  #coverageOf(datasets: readonly string[]): CoverageMap {
    const [key, maps] = [JSON.stringify(datasets), this.#coverageMaps];
    return maps.get(key) ?? maps.set(key, new CoverageMap(this, datasets)).get(key)!;
  }

  #warnOfMissing(surveys: Survey[], types: readonly PointType[]): void {
    for (const survey of surveys) {
      const seen = this.#seenIn(survey);
      for (const type of types) {
        const warning = seen && describeMissingType(survey, seen, type);
        if (warning) this.#warnOnce(warning);
      }
    }
  }

  #warnOnce(warning: string): void {
    if (this.#warned.has(warning)) return;
    this.#warned.add(warning);
    this.#source.warn(warning);
  }

  /** Beside classified tiles, an unclassified one spoils only the regions that reach its points. */
  async #refuseUnclassified(
    surveys: Survey[],
    nodes: OctreeNode[],
    pick: (among: OctreeNode[], codesFor: () => number[]) => Selection,
  ): Promise<void> {
    const seen = surveys.filter((survey) => this.#seenIn(survey));
    const isDoubtful = (survey: Survey) => doubtfulCodes(survey, this.#seenIn(survey)!).length > 0;
    if (seen[0] && seen.every(isDoubtful)) {
      throw unclassifiedVegetation(seen[0], this.#seenIn(seen[0])!);
    }
    for (const tile of new Set(nodes.map(({ octree }) => octree.tile))) {
      const survey = surveys.find(({ name }) => name === tile.dataset)!;
      const codes = doubtfulCodes(survey, tile);
      if (codes.length === 0) continue;
      const own = nodes.filter(({ octree }) => octree.tile === tile);
      if (!(await pick(own, () => codes).highest())) continue;
      const doubt = unclassifiedVegetation(survey, tile, tile.name);
      // A tile of open fields looks like this too, and rows must not depend on how tiles are cut.
      if (!isDoubtful(survey) && isPartlyClassified(survey, tile)) this.#warnOnce(doubt.message);
      else throw doubt;
    }
  }

  #seenIn({ name }: Survey) {
    const { census } = this.#source;
    return Object.hasOwn(census, name) ? census[name] : undefined;
  }
}

const TILES_AT_ONCE = 16;
const EVERY_CODE: number[] = [];
