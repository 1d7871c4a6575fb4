import { WayleaveError } from '../../errors.ts';
import { checkListLength } from '../../formula/limits.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { position } from '../../formula/values/vector.ts';
import { cellBox, cellId, cellsCovering } from '../../geometry/grid.ts';
import { MeasuredPath, pathsOf, SAME_PLACE } from '../../geometry/plane/paths.ts';
import { evenSteps } from '../../geometry/ranges.ts';
import { drawn, type Shape } from '../../geometry/shape.ts';
import type { Box2 } from '../../geometry/space.ts';
import { worldOf } from '../world.ts';
import { geometryType, GeometryValue } from './geometry-value.ts';
import { footprintsOf, placed } from './shapes-of.ts';

const MAX_SLICES = 100;
const LINE = 'polyline3(origin(), origin() + vec3(20m, 0m, 0m))';

export const derived = [
  defineFunction({
    name: 'make_outline',
    summary:
      'A 2D polygon around things: their alpha shape, with a margin. Null when that has no area.',
    parameters: {
      geometries: { type: P.many(placed), about: 'Geometries, positions, objects or selections.' },
      concavity_radius: {
        type: P.length,
        default: 20,
        about: 'A gap is filled where a circle of this radius cannot enter it.',
      },
      buffer: {
        type: P.length,
        default: 10,
        nulls: 'error',
        about: 'The margin, which also gives lines and points a width.',
      },
    },
    returns: geometryType,
    examples: [
      {
        formula: `geo_intersect(make_outline(${LINE}, buffer: 5m), origin() + vec3(9m, 4m, 0m))`,
        result: 'true',
      },
    ],
    async run({ geometries, concavity_radius, buffer }, context) {
      checkPositive(concavity_radius, 'concavity_radius');
      if (!(buffer >= 0 && buffer <= MAX_BUFFER))
        throw new WayleaveError(`buffer must be from 0 m to 100 km, and is ${buffer} m.`);
      const { outlineOf } = await import('../../geometry/plane/outline.ts');
      const polygons = outlineOf(await footprintsOf(geometries, context), concavity_radius, buffer);
      return polygons.length > 0 ? new GeometryValue(polygons) : null;
    },
  }),
  defineFunction({
    name: 'make_grid',
    summary:
      "The squares that cover the network, the LiDAR or both, in a grid aligned to the CRS's zero. Each has an `id`.",
    parameters: {
      cell_size: { type: P.length, default: 500, about: 'The side of a square.' },
      cover_model: {
        type: P.boolean,
        optional: true,
        about: 'Cover every pole and span. True unless `cover_point_cloud` is true.',
      },
      cover_point_cloud: { type: P.boolean, default: false, about: 'Cover every LiDAR tile.' },
    },
    returns: T.list(geometryType),
    examples: [
      {
        formula: 'make_grid(250m, cover_point_cloud: true)',
        on: 'Spans',
      },
    ],
    async run({ cell_size, cover_point_cloud, cover_model = !cover_point_cloud }, context) {
      checkPositive(cell_size, 'cell_size');
      if (!cover_model && !cover_point_cloud)
        throw new WayleaveError('cover_model or cover_point_cloud must be true.');
      const world = worldOf(context);
      const boxes = [
        ...(cover_model ? await world.networkAreas() : []),
        ...(cover_point_cloud ? await world.cloud.tileBoxes() : []),
      ];
      return cellsCovering(boxes, cell_size).map(
        (cell) => new GeometryValue([square(cellBox(cell, cell_size))], cellId(cell)),
      );
    },
  }),
  defineFunction({
    name: 'get_outline_interval_points',
    summary:
      'Positions at even steps along each line and ring, from its start. A point gives itself.',
    parameters: {
      geom: { type: P.many(placed), about: 'A geometry or an object, or a list of them.' },
      interval: { type: P.length, default: 10, about: 'The step, along the line.' },
    },
    returns: T.list(T.position()),
    examples: [{ formula: `len(get_outline_interval_points(${LINE}, interval: 5m))`, result: '5' }],
    async run({ geom, interval }, context) {
      checkPositive(interval, 'interval');
      const parts = (await footprintsOf(geom, context)).flatMap((shape) => drawn(shape));
      const walks = parts.flatMap((part) =>
        pathsOf(part).map((points) => {
          const path = new MeasuredPath(points);
          // A ring's end is its start, and is not given twice.
          const reach = path.length + (part.kind === 'polygon' ? -SAME_PLACE : SAME_PLACE);
          return { path, count: Math.floor(Math.max(0, reach) / interval) + 1 };
        }),
      );
      checkListLength(walks.reduce((sum, { count }) => sum + count, 0));
      return walks.flatMap(({ path, count }) =>
        Array.from({ length: count }, (_, at) => position(path.pointAt(at * interval))),
      );
    },
  }),
  defineFunction({
    name: 'slice_line',
    summary: 'A line cut into parts of equal length. Each line of a multi-line is cut on its own.',
    parameters: {
      line: { type: placed, about: 'A line, or a span for its centre line.' },
      num_slices: { type: P.integer, about: `From 1 to ${MAX_SLICES}.` },
    },
    returns: T.list(geometryType),
    examples: [
      {
        formula: `get_centroid(slice_line(${LINE}, 2)[1])`,
        result: 'vec2(origin()) + vec2(15m, 0m)',
      },
    ],
    async run({ line, num_slices }, context) {
      if (num_slices < 1 || num_slices > MAX_SLICES) {
        throw new WayleaveError(
          `num_slices must be from 1 to ${MAX_SLICES}, and is ${num_slices}.`,
        );
      }
      return (await footprintsOf([line], context)).flatMap((shape) => {
        const [part] = shape.kind === 'catenary' ? drawn(shape) : [shape];
        if (part?.kind !== 'line')
          throw new WayleaveError(`line must be a line, not a ${shape.kind}.`);
        const path = new MeasuredPath(part.points);
        const cuts = evenSteps(0, path.length, num_slices);
        return cuts
          .slice(1)
          .map(
            (to, at) => new GeometryValue([{ kind: 'line', points: path.slice(cuts[at]!, to) }]),
          );
      });
    },
  }),
];

const MAX_BUFFER = 100_000;

export function checkPositive(metres: number, argument: string): void {
  if (metres > 0 && Number.isFinite(metres)) return;
  throw new WayleaveError(`${argument} must be more than 0 m, and is ${metres} m.`);
}

function square({ minX, minY, maxX, maxY }: Box2): Shape {
  const first = { x: minX, y: minY };
  return {
    kind: 'polygon',
    rings: [[first, { x: maxX, y: minY }, { x: maxX, y: maxY }, { x: minX, y: maxY }, first]],
  };
}
