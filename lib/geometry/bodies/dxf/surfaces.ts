import { closeRing } from '../../plane/validity.ts';
import type { DrawnShape } from '../../shape.ts';
import type { Vec2, Vec3 } from '../../space.ts';
import { arc, bulgedPath, sweepBetween } from './curves.ts';
import type { DxfRecord } from './records.ts';

const DEGREE = Math.PI / 180;

export const face = (corners: Vec3[]): DrawnShape => ({
  kind: 'polygon',
  rings: [closeRing(corners)],
});

/** A 3DFACE or SOLID, whose fourth corner may be left out. */
export const cornersOf = (record: DxfRecord, codes: number[]): Vec3[] =>
  codes
    .filter((code) => code !== 13 || record.text(13) !== undefined)
    .map((code) => record.point(code));

export function polyfaceMesh(record: DxfRecord): DrawnShape[] {
  const isPosition = (vertex: DxfRecord) => (vertex.number(70, 0) & 64) !== 0;
  const vertices = record.children.filter(isPosition).map((vertex) => vertex.point(10));
  return record.children
    .filter((vertex) => !isPosition(vertex))
    .map((vertex) => {
      // A negative number only hides an edge.
      const numbers = [71, 72, 73, 74]
        .map((code) => Math.abs(vertex.number(code, 0)))
        .filter(Boolean);
      return face(
        numbers.map(
          (n) => vertices[n - 1] ?? vertex.refuse(`names vertex ${n} of ${vertices.length}`),
        ),
      );
    });
}

export function gridMesh(record: DxfRecord): DrawnShape[] {
  const [rows, columns, flags] = [record.number(71), record.number(72), record.number(70)];
  const vertices = record.children.map((vertex) => vertex.point(10));
  if (!(rows >= 1 && columns >= 1) || vertices.length !== rows * columns) {
    record.refuse(`has ${vertices.length} vertices for a mesh of ${rows} by ${columns}`);
  }
  const at = (row: number, column: number) =>
    vertices[(row % rows) * columns + (column % columns)]!;
  const faces: DrawnShape[] = [];
  for (let row = 0; row < rows - (flags & 1 ? 0 : 1); row++) {
    for (let column = 0; column < columns - (flags & 32 ? 0 : 1); column++) {
      faces.push(
        face([at(row, column), at(row + 1, column), at(row + 1, column + 1), at(row, column + 1)]),
      );
    }
  }
  return faces;
}

/** A MESH as it is stored, before any smoothing. */
export function subdivisionMesh(record: DxfRecord): DrawnShape[] {
  const vertices = record.split(10).map((part) => part.point(10));
  const [listing] = record.split(93);
  const list = listing?.numbers(90).slice(0, listing.number(93)) ?? [];
  const faces: DrawnShape[] = [];
  for (let at = 0; at < list.length; at += list[at]! + 1) {
    if (list[at]! < 3) record.refuse('has a face with fewer than 3 vertices');
    const numbers = list.slice(at + 1, at + 1 + list[at]!);
    faces.push(
      face(
        numbers.map((n) => vertices[n] ?? record.refuse(`names vertex ${n} of ${vertices.length}`)),
      ),
    );
  }
  return faces;
}

/** GIS tools write polygons as hatches. Nothing is given for edges of ellipses or splines. */
export function hatch(record: DxfRecord, tolerance: number): DrawnShape[] | undefined {
  const z = record.number(30, 0);
  const polygons: (readonly Vec3[])[][] = [];
  for (const loop of record.split(92)) {
    // What follows the count of source objects, or the style, is no part of the loop.
    const end = loop.groups.findIndex(([code]) => code === 97 || code === 75);
    if (end >= 0) loop.groups.length = end;
    const edges =
      loop.number(92) & 2
        ? [bulgedPath(loop.split(10), z, true, tolerance)]
        : loop.split(72).map((edge) => hatchEdge(edge, z, tolerance));
    if (edges.includes(undefined)) return undefined;
    const ring = closeRing(edges.flatMap((edge) => edge!));
    if (ring.length < 4) continue;
    const around = polygons.find((rings) =>
      rings.every((other, at) => ring.every((point) => encircles(other, point)) === (at === 0)),
    );
    if (around) around.push(ring);
    else polygons.push([ring]);
  }
  return polygons.map((rings) => ({ kind: 'polygon', rings }));
}

function hatchEdge(edge: DxfRecord, z: number, tolerance: number): Vec3[] | undefined {
  const type = edge.number(72);
  if (type === 1) return [10, 11].map((code) => ({ ...edge.point(code), z }));
  if (type !== 2) return undefined;
  const [start, end] = [edge.number(50) * DEGREE, edge.number(51) * DEGREE];
  const way = edge.number(73, 1) ? 1 : -1;
  return arc(
    { ...edge.point(10), z },
    edge.number(40),
    way * start,
    way * sweepBetween(start, end),
    tolerance,
  );
}

function encircles(ring: readonly Vec2[], { x, y }: Vec2): boolean {
  let inside = false;
  for (let at = 1; at < ring.length; at++) {
    const [a, b] = [ring[at - 1]!, ring[at]!];
    if (a.y > y !== b.y > y && x < a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y)) inside = !inside;
  }
  return inside;
}
