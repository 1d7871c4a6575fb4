import { WayleaveError } from '../../errors.ts';
import type { Context } from '../../formula/evaluate/context.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { leafOf, T } from '../../formula/types.ts';
import { AREA } from '../../formula/units/dimension.ts';
import { Quantity } from '../../formula/units/quantity.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import { entryOf, flatten, isRecord, type List, type Value } from '../../formula/values/value.ts';
import { position } from '../../formula/values/vector.ts';
import { padInPlan } from '../../geometry/boxes.ts';
import { measurerInPlan } from '../../geometry/distance/closest.ts';
import { centroidOf } from '../../geometry/plane/centroid.ts';
import { convexHull, signedArea } from '../../geometry/plane/hull.ts';
import { SAME_PLACE } from '../../geometry/plane/paths.ts';
import { boundsOf, drawn, positionsOf, type Shape } from '../../geometry/shape.ts';
import { ObjectCollection } from '../objects/collection.ts';
import { footprintsOf, placed } from './shapes-of.ts';

const ANYTHING =
  'A geometry, a position, an object or a selection, or a list of them taken as one.';

export const queries = [
  defineFunction({
    name: 'get_centroid',
    summary:
      'The centre of mass in plan: of the areas, or of the lines if there are none, or else of the points.',
    parameters: { object: { type: placed, about: 'A geometry, an object or a selection.' } },
    returns: T.position(2),
    examples: [
      {
        formula: 'get_centroid(polyline3(origin(), origin() + vec3(8m, 6m, 1m)))',
        result: 'vec2(origin()) + vec2(4m, 3m)',
      },
    ],
    async run({ object }, context) {
      const centroid = centroidOf(await footprintsOf([object], context));
      return centroid && position(centroid);
    },
  }),
  defineFunction({
    name: 'convex_area',
    summary: 'The area in plan of the convex hull.',
    parameters: { geometry: { type: P.many(placed), about: ANYTHING } },
    returns: T.area,
    examples: [
      {
        formula:
          'convex_area(list(origin(), origin() + vec3(4m, 0m, 0m), origin() + vec3(0m, 3m, 9m)))',
        result: '6m2',
      },
    ],
    async run({ geometry }, context) {
      const parts = (await footprintsOf(geometry, context)).flatMap((shape) => drawn(shape));
      return new Quantity(Math.abs(signedArea(convexHull(parts.flatMap(positionsOf)))), AREA);
    },
  }),
  defineFunction({
    name: 'geo_intersect',
    summary: 'Whether two things touch or overlap in plan.',
    parameters: {
      geom1: { type: placed, about: 'A geometry, a position, an object or a selection.' },
      geom2: { type: placed, about: 'Another.' },
    },
    returns: T.boolean,
    examples: [{ formula: 'geo_intersect(self, pole2)', on: 'Spans', result: 'true' }],
    async run({ geom1, geom2 }, context) {
      const distanceTo = measurerInPlan(await footprintsOf([geom1], context));
      return distanceTo(await footprintsOf([geom2], context)) <= SAME_PLACE;
    },
  }),
  defineFunction({
    name: 'geo_query',
    summary:
      'The members of a collection within a distance in plan, nearest first. Ties keep their order.',
    parameters: {
      collection: {
        type: P.any,
        unexpanded: true,
        about:
          'Such as `model().Poles`, of which only those nearby are read; or a list of things with a shape, or of maps with a `geometry`.',
      },
      geometry: { type: P.many(placed), about: ANYTHING },
      distance: {
        type: P.length,
        nulls: 'error',
        about: 'How far to look. Zero finds what touches.',
      },
    },
    returns: ({ collection }) => T.list(leafOf(collection)),
    examples: [{ formula: 'geo_query(model().Spans, location, 25m)', on: 'Poles' }],
    async run({ collection, geometry, distance }, context) {
      if (!(distance >= 0))
        throw new WayleaveError(`distance must not be negative, and is ${distance} m.`);
      if (collection === null) return null;
      const shapes = await footprintsOf(geometry, context);
      if (shapes.length === 0) return [];
      const reach = distance + SAME_PLACE;
      const members =
        collection instanceof ObjectCollection
          ? await collection.near(padInPlan(boundsOf(shapes), reach))
          : flatten([collection]);
      return nearestFirst(members, shapes, reach, context);
    },
  }),
];

async function nearestFirst(
  members: List,
  shapes: Shape[],
  reach: number,
  context: Context,
): Promise<List> {
  const distanceTo = measurerInPlan(shapes);
  const found: { member: Value; rank: number }[] = [];
  context.spend(members.length);
  for (const member of members) {
    const own = isRecord(member) ? entryOf(member, 'geometry') : member;
    if (own === null) continue;
    const item = own === undefined ? undefined : placed.coerce(own, {});
    if (!item)
      throw new WayleaveError(`collection holds ${describeValue(member)}, which has no geometry.`);
    const distance = distanceTo(await footprintsOf([item], context));
    // Rounded, so that the last digit of a sum does not break a tie.
    if (distance <= reach) found.push({ member, rank: Math.round(distance / SAME_PLACE) });
  }
  return found.sort((a, b) => a.rank - b.rank).map(({ member }) => member);
}
