import { cellAt, cellBox, cellId } from '../../geometry/grid.ts';
import type { Box2, Vec2 } from '../../geometry/space.ts';
import { compareIds } from '../../id-order.ts';
import type { SnapshotTiles } from '../snapshot/tile-snapshot.ts';
import type { Subject } from '../work.ts';
import { zOrder } from './z-order.ts';
import type { Located } from './subjects.ts';

export interface PlannedCell {
  id: string;
  /** An estimate of the work, counted in points. */
  points: number;
  /** For each source, in the order given. */
  subjects: Subject[][];
}

interface Square {
  id: string;
  box: Box2;
  members: Located[][];
}

/** Evaluating and storing a row costs about as much as reading this many points. */
const POINTS_FOR_A_ROW = 2000;
const SMALLEST_SQUARE = 10;

/** The cells that own something, with neighbours next to each other. */
export async function* planCells(
  sources: readonly (readonly Located[])[],
  tiles: SnapshotTiles,
  { cellSize, cellPoints }: { cellSize: number; cellPoints: number },
): AsyncGenerator<PlannedCell> {
  const squares = new Map<string, Square>();
  for (const [source, members] of sources.entries()) {
    for (const member of members) {
      const cell = cellAt(member, cellSize);
      const id = cellId(cell);
      if (!squares.has(id)) {
        squares.set(id, { id, box: cellBox(cell, cellSize), members: sources.map(() => []) });
      }
      squares.get(id)!.members[source]!.push(member);
    }
  }
  const cornerOf = ({ box }: Square) => ({ x: box.minX, y: box.minY });
  for (const square of zOrder([...squares.values()], cornerOf, cellSize)) {
    yield* split(square, await densityIn(tiles, square.box), cellPoints);
  }
}

function* split(
  { id, box, members }: Square,
  density: number,
  limit: number,
): Generator<PlannedCell> {
  const all = members.flat();
  if (all.length === 0) return;
  const points = all.reduce((sum, { reach }) => sum + reach * density + POINTS_FOR_A_ROW, 0);
  const half = (box.maxX - box.minX) / 2;
  if (points <= limit || all.length === 1 || half < SMALLEST_SQUARE) {
    yield { id, points: Math.round(points), subjects: members.map(inReadingOrder) };
    return;
  }
  const quarterOf = ({ x, y }: Vec2) =>
    Number(x >= box.minX + half) + 2 * Number(y >= box.minY + half);
  for (const quarter of [0, 1, 3, 2]) {
    const [minX, minY] = [box.minX + (quarter & 1) * half, box.minY + (quarter >> 1) * half];
    const square = {
      id: `${id}.${quarter}`,
      box: { minX, minY, maxX: minX + half, maxY: minY + half },
      members: members.map((list) => list.filter((member) => quarterOf(member) === quarter)),
    };
    yield* split(square, density, limit);
  }
}

/** Neighbours together, so that they find each other's points still decoded. */
function inReadingOrder(members: readonly Located[]): Subject[] {
  const byId = members.toSorted((a, b) => compareIds(a.subject.id, b.subject.id));
  return zOrder(byId, (member) => member, 32).map(({ subject }) => subject);
}

/** Points to the square metre: each dataset's densest tile, added up. */
async function densityIn(tiles: SnapshotTiles, box: Box2): Promise<number> {
  const densest = new Map<string, number>();
  for (const tile of await tiles.meeting(box)) {
    if (tile.status !== 'readable' || !tile.box) continue;
    const area = Math.max(100, (tile.box.maxX - tile.box.minX) * (tile.box.maxY - tile.box.minY));
    densest.set(tile.dataset, Math.max(densest.get(tile.dataset) ?? 0, tile.pointCount / area));
  }
  return [...densest.values()].reduce((sum, density) => sum + density, 0);
}
