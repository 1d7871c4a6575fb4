import { FormulaError } from '../errors.ts';
import { defineFunction, family } from '../registry/declaration.ts';
import { P } from '../registry/parameter-types.ts';
import { T } from '../types.ts';
import { combine, LENGTH, PLAIN } from '../units/dimension.ts';
import { numeric, type Numeric } from '../units/quantity.ts';
import { describeValue } from '../values/type-of.ts';
import { position, Vector, vectorOf } from '../values/vector.ts';

const part = P.either(P.numeric, P.vector);
const vector = { type: P.vector, about: '2D or 3D.' } as const;
const later = (about: string) =>
  ({ type: P.numeric, optional: true, nulls: 'accept', about }) as const;

export const vectorFunctions = family('Vectors', [
  defineFunction({
    name: 'vec2',
    summary: 'A 2D vector from two components, or from a 3D vector without its z.',
    parameters: {
      x: { type: part, about: 'The first component, or a vector.' },
      y: later('The second.'),
    },
    returns: 'probe',
    examples: [{ formula: 'vec2(vec3(3m, 4m, 5m))', result: 'vec2(3, 4) * 1m' }],
    run({ x, y }) {
      if (x instanceof Vector && y === undefined)
        return vectorOf([x.x, x.y], x.dimension, x.absolute);
      return assemble(2, [x, y]);
    },
  }),
  defineFunction({
    name: 'vec3',
    summary:
      'A 3D vector from three components, or from a 2D vector and z. Beside lengths, plain numbers are metres. ' +
      'It is a position if any component is a coordinate.',
    parameters: {
      x: { type: part, about: 'The first component, or a 2D vector.' },
      y: later('The second; after a vector, z.'),
      z: later('The third.'),
    },
    returns: 'probe',
    examples: [{ formula: 'vec3(vec2(3m, 4m), 0)', result: 'vec3(3m, 4m, 0m)' }],
    run: ({ x, y, z }) => assemble(3, [x, y, z]),
  }),
  defineFunction({
    name: 'origin',
    summary: "The zero of the project's coordinates, as a 3D position.",
    parameters: {},
    returns: T.position(3),
    examples: [{ formula: '(origin().z + 100m) - origin().z', result: '100m' }],
    run: () => position({ x: 0, y: 0, z: 0 }),
  }),
  defineFunction({
    name: 'magnitude',
    summary: 'The length of a vector, in its own dimension.',
    parameters: { vector },
    returns: 'probe',
    examples: [{ formula: 'magnitude(vec2(3m, 4m))', result: '5m' }],
    run: ({ vector }) => numeric(Math.hypot(...vector.components), vector.dimension),
  }),
  defineFunction({
    name: 'normalize',
    summary: 'The direction of a vector: no unit, and a magnitude of 1. A zero vector stays zero.',
    parameters: { vector },
    returns: 'probe',
    examples: [{ formula: 'normalize(vec2(3m, 4m))', result: 'vec2(0.6, 0.8)' }],
    run({ vector: { components } }) {
      const length = Math.hypot(...components) || 1;
      return vectorOf(
        components.map((each) => each / length),
        PLAIN,
      );
    },
  }),
  defineFunction({
    name: 'dot',
    summary: 'The dot product of two vectors of one size.',
    parameters: { a: vector, b: vector },
    returns: 'probe',
    examples: [{ formula: 'dot(vec2(3m, 4m), vec2(0, 1))', result: '4m' }],
    run: ({ a, b }) => numeric(a.x * b.x + a.y * b.y + a.z * b.z + 0, productDimension(a, b)),
  }),
  defineFunction({
    name: 'cross',
    summary: 'The cross product of two 3D vectors. Of two 2D vectors, it is the z of that product.',
    parameters: { a: vector, b: vector },
    returns: 'probe',
    examples: [{ formula: 'cross(vec3(1, 0, 0), vec3(0, 2m, 0))', result: 'vec3(0, 0, 2m)' }],
    run({ a, b }) {
      const [dimension, z] = [productDimension(a, b), a.x * b.y - a.y * b.x + 0];
      if (a.size === 2) return numeric(z, dimension);
      return vectorOf([a.y * b.z - a.z * b.y + 0, a.z * b.x - a.x * b.z + 0, z], dimension);
    },
  }),
]);

function assemble(
  size: 2 | 3,
  given: readonly (Numeric | Vector | null | undefined)[],
): Vector | null {
  if (given.includes(null)) return null;
  const parts = given.filter((each) => each !== undefined && each !== null);
  const amounts = parts.flatMap((each) =>
    typeof each === 'number' ? each : each instanceof Vector ? each.components : each.value,
  );
  if (amounts.length !== size)
    throw new FormulaError(`It needs ${size} components, not ${amounts.length}.`);
  const measures = parts
    .filter((each) => typeof each !== 'number')
    .filter((each) => each.dimension !== PLAIN);
  const dimension = measures[0]?.dimension ?? PLAIN;
  const stray = parts.find((each) => {
    const own = typeof each === 'number' ? PLAIN : each.dimension;
    return own !== dimension && each !== 0 && !(own === PLAIN && dimension === LENGTH);
  });
  if (stray !== undefined) {
    throw new FormulaError(
      `Cannot put ${describeValue(measures[0]!)} and ${describeValue(stray)} in one vector.`,
    );
  }
  return vectorOf(
    amounts,
    dimension,
    measures.some(({ absolute }) => absolute),
  );
}

function productDimension(a: Vector, b: Vector) {
  if (a.size !== b.size)
    throw new FormulaError('One vector is 2D and the other 3D. Use vec2() or vec3().');
  return combine(a.dimension, b.dimension, 1);
}
