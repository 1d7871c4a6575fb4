import { WayleaveError } from '../errors.ts';
import type { Box2, Vec2 } from './space.ts';

/** A square of a grid whose lines pass through the CRS's zero. It holds its west and south edges. */
export interface Cell {
  readonly column: number;
  readonly row: number;
}

export const MAX_CELLS = 1_000_000;

export function cellAt({ x, y }: Vec2, size: number): Cell {
  return { column: lineBelow(x, size), row: lineBelow(y, size) };
}

export function cellBox({ column, row }: Cell, size: number): Box2 {
  return {
    minX: column * size,
    minY: row * size,
    maxX: (column + 1) * size,
    maxY: (row + 1) * size,
  };
}

/** The same for a cell whatever else its grid covers. */
export const cellId = ({ column, row }: Cell): string => `${column}_${row}`;

/** Every cell that holds a point of some box, once, by column and then row. */
export function cellsCovering(boxes: Iterable<Box2>, size: number): Cell[] {
  const cells = new Map<string, Cell>();
  for (const box of boxes) {
    const first = cellAt({ x: box.minX, y: box.minY }, size);
    const last = cellAt({ x: box.maxX, y: box.maxY }, size);
    if (first.column > last.column || first.row > last.row) continue;
    checkCount((last.column - first.column + 1) * (last.row - first.row + 1), size);
    for (let column = first.column; column <= last.column; column++) {
      for (let row = first.row; row <= last.row; row++) {
        const cell = { column, row };
        cells.set(cellId(cell), cell);
      }
    }
    checkCount(cells.size, size);
  }
  return [...cells.values()].sort((a, b) => a.column - b.column || a.row - b.row);
}

/** Division rounds, so the result is checked against the edges as `cellBox` computes them. */
function lineBelow(coordinate: number, size: number): number {
  const line = Math.floor(coordinate / size);
  if (line * size > coordinate) return line - 1;
  // Adding zero turns -0 into 0.
  return (line + 1) * size <= coordinate ? line + 1 : line + 0;
}

function checkCount(count: number, size: number): void {
  if (count <= MAX_CELLS) return;
  throw new WayleaveError(
    `A grid of ${size} m cells would have more than ${MAX_CELLS.toLocaleString('en')} cells ` +
      'here. Use a larger cell size.',
  );
}
