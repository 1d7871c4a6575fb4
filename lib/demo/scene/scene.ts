import Flatbush from 'flatbush';
import { padInPlan, planBoxAround } from '../../geometry/boxes.ts';
import type { Box2 } from '../../geometry/space.ts';
import type { SceneSettings } from '../options.ts';
import { makeLand } from './land.ts';
import type { Land } from './land.ts';
import { buildLine } from './line.ts';
import type { TruePole, TrueSpan } from './line.ts';
import { plantTrees } from './planting.ts';
import type { PlantedTree } from './planting.ts';
import { buildHouses, layRoad } from './settlement.ts';
import type { House, Road } from './settlement.ts';

/** All that stands in and about a box, but for the wild plants, which are too many to keep. */
export interface Surroundings {
  seed: number;
  land: Land;
  spans: TrueSpan[];
  roads: Road[];
  houses: House[];
  planted: PlantedTree[];
}

/** A made-up power line in a made-up landscape. */
export interface Scene {
  settings: SceneSettings;
  poles: TruePole[];
  spans: TrueSpan[];
  trees: PlantedTree[];
  around(box: Box2): Surroundings;
}

export function buildScene(settings: SceneSettings): Scene {
  const { seed } = settings;
  const land = makeLand(settings);
  const { poles, spans } = buildLine(settings, land);
  const index = new Flatbush(spans.length);
  for (const { minX, minY, maxX, maxY } of spans.map(boxOfSpan)) index.add(minX, minY, maxX, maxY);
  index.finish();
  const near = (box: Box2) => {
    const { minX, minY, maxX, maxY } = padInPlan(box, INFLUENCE);
    return index
      .search(minX, minY, maxX, maxY)
      .sort((a, b) => a - b)
      .map((at) => spans[at]!);
  };

  const roads = layRoad(spans);
  const planted = plantTrees(spans, settings, land);
  const houses = spans.map((span) => {
    const built = buildHouses(span, { seed, land, neighbours: near(boxOfSpan(span)) });
    const isLeft = ({ frame: { from } }: House) => span.frame.offset(from.x, from.y) < 0;
    return built.filter((house) => !(planted.has(span) && isLeft(house)));
  });
  return {
    settings,
    poles,
    spans,
    trees: spans.flatMap((span) => planted.get(span) ?? []),
    around(box) {
      const found = near(box);
      return {
        seed,
        land,
        spans: found,
        roads: found.flatMap((span) => roads.get(span) ?? []),
        houses: found.flatMap((span) => houses[span.index]!),
        planted: found.flatMap((span) => planted.get(span) ?? []),
      };
    },
  };
}

export const boxOfSpan = ({ pole1, pole2 }: TrueSpan): Box2 => planBoxAround([pole1, pole2]);

/** Nothing that belongs to a span, a crossing line included, has an effect further from it. */
const INFLUENCE = 76;
