import { WayleaveError } from '../../errors.ts';
import type { Context } from '../../formula/evaluate/context.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { ANGLE, LENGTH, PLAIN } from '../../formula/units/dimension.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import { position, Vector } from '../../formula/values/vector.ts';
import { describeCrs, toMetres, WGS84, type Crs } from '../../geometry/crs/crs.ts';
import { resolveCrs } from '../../geometry/crs/resolve.ts';
import { sameCrs, transformBetween, transformOutOf } from '../../geometry/crs/transform.ts';
import { drawn, isFlat, mapPositions, withHeight, type Position } from '../../geometry/shape.ts';
import { SpatialValue } from '../spatial-value.ts';
import { World, worldOf } from '../world.ts';
import { geometryType, GeometryValue } from './geometry-value.ts';
import { positionOf } from './shapes-of.ts';

export const reproject = defineFunction({
  name: 'reproject',
  summary: "Coordinates in another CRS's own numbers, with the easting or longitude first.",
  parameters: {
    coord_data: {
      type: P.either(P.vector, P.host(SpatialValue, 'something with a shape')),
      about: "A position, a geometry, or a vector of plain numbers in the source's own units.",
    },
    from: {
      type: P.text,
      optional: true,
      nulls: 'error',
      aliases: ['from_srid'],
      about: "The source CRS. By default the project's.",
    },
    to: {
      type: P.text,
      optional: true,
      nulls: 'error',
      aliases: ['to_srid'],
      about: 'The target CRS. By default WGS 84.',
    },
  },
  returns: ({ coord_data }) => (coord_data.kind === 'host' ? geometryType : T.any),
  examples: [
    { formula: 'reproject(location, to: "EPSG:4326").y', on: 'Poles' },
    {
      formula: 'round(reproject(vec2(3, 0), from: "EPSG:4326", to: "EPSG:32631").x)',
      result: '500000',
    },
  ],
  async run({ coord_data: data, from, to }, context) {
    const foreign = data instanceof GeometryValue && data.foreignCrs ? data : undefined;
    const source = (await crsNamed(from, 'from')) ?? foreign?.foreignCrs ?? worldOf(context).crs;
    const target = (await crsNamed(to, 'to')) ?? WGS84;
    const isHome = context.host instanceof World && (await sameCrs(context.host.crs, target));
    if (data instanceof Vector) {
      const moved = (await moverOf(source, target, data.dimension === LENGTH, context))(
        numbersOf(data, source),
      );
      // Only in metres are the project's own numbers and its positions the same thing.
      const inMetres = target.metresPerUnit === 1 && target.metresPerVerticalUnit === 1;
      return isHome && inMetres ? position(moved) : new Vector(moved, PLAIN);
    }
    const move = await moverOf(source, target, !foreign, context);
    const place = isHome ? (point: Position) => toMetres(target, move(point)) : move;
    const parts = (foreign?.parts ?? (await data.footprint())).flatMap((shape) => drawn(shape));
    return new GeometryValue(
      parts.map((part) => mapPositions(part, place)),
      undefined,
      isHome ? undefined : target,
    );
  },
});

async function crsNamed(
  definition: string | undefined,
  argument: string,
): Promise<Crs | undefined> {
  try {
    return definition === undefined ? undefined : await resolveCrs(definition);
  } catch (error) {
    throw error instanceof WayleaveError
      ? new WayleaveError(`${argument}: ${error.message}`)
      : error;
  }
}

async function moverOf(source: Crs, target: Crs, inMetres: boolean, context: Context) {
  if (inMetres && source.kind === 'geographic') {
    throw new WayleaveError(
      `coord_data is in lengths, but ${describeCrs(source)} is in degrees. Give plain numbers, as in vec2(4.9, 52.4).`,
    );
  }
  const transform = await (inMetres ? transformOutOf : transformBetween)(source, target);
  for (const warning of transform.warnings) context.warn(warning);
  return (point: Position): Position => {
    const { x, y, z } = transform.apply(withHeight(point));
    return isFlat(point) ? { x, y } : { x, y, z };
  };
}

function numbersOf(vector: Vector, source: Crs): Position {
  if (vector.dimension === LENGTH || vector.dimension === PLAIN) return positionOf(vector);
  if (vector.dimension === ANGLE && vector.size === 2 && source.kind === 'geographic') {
    return { x: (vector.x * 180) / Math.PI, y: (vector.y * 180) / Math.PI };
  }
  throw new WayleaveError(
    `coord_data must be a position or plain numbers, not ${describeValue(vector)}.`,
  );
}
