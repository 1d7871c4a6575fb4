import { isFlat, withHeight, type DrawnShape, type Position } from '../shape.ts';
import { between, distance, planDistance } from '../vectors.ts';

export type Path = readonly Position[];

/** A line, a polygon's rings, or a point as a path of one position. */
export const pathsOf = (shape: DrawnShape): readonly Path[] =>
  shape.kind === 'polygon' ? shape.rings : [shape.kind === 'line' ? shape.points : [shape.point]];

/** A path that is measured along its length, in 3D where it has heights. */
export class MeasuredPath {
  readonly length: number;
  private readonly path: Path;
  private readonly stations: number[];

  constructor(path: Path) {
    let length = 0;
    this.stations = path.map(
      (point, at) => (length += distance(withHeight(path[at - 1] ?? point), withHeight(point))),
    );
    this.length = length;
    this.path = path;
  }

  pointAt(station: number): Position {
    const next = this.firstPast(station);
    if (next === this.path.length) return this.path.at(-1)!;
    const [from, to] = [this.stations[next - 1]!, this.stations[next]!];
    return partWay(this.path[next - 1]!, this.path[next]!, (station - from) / (to - from));
  }

  slice(from: number, to: number): Position[] {
    const corners = this.path.slice(
      this.firstPast(from + SAME_PLACE),
      this.firstPast(to - SAME_PLACE),
    );
    return [this.pointAt(from), ...corners, this.pointAt(to)];
  }

  private firstPast(station: number): number {
    let [low, high] = [0, this.stations.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.stations[middle]! > station) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

export const SAME_PLACE = 1e-6;

/** Adds positions, evenly, until no two neighbours are more than `step` apart in plan. */
export function densify(path: Path, step: number): Position[] {
  return path.flatMap((end, at) => {
    const start = path[at - 1];
    if (!start) return [end];
    const steps = stepsBetween(start, end, step);
    return [
      ...Array.from({ length: steps - 1 }, (_, i) => partWay(start, end, (i + 1) / steps)),
      end,
    ];
  });
}

/** How many positions `densify` would give, so that too many can be refused first. */
export const densifiedCount = (path: Path, step: number): number =>
  path.reduce((sum, end, at) => sum + stepsBetween(path[at - 1] ?? end, end, step), 0);

const stepsBetween = (a: Position, b: Position, step: number) =>
  Math.max(1, Math.ceil(planDistance(a, b) / step));

function partWay(a: Position, b: Position, share: number): Position {
  const { x, y, z } = between(withHeight(a), withHeight(b), share);
  return isFlat(a) ? { x, y } : { x, y, z };
}
