import type { Vec2 } from '../../geometry/space.ts';
import type { Pole } from '../records.ts';
import { idMaker, idOfPlace } from './made-ids.ts';
import { PoleGrid } from './pole-grid.ts';
import type { PlacedPole } from './pole-grid.ts';

export interface Vertex extends Vec2 {
  row: number;
  isEnd: boolean;
  /** The id that its row gives to the pole here. */
  name?: string;
}

export interface Snapping {
  made: Pole[];
  poleAt(vertex: Vec2): string | undefined;
}

/**
 * Makes a pole at each vertex that has none within `snap`. Vertices are taken in an order of their
 * own, so the poles do not depend on the order of the lines; ends come last, so that a branch moves
 * to meet the main line.
 */
export function snapVertices(
  vertices: Vertex[],
  poles: ReadonlyMap<string, PlacedPole>,
  { snap, file }: { snap: number; file: string },
): Snapping {
  const [given, added] = [new PoleGrid(snap), new PoleGrid(snap)];
  for (const pole of poles.values()) if (Number.isFinite(pole.x + pole.y)) given.add(pole);
  const poleAt = (vertex: Vec2) => (given.nearest(vertex) ?? added.nearest(vertex))?.id;
  const makeId = idMaker((id) => poles.has(id));
  const made: Pole[] = [];
  vertices.sort(
    (a, b) =>
      Number(a.isEnd) - Number(b.isEnd) ||
      a.x - b.x ||
      a.y - b.y ||
      Number(!a.name) - Number(!b.name),
  );
  for (const vertex of vertices) {
    if (poleAt(vertex) !== undefined) continue;
    const { x, y, row, name } = vertex;
    const id = makeId(name ?? idOfPlace(vertex));
    const pole: Pole = { id, x, y, fields: {}, source: { file, row, vertex: true } };
    added.add(pole);
    made.push(pole);
  }
  return { made, poleAt };
}
