import { Group } from 'three';
import { messageOf } from '../../../errors.ts';
import type { NodeInfo, ReportInfo, TileInfo } from '../../api.ts';
import { whileWaiting } from '../state/server.ts';
import { cloudProblems } from '../state/surroundings.ts';
import { chooseNodes } from './choose-nodes.ts';
import type { Sight } from './choose-nodes.ts';
import type { Claims } from './claims.ts';
import { CloudTile } from './cloud-tile.ts';
import type { CloudNode } from './cloud-tile.ts';

const FETCHES_AT_ONCE = 3;
/** Nodes that have left the view are kept, up to this many points in all. */
const POINTS_KEPT = 8_000_000;

/** The run's tiles, streamed by level of detail. */
export class Cloud {
  readonly group = new Group();
  /** The nodes in the last frame. */
  drawn: CloudNode[] = [];
  readonly #onChange: () => void;
  #tiles = new Map<string, CloudTile>();
  /** The least recently drawn first. */
  readonly #loaded = new Map<NodeInfo, CloudNode>();
  readonly #fetching = new Set<NodeInfo>();
  readonly #faults = new Map<CloudTile, string>();
  readonly #failed = new WeakSet<NodeInfo>();
  #wanted: NodeInfo[] = [];

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Of the tile that has most in view, in metres. */
  get spacing(): number | undefined {
    return this.#wanted[0] && this.#tileOf(this.#wanted[0])?.spacing.value;
  }

  setTiles({ name: report, run }: ReportInfo, tiles: readonly TileInfo[]): void {
    const before = this.#tiles;
    this.#tiles = new Map();
    for (const { id } of tiles.filter(({ isReadable }) => isReadable)) {
      // A tile with a fault is opened afresh, in case that has passed.
      const key = `${run} ${id}`;
      const known = before.get(key);
      const tile =
        known && !this.#faults.has(known) ? known : new CloudTile({ report, run, tile: id });
      this.#tiles.set(key, tile);
      if (tile === known) before.delete(key);
      else void whileWaiting(() => this.#attempt(tile, () => tile.open()).then(this.#onChange));
    }
    for (const tile of before.values()) {
      for (const node of this.#loaded.keys()) if (tile.has(node)) this.#forget(node);
      tile.material.dispose();
    }
    this.#faults.clear();
    cloudProblems.value = [];
    this.#onChange();
  }

  /**
   * Shows what is loaded of the nodes that this view needs, up to `drawnAtMost` points, and fetches
   * the rest. Gives about how many pixels lie between points.
   */
  update(sight: Sight, budget: number, drawnAtMost: number): number {
    const roots = [...this.#tiles.values()].flatMap(({ root }) => root ?? []);
    const full = chooseNodes(roots, sight, budget);
    const { nodes, gap } = drawnAtMost < budget ? chooseNodes(roots, sight, drawnAtMost) : full;
    this.#wanted = full.nodes;
    this.drawn = nodes.flatMap((node) => this.#loaded.get(node) ?? []);
    this.group.clear();
    for (const { batch } of this.drawn) this.group.add(batch);
    this.#makeRoom();
    this.#fetchMore();
    return gap;
  }

  yieldTo(claims: Claims): void {
    for (const node of this.drawn) node.yieldTo(claims);
  }

  #fetchMore(): void {
    for (const node of this.#wanted) {
      if (this.#fetching.size >= FETCHES_AT_ONCE) return;
      if (this.#loaded.has(node) || this.#fetching.has(node) || this.#failed.has(node)) continue;
      const tile = this.#tileOf(node);
      if (!tile) continue;
      this.#fetching.add(node);
      void whileWaiting(async () => {
        const loaded = await this.#attempt(tile, () => tile.fetch(node));
        if (loaded) this.#loaded.set(node, loaded);
        else this.#failed.add(node);
        this.#fetching.delete(node);
        this.#fetchMore();
        this.#onChange();
      });
    }
  }

  async #attempt<Out>(tile: CloudTile, work: () => Promise<Out>): Promise<Out | undefined> {
    try {
      return await work();
    } catch (error) {
      this.#faults.set(tile, messageOf(error));
      cloudProblems.value = [...this.#faults.values()];
      return undefined;
    }
  }

  #makeRoom(): void {
    for (const node of this.#wanted) {
      const loaded = this.#loaded.get(node);
      if (loaded && this.#loaded.delete(node)) this.#loaded.set(node, loaded);
    }
    let total = [...this.#loaded.keys()].reduce((sum, { points }) => sum + points, 0);
    for (const node of this.#loaded.keys()) {
      if (total <= POINTS_KEPT || this.#wanted.includes(node)) return;
      this.#forget(node);
      total -= node.points;
    }
  }

  #forget(node: NodeInfo): void {
    this.#loaded.get(node)!.batch.geometry.dispose();
    this.#loaded.delete(node);
  }

  #tileOf(node: NodeInfo): CloudTile | undefined {
    return [...this.#tiles.values()].find((tile) => tile.has(node));
  }
}
