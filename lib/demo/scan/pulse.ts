import type { Random } from '../random.ts';
import type { Land } from '../scene/land.ts';
import { ROAD_HALF_WIDTH } from '../scene/settlement.ts';
import type { House, Road } from '../scene/settlement.ts';
import type { Tree } from '../scene/tree.ts';
import { CLASS, vegetationClass } from './echo.ts';
import type { Echo, Surface } from './echo.ts';

/** What one sweep of the laser may hit. */
export interface Targets {
  land: Land;
  plants: readonly Tree[];
  houses: readonly House[];
  roads: readonly Road[];
}

/** The echoes of a pulse that comes straight down, from the highest. */
export function tracePulse(x: number, y: number, targets: Targets, random: Random): Echo[] {
  const ground = targets.land.groundAt(x, y);
  const roof = roofAt(x, y, targets.houses);
  const floor = roof?.z ?? ground;
  const echoes: Echo[] = [];
  let [ceiling, light] = [Infinity, 1];
  for (const { tree, top, bottom, sun } of foliageAt(x, y, targets.plants)) {
    let z = Math.min(top, ceiling) - 0.3 * random.next() ** 3;
    for (; z > Math.max(bottom, floor + 0.1); z -= random.between(0.9, 3.5)) {
      if (!random.chance(echoes.length === 0 ? 0.88 : 0.55)) continue;
      const surface = {
        classification: vegetationClass(z - ground),
        reflectance: 24_000,
        colour: tree.colour,
      };
      echoes.push({ x, y, z, surface, light: light * sun * random.between(0.85, 1.15) });
      if (echoes.length === MOST_ECHOES || random.chance(0.38)) return echoes;
      ceiling = z - 0.9;
      light *= 0.85;
    }
    light = Math.min(light, 0.8);
  }
  light *= random.between(0.96, 1.04);
  echoes.push(roof ?? { x, y, z: ground, surface: groundCover(x, y, targets), light });
  return echoes;
}

const MOST_ECHOES = 5;

const ASPHALT: Surface = { classification: CLASS.road, reflectance: 9_000, colour: [88, 88, 92] };
const PAINT: Surface = { classification: CLASS.road, reflectance: 52_000, colour: [222, 196, 96] };
const VERGE: Surface = {
  classification: CLASS.ground,
  reflectance: 27_000,
  colour: [166, 152, 126],
};

/** Where the vertical through a place enters and leaves each lobe, from the highest. */
function foliageAt(x: number, y: number, plants: readonly Tree[]) {
  const found: { tree: Tree; top: number; bottom: number; sun: number }[] = [];
  for (const tree of plants) {
    const east = x - tree.x;
    const north = y - tree.y;
    if (east * east + north * north > tree.radius * tree.radius) continue;
    for (const lobe of tree.lobes) {
      const u = (east - lobe.x) / lobe.radius;
      const v = (north - lobe.y) / lobe.radius;
      if (u * u + v * v >= 1) continue;
      const up = Math.sqrt(1 - u * u - v * v);
      const [middle, half] = [tree.z + lobe.z, up * lobe.halfHeight];
      found.push({
        tree,
        top: middle + half,
        bottom: middle - half,
        sun: 0.85 + 0.25 * up - 0.18 * v,
      });
    }
  }
  return found.length > 1 ? found.sort((a, b) => b.top - a.top) : found;
}

function roofAt(x: number, y: number, houses: readonly House[]): Echo | undefined {
  for (const { frame, halfWidth, eavesZ, pitch, roof } of houses) {
    const s = frame.station(x, y);
    const t = frame.offset(x, y);
    if (s < 0 || s > frame.length || Math.abs(t) > halfWidth) continue;
    const surface = { classification: CLASS.building, reflectance: 21_000, colour: roof };
    return {
      x,
      y,
      z: eavesZ + pitch * (halfWidth - Math.abs(t)),
      surface,
      light: t > 0 ? 1.08 : 0.84,
    };
  }
  return undefined;
}

function groundCover(x: number, y: number, { land, roads }: Targets): Surface {
  let fromRoad = Infinity;
  for (const road of roads) fromRoad = Math.min(fromRoad, road.frame.distanceTo(x, y));
  if (fromRoad < ROAD_HALF_WIDTH) return fromRoad < 0.1 ? PAINT : ASPHALT;
  if (fromRoad < ROAD_HALF_WIDTH + 0.7) return VERGE;
  const [green, wooded] = [land.greennessAt(x, y), land.woodedAt(x, y)];
  return {
    classification: CLASS.ground,
    reflectance: 32_000 + 5_000 * green,
    colour: [
      158 - 34 * green - 30 * wooded,
      156 - 6 * green - 34 * wooded,
      92 - 16 * green - 14 * wooded,
    ],
  };
}
