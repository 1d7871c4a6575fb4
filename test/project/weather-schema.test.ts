import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { describeIssues } from '../../lib/project/schema-issues.ts';
import {
  conductorsSchema,
  constructionsSchema,
  environmentsSchema,
  weatherIssues,
} from '../../lib/project/weather-schema.ts';

const schema = z.object({
  conductors: conductorsSchema,
  constructions: constructionsSchema,
  environments: environmentsSchema,
});

function problemsIn(text) {
  const content = parse(text);
  const { data, error } = schema.safeParse(content);
  const issues = error ? describeIssues(schema, content, error.issues) : weatherIssues(data);
  return issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
}

it('reads any units as SI and °C', () => {
  const settings = schema.parse(
    parse(`
      conductors:
        drake: { diameter: 1.108in, mass: 1.094lb/ft, area: 468.6mm2, modulus: 69.64GPa, expansion: 18.82e-6 }
      constructions:
        flat: { conductor: drake, tension: 9kN, wires: { A: { offset: -3ft, drop: 0 } } }
      environments:
        strung: { temperature: 50°F, reference: true }
        heavy: { temperature: 0°F, wind_pressure: 4psf, ice: 0.5in, ice_density: 57.3lb/ft3 }
    `),
  );
  expect(settings.conductors.drake.mass).toBeCloseTo(1.628, 3);
  expect(settings.constructions.flat.tension).toBe(9000);
  expect(settings.constructions.flat.wires.A.offset).toBeCloseTo(-0.9144, 9);
  expect(settings.environments.strung.temperature).toBeCloseTo(10, 9);
  expect(settings.environments.heavy.wind_pressure).toBeCloseTo(191.52, 2);
  expect(settings.environments.heavy.ice_density).toBeCloseTo(917.86, 2);
  expect(weatherIssues(settings)).toEqual([]);
});

it('asks for nothing that no environment needs', () => {
  expect(problemsIn('{}')).toEqual([]);
  const stated = 'environments: { a: { reference: true }, b: { sag_ratio: 0.04 } }';
  expect(problemsIn(`conductors: { c: { mass: 1kg/m } }\n${stated}`)).toEqual([]);
});

const WIRE = 'wires: { A: { offset: 0, drop: 0 } }';
const MILD = 'a: { temperature: 5°C, reference: true }';

it.each([
  ['conductors: { c: { mass: -1kg/m } }', 'conductors.c.mass: It must be above zero'],
  ['conductors: { c: { mass: 1.6 } }', 'conductors.c.mass: 1.6 has no unit'],
  [
    'conductors: { c: { mass: 1kg/m, expansion: 18.8 } }',
    'conductors.c.expansion: Expected a share',
  ],
  ['conductors: { c: { mass: 1kg/m, diamter: 1mm } }', 'Did you mean "diameter"?'],
  [`constructions: { c: { sag: 1m, ${WIRE} } }`, 'constructions.c.sag: One sag cannot suit'],
  [`constructions: { c: { at_span: 80m, ${WIRE} } }`, 'constructions.c.at_span: This is the span'],
  [`constructions: { c: { tension: 1kN, sag_ratio: 0.1, ${WIRE} } }`, 'Give only one of'],
  [
    `constructions: { c: { conductor: x, ${WIRE} } }`,
    'constructions.c.conductor: The project has no',
  ],
  [
    'constructions: { c: { wires: { A: { offset: 0, drop: 0, conductor: x } } } }',
    'c.wires.A.conductor',
  ],
  ['constructions: { c: { wires: {} } }', 'at least one wire'],
  ['constructions: { c: { wires: { A: { offset: 1m } } } }', 'c.wires.A: Give the wire either'],
  ['environments: { a: { temperature: 5°C } }', 'environments: No environment is the reference'],
  [`environments: { ${MILD}, b: { reference: true } }`, 'environments.b.reference: "a" is the'],
  ['environments: { a: { reference: true, sag: 1m } }', 'environments.a: Shapes in the reference'],
  ['environments: { a: { reference: true, temperature: -300°C } }', 'absolute zero'],
  [
    `environments: { ${MILD}, b: { wind_pressure: 5Pa } }`,
    'environments.b: A change of state needs',
  ],
  [`environments: { ${MILD}, b: { wires: { A: {} } } }`, 'b.wires.A: Give the wire one of'],
  [
    `conductors: { c: { mass: 1kg/m } }\nenvironments: { ${MILD}, b: { sag: 2m, ice: 1mm } }`,
    'conductors.c: The environment "b" needs this conductor\'s "diameter"',
  ],
  [
    `conductors: { c: { mass: 1kg/m, area: 9mm2, modulus: 9GPa } }\nenvironments: { ${MILD}, b: { temperature: 50°C } }`,
    '"expansion"',
  ],
])('finds the one mistake in %s', (text, message) => {
  expect(problemsIn(text)).toEqual([expect.stringContaining(message)]);
});
