import { mapConcurrently } from '../concurrency.ts';
import { centreInPlan } from '../geometry/boxes.ts';
import type { Box2, Vec3 } from '../geometry/space.ts';
import { planDistance } from '../geometry/vectors.ts';
import type { OpenSnapshot } from '../pipeline/snapshot/open-snapshot.ts';
import type { Entry } from '../spatial/objects/network-source.ts';
import { objectOf } from '../spatial/objects/objects.ts';
import type { PoleValue } from '../spatial/objects/pole.ts';
import type { SpanValue } from '../spatial/objects/span.ts';
import type { World } from '../spatial/world.ts';
import type { NetworkPart } from './api.ts';
import { CURVE_TOLERANCE, pathThrough } from './drawing.ts';
import { noting } from './faults.ts';
import { levelAt } from './levels.ts';
import { toDecimetre } from './tables.ts';

const OBJECTS_DRAWN = 200;

/** The poles and spans in a box, or those nearest its middle, in the reference weather. */
export async function networkIn(world: World, box: Box2): Promise<NetworkPart> {
  const problems = new Set<string>();
  const gap = (entry: Entry) => planDistance(centreInPlan(entry.box), centreInPlan(box));
  const nearest = async (type: 'Poles' | 'Spans') =>
    (await world.network.near(type, box)).sort((a, b) => gap(a) - gap(b)).slice(0, OBJECTS_DRAWN);

  const spans = (await nearest('Spans')).map((entry) => objectOf(world, 'Spans', entry));
  const poles = new Set([
    ...(await nearest('Poles')).map((entry) => objectOf(world, 'Poles', entry)),
    ...(await Promise.all(spans.map((span) => span.poles()))).flat(),
  ]);
  const drawn = await mapConcurrently(spans, 8, (span) => noting(problems, () => wiresOf(span)));
  return {
    poles: await mapConcurrently([...poles], 8, standing),
    spans: drawn.flatMap((span) => span ?? []),
    problems: [...problems],
  };
}

/** A pole of unknown height is only its foot. */
export async function standing(pole: PoleValue): Promise<NetworkPart['poles'][number]> {
  const { id, height = 0, ground_z } = pole.entry.record;
  const z = ground_z ?? (await levelAt(pole.world, pole.location));
  return { id, foot: { ...pole.location, z }, top: { ...pole.location, z: z + height } };
}

/** Every span in plan, as x1, y1, x2, y2… */
export async function networkOutline({ network }: OpenSnapshot): Promise<number[]> {
  const poles = new Map((await network.all('Poles')).map(({ id, record }) => [id, record]));
  return (await network.all('Spans')).flatMap(({ pole1, pole2 }) =>
    [pole1, pole2].flatMap(({ id }) => [poles.get(id)!.x, poles.get(id)!.y].map(toDecimetre)),
  );
}

async function wiresOf(span: SpanValue): Promise<NetworkPart['spans'][number]> {
  const poles = await span.poles();
  const curves = (await span.cables()).map(({ catenary }) => catenary.points(CURVE_TOLERANCE));
  // The network knows where wires are attached, and not the shape of what holds them.
  const armTo = (end: Vec3) => {
    const [a, b] = [poles[0].location, poles[1].location];
    const pole = planDistance(a, end) < planDistance(b, end) ? a : b;
    return pathThrough([{ ...pole, z: end.z }, end]);
  };
  return {
    id: span.entry.id,
    cables: curves.map(pathThrough),
    arms: curves.flatMap((curve) => [armTo(curve[0]!), armTo(curve.at(-1)!)]),
  };
}
