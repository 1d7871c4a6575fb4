import { WayleaveError } from '../../errors.ts';
import type { Context } from '../../formula/evaluate/context.ts';
import { densifiedCount, densify } from '../../geometry/plane/paths.ts';
import { isFlat, withHeight, type Position } from '../../geometry/shape.ts';
import type { Vec3 } from '../../geometry/space.ts';
import { worldOf } from '../world.ts';

/** The terrain's height under each vertex. A vertex with no ground near it is an error. */
export async function onTerrain(
  vertices: readonly Position[],
  argument: string,
  context: Context,
): Promise<Vec3[]> {
  const points = await lowered(vertices, context);
  const missing = points.find(({ z }) => Number.isNaN(z));
  if (missing) throw noGround(missing, argument);
  return points;
}

/**
 * A line as its straight legs. A 2D one is laid on the terrain, and bridges any gap in the ground
 * between two of its vertices.
 */
export async function legsOf(
  line: readonly Position[],
  argument: string,
  context: Context,
): Promise<Vec3[][]> {
  const legs = line.slice(1).map((end, i) => [line[i]!, end]);
  if (!line.some(isFlat)) return legs.map((leg) => leg.map(withHeight));
  if (!(densifiedCount(line, DRAPE_STEP) <= LONGEST_DRAPE / DRAPE_STEP + line.length)) {
    throw new WayleaveError(`"${argument}" is over 100 km long: too long to lay on the terrain.`);
  }
  const samples = legs.map((leg) => densify(leg, DRAPE_STEP));
  const points = await lowered(samples.flat(), context);
  let taken = 0;
  return samples.map(({ length }) => {
    const leg = points.slice(taken, (taken += length));
    const missing = [leg[0]!, leg.at(-1)!].find(({ z }) => Number.isNaN(z));
    if (missing) throw noGround(missing, argument);
    return leg.filter(({ z }) => !Number.isNaN(z));
  });
}

const DRAPE_STEP = 1;
const LONGEST_DRAPE = 100_000;

async function lowered(places: readonly Position[], context: Context): Promise<Vec3[]> {
  const heights = await worldOf(context).cloud.terrain.heightsAt(
    Float64Array.from(places, ({ x }) => x),
    Float64Array.from(places, ({ y }) => y),
  );
  return places.map(({ x, y }, i) => ({ x, y, z: heights[i]! }));
}

function noGround({ x, y }: Position, argument: string): WayleaveError {
  return new WayleaveError(
    `"${argument}" sits on the terrain, but the LiDAR has no ground near ` +
      `(${x.toFixed(2)} m, ${y.toFixed(2)} m).`,
  );
}
