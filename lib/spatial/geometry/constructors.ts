import { WayleaveError } from '../../errors.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P, type ParameterType } from '../../formula/registry/parameter-types.ts';
import { LENGTH } from '../../formula/units/dimension.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import { flatten, isList, type List, type Value } from '../../formula/values/value.ts';
import { Vector } from '../../formula/values/vector.ts';
import { checkPolygon, closeRing } from '../../geometry/plane/validity.ts';
import { isFlat, type Position, type Shape } from '../../geometry/shape.ts';
import { geometryType, GeometryValue } from './geometry-value.ts';
import { positionOf } from './shapes-of.ts';

/** Keeps the nesting, which says what is a line and what a ring, and keeps nulls to refuse them. */
const nestedPositions: ParameterType<Value> = { ...P.many(P.position), coerce: (value) => value };

const ZERO = 'vec2(origin())';

export const constructors = [
  defineFunction({
    name: 'geo_point',
    summary: 'A point at a position.',
    parameters: { location: { type: P.position, about: 'A 2D or 3D position.' } },
    returns: geometryType,
    examples: [{ formula: 'geo_point(vec3(location, top_z))', on: 'Poles' }],
    run: ({ location }) => new GeometryValue([{ kind: 'point', point: positionOf(location) }]),
  }),
  defineFunction({
    name: 'geo_linestring',
    summary: 'A line, or several as one geometry.',
    parameters: {
      items: {
        type: nestedPositions,
        variadic: true,
        nulls: 'error',
        about: 'For each line, a list of two or more positions.',
      },
    },
    returns: geometryType,
    examples: [{ formula: 'geo_linestring([pole1.location, get_centroid(self)])', on: 'Spans' }],
    run({ items }) {
      const lines = groupsOf(items, 1);
      return new GeometryValue(
        lines.map((line, at) => lineThrough(line, `Line ${at + 1} of items`)),
      );
    },
  }),
  defineFunction({
    name: 'geo_polygon',
    summary: 'A polygon, or several as one geometry.',
    parameters: {
      items: {
        type: nestedPositions,
        variadic: true,
        nulls: 'error',
        about:
          'For each polygon, a list of rings: the outer one, then any holes. A ring is a list of positions, and need not be closed.',
      },
    },
    returns: geometryType,
    examples: [
      {
        formula: `convex_area(geo_polygon(list(list(${ZERO}, ${ZERO} + vec2(4m, 0m), ${ZERO} + vec2(0m, 3m)))))`,
        result: '6m2',
      },
    ],
    async run({ items }) {
      // An item that is a bare ring is a polygon of its own, and not a hole in the one before.
      const polygons = items.some(isList)
        ? items.flatMap((item) => groupsOf(isList(item) ? item : [item], 2))
        : [[items]];
      const shapes: Shape[] = [];
      for (const [at, rings] of polygons.entries())
        shapes.push(await polygonOf(rings, `Polygon ${at + 1} of items`));
      return new GeometryValue(shapes);
    },
  }),
  defineFunction({
    name: 'polyline3',
    summary: 'A line through 3D positions.',
    parameters: {
      vertices: {
        type: nestedPositions,
        variadic: true,
        nulls: 'error',
        about: 'Two or more absolute 3D positions, or a list of them.',
      },
    },
    returns: geometryType,
    examples: [
      {
        formula:
          'measure_distance(polyline3(origin(), origin() + vec3(9m, 0m, 0m)), origin() + vec3(5m, 3m, 4m)).distance',
        result: '5m',
      },
    ],
    run({ vertices }) {
      const all = flatten(vertices);
      const wrong = all.findIndex(
        (vertex) => vertex instanceof Vector && (vertex.size !== 3 || !vertex.absolute),
      );
      if (wrong >= 0) {
        throw new WayleaveError(
          `Vertex ${wrong + 1} of vertices must be an absolute 3D position, such as origin() + vec3(1m, 2m, 3m).`,
        );
      }
      return new GeometryValue([lineThrough(all, 'vertices')]);
    },
  }),
];

const depthOf = (value: Value): number => (isList(value) ? 1 + depthOf(value[0] ?? null) : 0);

/** The lists that are nested `depth` deep, wrapping or unwrapping what was given to reach them. */
function groupsOf(items: List, depth: number): List[] {
  const given = depthOf(items);
  if (given < depth) return groupsOf([items], depth);
  if (given === depth) return [items];
  return items.flatMap((item) => groupsOf(isList(item) ? item : [item], depth));
}

function lineThrough(vertices: List, name: string): Shape {
  const points = checked(vertices, name);
  if (points.length < 2)
    throw new WayleaveError(`${name} needs at least 2 vertices, and has ${points.length}.`);
  return { kind: 'line', points };
}

async function polygonOf(lists: List, name: string): Promise<Shape> {
  checked(flatten(lists), name);
  const rings = lists.map((ring) => closeRing(checked(flatten([ring]), name)));
  const fault = await checkPolygon(rings);
  if (fault) throw new WayleaveError(`${name} ${fault}.`);
  return { kind: 'polygon', rings };
}

function checked(vertices: List, name: string): Position[] {
  const positions = vertices.map((vertex, at) => {
    if (!(vertex instanceof Vector) || vertex.dimension !== LENGTH) {
      throw new WayleaveError(
        `${name} has ${describeValue(vertex)} as vertex ${at + 1}, where a position belongs.`,
      );
    }
    return positionOf(vertex);
  });
  if (positions.some(isFlat) && !positions.every(isFlat)) {
    throw new WayleaveError(
      `${name} mixes 2D and 3D positions. Use vec2 or vec3 to make them alike.`,
    );
  }
  return positions;
}
