import { WayleaveError } from '../../errors.ts';
import { defineFunction, family } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { transformBody } from '../../geometry/bodies/body.ts';
import { completeFrame } from '../../geometry/bodies/frame.ts';
import { radialBody } from '../../geometry/bodies/radial-body.ts';
import { catenariesOf } from '../cables/catenaries-of.ts';
import { checkPositive } from '../geometry/derived.ts';
import { SpatialValue } from '../spatial-value.ts';
import { bodyType, BodyValue } from './body-value.ts';
import { loadBodies } from './load-bodies.ts';

// A null would leave the body somewhere else, or of another size, and so look clear.
const axis = (name: string) =>
  ({
    type: P.axis,
    named: true,
    optional: true,
    nulls: 'error',
    about: `Where one metre along the body's ${name} axis goes.`,
  }) as const;

export const bodyFunctions = family('Bodies', [
  loadBodies,
  defineFunction({
    name: 'transform_body',
    summary:
      'A copy of a body on new axes, and then moved. A lone `localX` or `localY` turns it about the vertical, and a lone `localZ` about x.',
    parameters: {
      body: { type: P.host(BodyValue, 'a body'), about: 'The body.' },
      translation: {
        type: P.position,
        named: true,
        optional: true,
        nulls: 'error',
        about: "Where the body's zero goes: a 3D position, or an offset.",
      },
      localX: axis('x'),
      localY: axis('y'),
      localZ: axis('z'),
    },
    returns: bodyType,
    examples: [
      {
        formula: 'transform_body(make_radial_body(Cables, 1m), translation: vec3(0m, 0m, -2m))',
        on: 'Spans',
      },
    ],
    run({ body, ...vectors }) {
      for (const [argument, vector] of Object.entries(vectors)) {
        if (vector && !vector.components.every(Number.isFinite))
          throw new WayleaveError(`${argument} must hold finite numbers.`);
      }
      const { localX: x, localY: y, localZ: z, translation: origin } = vectors;
      if (origin?.absolute && origin.size === 2) {
        throw new WayleaveError(
          'translation is a 2D position, which would put the body at height zero. Give it a height, as in vec3(location, ground_z).',
        );
      }
      return new BodyValue(transformBody(body.body, completeFrame({ x, y, z, origin })));
    },
  }),
  defineFunction({
    name: 'make_radial_body',
    summary: 'An open tube around each cable, as one body.',
    parameters: {
      catenary_likes: {
        type: P.many(P.host(SpatialValue, 'a cable or a catenary')),
        about: 'Cables, catenaries or spans.',
      },
      radius: {
        type: P.length,
        default: 1,
        nulls: 'error',
        about: 'From the curve to the corners of the tube.',
      },
      radial_divisions: {
        type: P.integer,
        optional: true,
        about: 'The number of sides. By default, enough to be round within 1 cm.',
      },
      radial_increment: {
        type: P.length,
        optional: true,
        about: 'The longest arc for one side, in place of `radial_divisions`.',
      },
      curve_increment_multiplier: {
        type: P.number,
        default: 1,
        about: 'Scales the distance between rings along the curve.',
      },
      color: { type: P.text, optional: true, about: 'RRGGBB, or RRGGBBAA for a translucent body.' },
    },
    returns: bodyType,
    examples: [{ formula: 'make_radial_body(Cables, 2m, color: "FF000080")', on: 'Spans' }],
    async run({
      catenary_likes,
      radius,
      radial_divisions,
      radial_increment,
      curve_increment_multiplier: spacing,
      color,
    }) {
      checkPositive(radius, 'radius');
      if (!(spacing > 0 && Number.isFinite(spacing)))
        throw new WayleaveError(
          `curve_increment_multiplier must be more than 0, and is ${spacing}.`,
        );
      if (color !== undefined && !/^#?([\da-f]{2}){3,4}$/i.test(color)) {
        throw new WayleaveError('color must be 6 or 8 hexadecimal digits, such as "FF8800".');
      }
      const sides = sidesOf(radius, radial_divisions, radial_increment);
      const catenaries = await catenariesOf(catenary_likes, 'catenary_likes');
      return new BodyValue(
        radialBody(catenaries, { radius, sides, spacing, color: color?.replace('#', '') }),
      );
    },
  }),
]);

function sidesOf(
  radius: number,
  divisions: number | undefined,
  increment: number | undefined,
): number | undefined {
  if (increment === undefined) {
    if (divisions !== undefined && divisions < 3)
      throw new WayleaveError(`radial_divisions must be at least 3, and is ${divisions}.`);
    return divisions;
  }
  if (divisions !== undefined)
    throw new WayleaveError('Give radial_divisions or radial_increment, not both.');
  checkPositive(increment, 'radial_increment');
  return Math.max(3, Math.ceil((2 * Math.PI * radius) / increment));
}
