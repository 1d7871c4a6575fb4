import { SpanFrame } from '../../geometry/cables/span-frame.ts';
import { Random, STREAM } from '../random.ts';
import type { Land } from './land.ts';
import type { TrueSpan } from './line.ts';
import type { Colour } from './tree.ts';

export interface Road {
  frame: SpanFrame;
}

export interface House {
  /** Along the ridge of its roof. */
  frame: SpanFrame;
  halfWidth: number;
  eavesZ: number;
  /** The roof's rise on each metre. */
  pitch: number;
  roof: Colour;
}

export const ROAD_HALF_WIDTH = 2.8;

/** The stretch of road beside each span of the main line, on its right. */
export function layRoad(spans: readonly TrueSpan[]): Map<TrueSpan, Road> {
  const main = spans.filter(({ branch }) => branch === 0);
  const corner = (at: number) => {
    const [before, after] = [main[at - 1] ?? main[at]!, main[at] ?? main[at - 1]!];
    const { x, y } = main[at]?.pole1 ?? before.pole2;
    const [alongX, alongY] = [
      (before.frame.alongX + after.frame.alongX) / 2,
      (before.frame.alongY + after.frame.alongY) / 2,
    ];
    return { x: x + ROAD_OFFSET * alongY, y: y - ROAD_OFFSET * alongX };
  };
  return new Map(
    main.map((span, at) => [span, { frame: new SpanFrame(corner(at), corner(at + 1)) }]),
  );
}

/** The houses along a span: most stand in the open, and beyond the road where there is one. */
export function buildHouses(
  span: TrueSpan,
  { seed, land, neighbours }: { seed: number; land: Land; neighbours: readonly TrueSpan[] },
): House[] {
  const random = new Random(seed, STREAM.houses, span.index);
  return [-1, 1].flatMap((side) => {
    const setBack = side > 0 && span.branch === 0 ? random.between(20, 26) : random.between(13, 24);
    const [s, t] = [random.between(0.35, 0.65) * span.frame.length, side * setBack];
    const { x, y } = span.frame.toWorld(s, t, 0);
    const isWanted = random.chance((span.branch === 0 ? 0.65 : 0.3) - 0.3 * land.woodedAt(x, y));
    const isInTheWay = neighbours.some(
      (other) => other !== span && other.frame.distanceTo(x, y) < 27,
    );
    if (!isWanted || isInTheWay) return [];
    const [half, angle] = [
      random.between(5, 8),
      random.within(0.2) + (random.chance(0.25) ? 1.57 : 0),
    ];
    const end = (way: number) =>
      span.frame.toWorld(s + way * half * Math.cos(angle), t + way * half * Math.sin(angle), 0);
    return {
      frame: new SpanFrame(end(-1), end(1)),
      halfWidth: random.between(3.8, 5),
      eavesZ: land.groundAt(x, y) + (random.chance(0.3) ? 5.8 : 3.4),
      pitch: random.between(0.4, 0.75),
      roof: ROOFS[Math.floor(random.next() * ROOFS.length)]!,
    };
  });
}

const ROAD_OFFSET = 7;

const ROOFS: Colour[] = [
  [168, 84, 60],
  [96, 100, 110],
  [134, 96, 76],
  [176, 178, 180],
];
