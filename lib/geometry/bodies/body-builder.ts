import { WayleaveError } from '../../errors.ts';
import type { Vec3 } from '../space.ts';
import { between, planDistance } from '../vectors.ts';
import type { Body } from './body.ts';

export const MAX_BODY_VERTICES = 65_536;

/** With `onGround`, z is measured from the terrain. */
export type Vertex = Vec3 & { readonly onGround: boolean };

/** NaN where there is no ground. */
export type GroundHeights = (xs: Float64Array, ys: Float64Array) => Promise<Float64Array>;

/** Gathers one body's parts, and stops as soon as it passes the limit on vertices. */
export class BodyBuilder {
  private readonly place: string;
  private readonly vertices: Vertex[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly triangles: number[] = [];
  private readonly paths: number[][] = [];

  constructor(place: string) {
    this.place = place;
  }

  addPath(vertices: readonly Vertex[]): void {
    this.paths.push(vertices.map((vertex) => this.numberOf(vertex)));
  }

  /** Halves long edges, which neighbours do alike, so that a draped surface has no cracks. */
  addTriangle(corners: readonly Vertex[], longestEdge = Infinity): void {
    const lengths = corners.map((corner, at) => planDistance(corner, corners[(at + 1) % 3]!));
    const longest = lengths.indexOf(Math.max(...lengths));
    const numbers = corners.map((corner) => this.numberOf(corner));
    if (!(lengths[longest]! > longestEdge)) {
      this.triangles.push(...numbers);
      return;
    }
    const [a, b, c] = [0, 1, 2].map((step) => corners[(longest + step) % 3]!) as [
      Vertex,
      Vertex,
      Vertex,
    ];
    const middle = {
      ...(a.x < b.x || (a.x === b.x && a.y < b.y) ? between(a, b, 0.5) : between(b, a, 0.5)),
      onGround: a.onGround,
    };
    this.addTriangle([a, middle, c], longestEdge);
    this.addTriangle([middle, b, c], longestEdge);
  }

  refuseTooMany(): never {
    throw new WayleaveError(
      `${this.place} has more than ${MAX_BODY_VERTICES.toLocaleString('en')} different vertices, the limit for a body. ` +
        'Part it into layers, simplify it, or use a larger terrain_wrap_increment.',
    );
  }

  async build(layer: string, ground: GroundHeights, cullBackface?: boolean): Promise<Body> {
    const placed = await this.placeOn(ground);
    return {
      layer,
      mesh: {
        positions: Float64Array.from(placed.flatMap(({ x, y, z }) => [x, y, z])),
        triangles: Uint32Array.from(this.triangles),
      },
      linework: this.paths.map((path) =>
        path.length === 1
          ? { kind: 'point', point: placed[path[0]!]! }
          : { kind: 'line', points: path.map((at) => placed[at]!) },
      ),
      vertexCount: placed.length,
      cullBackface: cullBackface ?? this.isClosed(),
    };
  }

  private numberOf(vertex: Vertex): number {
    const key = `${vertex.x} ${vertex.y} ${vertex.z} ${vertex.onGround}`;
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    if (this.vertices.length === MAX_BODY_VERTICES) this.refuseTooMany();
    if (!Number.isFinite(vertex.x + vertex.y + vertex.z))
      throw new WayleaveError(`${this.place} has a vertex that is not a finite number.`);
    this.numbers.set(key, this.vertices.length);
    return this.vertices.push(vertex) - 1;
  }

  private async placeOn(ground: GroundHeights): Promise<Vec3[]> {
    const draped = this.vertices.filter(({ onGround }) => onGround);
    const [xs, ys] = [
      Float64Array.from(draped, ({ x }) => x),
      Float64Array.from(draped, ({ y }) => y),
    ];
    const heights = draped.length > 0 ? await ground(xs, ys) : new Float64Array();
    const lost = draped[heights.findIndex(Number.isNaN)];
    if (lost) {
      throw new WayleaveError(
        `${this.place} lies on the terrain, but the LiDAR has no ground near (${lost.x.toFixed(1)} m, ${lost.y.toFixed(1)} m). ` +
          'Give it absolute heights, or leave its layer out with only_layers.',
      );
    }
    let next = 0;
    return this.vertices.map(({ x, y, z, onGround }) => ({
      x,
      y,
      z: onGround ? z + heights[next++]! : z,
    }));
  }

  /** Whether every edge is run along once each way, so that no back face can be seen. */
  private isClosed(): boolean {
    const edges = this.triangles.map(
      (from, at) => [from, this.triangles[at % 3 === 2 ? at - 2 : at + 1]!] as const,
    );
    const directed = new Set(edges.map(([from, to]) => from * MAX_BODY_VERTICES + to));
    return (
      edges.length > 0 && edges.every(([from, to]) => directed.has(to * MAX_BODY_VERTICES + from))
    );
  }
}
