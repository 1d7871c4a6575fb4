import earcut, { flatten as flattenRings } from 'earcut';
import { WayleaveError } from '../errors.ts';
import { isList, isRecord } from '../formula/values/value.ts';
import type { Value } from '../formula/values/value.ts';
import { Vector } from '../formula/values/vector.ts';
import { boxAround, unionOfBoxes } from '../geometry/boxes.ts';
import { isFlat, positionsOf } from '../geometry/shape.ts';
import type { Position, Shape } from '../geometry/shape.ts';
import type { Box3, Mesh, Vec3 } from '../geometry/space.ts';
import type { PointColumns } from '../lidar/cloud/point-columns.ts';
import { BodyValue } from '../spatial/bodies/body-value.ts';
import { shapesOf } from '../spatial/geometry/shapes-of.ts';
import { MeasurementValue } from '../spatial/measure/measurement-value.ts';
import { SelectionValue } from '../spatial/points/selection-value.ts';
import { SpatialValue } from '../spatial/spatial-value.ts';
import type { Drawing } from './api.ts';
import { packPoints } from './point-packet.ts';

/** How far a drawn curve may lie from the true one. */
export const CURVE_TOLERANCE = 0.02;
const MAX_POINTS = 2_000_000;
const MAX_VERTICES = 500_000;

type Columns = Pick<PointColumns, 'x' | 'y' | 'z'>;

export const pathThrough = (points: readonly Vec3[]): number[] =>
  points.flatMap(({ x, y, z }) => [x, y, z].map(toMillimetre));

const toMillimetre = (metres: number) => Math.round(metres * 1000) / 1000;

/** Gathers whatever in some values has a place. */
export class Sketch {
  readonly drawing: Drawing = {
    meshes: [],
    lines: [],
    markers: [],
    measurements: [],
    selections: [],
    bounds: null,
  };
  readonly #findLevel: () => Promise<number>;
  #level: number | undefined;
  #points = 0;
  #vertices = 0;

  /** Shapes that have no height are drawn at the level that `findLevel` gives. */
  constructor(findLevel: () => Promise<number>) {
    this.#findLevel = findLevel;
  }

  async add(value: Value): Promise<void> {
    if (isList(value) || isRecord(value)) {
      for (const item of value.values()) await this.add(item);
    } else if (value instanceof SelectionValue) {
      const { label, selection } = value;
      this.reservePoints(await selection.count());
      this.addSelection(label, [await selection.points()], await selection.bounds());
    } else if (value instanceof MeasurementValue) {
      const [start, end] = await this.#placed([value.start, value.end]);
      this.drawing.measurements.push({ start: start!, end: end!, distance: value.distance });
    } else if (value instanceof SpatialValue || (value instanceof Vector && value.absolute)) {
      const color = value instanceof BodyValue ? value.body.color : undefined;
      for (const shape of await shapesOf(value, 'The value')) await this.addShape(shape, color);
    }
  }

  /** Call this before reading points, so that too many are refused at no cost. */
  reservePoints(count: number): void {
    if ((this.#points += count) > MAX_POINTS) throw tooMany(MAX_POINTS, 'selected points');
  }

  addSelection(label: string, parts: readonly Columns[], bounds: Box3 | null): void {
    const packet = packPoints(parts.map(({ x, y, z }) => ({ x, y, z, kind: 0 })));
    const count = parts.reduce((sum, { x }) => sum + x.length, 0);
    this.drawing.selections.push({ label, count, points: Buffer.from(packet).toString('base64') });
    if (bounds) this.#include(bounds);
  }

  async addShape(shape: Shape, color?: string): Promise<void> {
    const { lines, markers, meshes } = this.drawing;
    if (shape.kind === 'volume') return this.#addMesh(shape.volume.mesh(CURVE_TOLERANCE), true);
    if (shape.kind === 'mesh') return this.#addMesh(shape.mesh, false, color);
    if (shape.kind === 'point') markers.push(...(await this.#placed([shape.point])));
    else if (shape.kind === 'polygon') {
      const rings: Vec3[][] = [];
      for (const ring of shape.rings) rings.push(await this.#placed(ring));
      const corners = rings.map((ring) => ring.map(({ x, y, z }) => [x, y, z]));
      const { vertices, holes } = flattenRings(corners);
      const triangles = earcut(vertices, holes, 3);
      meshes.push({ positions: vertices.map(toMillimetre), triangles, isSolid: false, color });
      lines.push(...rings.map(pathThrough));
    } else {
      const points =
        shape.kind === 'catenary' ? shape.catenary.points(CURVE_TOLERANCE) : positionsOf(shape);
      lines.push(pathThrough(await this.#placed(points)));
    }
  }

  #addMesh({ positions, triangles }: Mesh, isSolid: boolean, color?: string): void {
    this.#reserveVertices(positions.length / 3);
    this.drawing.meshes.push({
      positions: Array.from(positions, toMillimetre),
      triangles: Array.from(triangles),
      isSolid,
      color,
    });
    function* vertices() {
      for (let at = 0; at < positions.length; at += 3) {
        yield { x: positions[at]!, y: positions[at + 1]!, z: positions[at + 2]! };
      }
    }
    if (positions.length > 0) this.#include(boxAround(vertices()));
  }

  async #placed(positions: readonly Position[]): Promise<Vec3[]> {
    this.#reserveVertices(positions.length);
    if (positions.some(isFlat)) this.#level ??= await this.#findLevel();
    const points = positions.map(({ x, y, z = this.#level! }) => ({ x, y, z }));
    this.#include(boxAround(points));
    return points;
  }

  #reserveVertices(count: number): void {
    if ((this.#vertices += count) > MAX_VERTICES) throw tooMany(MAX_VERTICES, 'vertices');
  }

  #include(box: Box3): void {
    const { bounds } = this.drawing;
    this.drawing.bounds = bounds ? unionOfBoxes([bounds, box]) : box;
  }
}

const tooMany = (limit: number, what: string) =>
  new WayleaveError(`The viewer draws up to ${limit.toLocaleString('en')} ${what} of one value.`);
