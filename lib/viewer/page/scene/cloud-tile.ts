import type { NodeInfo } from '../../api.ts';
import { unpackPoints } from '../../point-packet.ts';
import type { PointPacket } from '../../point-packet.ts';
import { call, callJson, pathOf } from '../state/server.ts';
import type { Claims } from './claims.ts';
import { LEFT_OUT, pointBatch, pointMaterial } from './point-material.ts';
import type { PointBatch } from './point-material.ts';

type TileQuery = { report: string; run: number; tile: string };

/** The grid on which the ground that a tile covers is counted. */
const CELLS_ALONG = 32;

/** One tile's octree, from which nodes are fetched. */
export class CloudTile {
  root: NodeInfo | undefined;
  /** In metres, between its points when all are drawn. */
  readonly spacing = { value: 0.3 };
  readonly material = pointMaterial(this.spacing);
  readonly #query: TileQuery;
  readonly #nodes = new Set<NodeInfo>();

  constructor(query: TileQuery) {
    this.#query = query;
  }

  async open(): Promise<void> {
    this.root = await callJson<NodeInfo>(pathOf('nodes', this.#query));
    this.#nodes.add(this.root);
    for (const { children } of this.#nodes) for (const child of children) this.#nodes.add(child);
  }

  has(node: NodeInfo): boolean {
    return this.#nodes.has(node);
  }

  async fetch(node: NodeInfo): Promise<CloudNode> {
    const response = await call(pathOf('points', { ...this.#query, node: node.name }));
    const packet = unpackPoints(await response.arrayBuffer());
    if (node === this.root) this.#measureSpacing(packet);
    return new CloudNode(packet, pointBatch(packet, packet.kinds.slice(), this.material));
  }

  /** A corridor fills little of its tile, so the area is taken from where the points are. */
  #measureSpacing({ millimetres }: PointPacket): void {
    const { minX, minY, maxX, maxY } = this.root!.box;
    const cell = Math.max(maxX - minX, maxY - minY, 1) / CELLS_ALONG;
    const cells = new Set<number>();
    for (let at = 0; at < millimetres.length; at += 3) {
      const [x, y] = [millimetres[at]! / 1000 / cell, millimetres[at + 1]! / 1000 / cell];
      cells.add(Math.floor(x) * 4 * CELLS_ALONG + Math.floor(y));
    }
    const total = [...this.#nodes].reduce((sum, { points }) => sum + points, 0);
    this.spacing.value = Math.max(0.05, Math.min(1.5, cell * Math.sqrt(cells.size / total)));
  }
}

export class CloudNode {
  readonly packet: PointPacket;
  readonly batch: PointBatch;
  readonly kinds: ReadonlySet<number>;
  #claims: Claims | undefined;
  #hasGaps = false;

  constructor(packet: PointPacket, batch: PointBatch) {
    this.packet = packet;
    this.batch = batch;
    this.kinds = new Set(packet.kinds);
  }

  /** Leaves out the points that selections have taken. */
  yieldTo(claims: Claims): void {
    if (claims === this.#claims) return;
    this.#claims = claims;
    const taken = claims.takenFrom(this.packet);
    if (taken.length === 0 && !this.#hasGaps) return;
    this.#hasGaps = taken.length > 0;
    const kinds = this.batch.geometry.getAttribute('kind');
    kinds.array.set(this.packet.kinds);
    for (const at of taken) kinds.array[at] = LEFT_OUT;
    kinds.needsUpdate = true;
  }
}
