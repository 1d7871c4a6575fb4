import { cellAt, cellId } from '../../geometry/grid.ts';
import type { Vec2 } from '../../geometry/space.ts';
import { planDistance } from '../../geometry/vectors.ts';
import type { SceneSettings } from '../options.ts';
import { Random, STREAM } from '../random.ts';
import { ORIGIN } from './land.ts';

/** A pole's place. Each but the first ends one span, which starts at its `parent`. */
export interface Stop extends Vec2 {
  parent?: Stop;
  /** Of the span that ends here, in radians from east. */
  heading: number;
  /** 0 for the main line. */
  branch: number;
}

/** A main line that winds eastward, with laterals that never come near each other. */
export function routeFeeder({ seed, spans, spanLength }: SceneSettings): Stop[] {
  const random = new Random(seed, STREAM.route);
  const stops: Stop[] = [{ ...ORIGIN, heading: 0, branch: 0 }];
  const laterals = new Occupancy(1.5 * spanLength[1] + 30);
  const step = (parent: Stop, heading: number, branch: number): Stop => {
    const length = random.between(...spanLength);
    const x = Math.round(100 * (parent.x + length * Math.cos(heading))) / 100;
    const y = Math.round(100 * (parent.y + length * Math.sin(heading))) / 100;
    return { x, y, parent, heading, branch };
  };
  const steer = (heading: number, aim: number, freedom: number) => {
    const turn = random.chance(0.3) ? random.within(0.55) : random.within(0.02);
    return Math.abs(heading + turn - aim) > freedom ? heading - turn : heading + turn;
  };

  let [main, branches, untilTap] = [stops[0]!, 0, 5];
  while (stops.length <= spans) {
    main = step(main, steer(main.heading, 0, 0.55), 0);
    stops.push(main);
    if (--untilTap > 0) continue;
    untilTap = Math.floor(random.between(5, 9));
    const aim = main.heading + (++branches % 2 ? 1 : -1) * random.between(1.3, 1.8);
    const length = Math.min(
      random.between(4, Math.min(24, 4 + spans / 8)),
      spans + 1 - stops.length,
    );
    const lateral: Stop[] = [];
    for (let end = main; lateral.length < length; lateral.push(end)) {
      end = step(end, end === main ? aim : steer(end.heading, aim, 0.35), branches);
      if (laterals.crowds(end)) break;
    }
    for (const stop of lateral) laterals.add(stop);
    stops.push(...lateral);
  }
  return stops;
}

class Occupancy {
  private readonly cells = new Map<string, Vec2[]>();
  private readonly room: number;

  constructor(room: number) {
    this.room = room;
  }

  add(place: Vec2): void {
    const key = cellId(cellAt(place, this.room));
    this.cells.set(key, [...(this.cells.get(key) ?? []), place]);
  }

  crowds(place: Vec2): boolean {
    const { column, row } = cellAt(place, this.room);
    return [-1, 0, 1]
      .flatMap((i) => [-1, 0, 1].map((j) => cellId({ column: column + i, row: row + j })))
      .some((key) => this.cells.get(key)?.some((other) => planDistance(place, other) < this.room));
  }
}
