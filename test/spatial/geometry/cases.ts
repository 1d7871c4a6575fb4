import { expect, it } from 'vitest';
import { Session } from '../../../lib/formula/evaluate/session.ts';
import { coreFunctions } from '../../../lib/formula/functions/families.ts';
import { Registry } from '../../../lib/formula/registry/registry.ts';
import { toJson } from '../../../lib/formula/values/json.ts';
import { spatialFunctions } from '../../../lib/spatial/functions.ts';

const session = new Session({ registry: new Registry([...coreFunctions, ...spatialFunctions]) });

export const withoutProject = async (formula) => session.evaluate(formula);

/** `@(1, 2)` in a formula is the position at those metres, 2D or 3D. */
const withPositions = (formula) =>
  formula.replace(/@\(([^)]*)\)/g, (_, numbers) =>
    numbers.split(',').length === 2
      ? `(vec2(origin()) + vec2(${numbers}) * 1m)`
      : `(origin() + vec3(${numbers}) * 1m)`,
  );

/** A test for each [formula, JSON to the millimetre or the pattern of an error, object]. */
export function cases(evaluate, rows) {
  for (const [formula, expected, on] of rows) {
    it(formula.replace(/\s+/g, ' '), async () => {
      const result = (async () => toJson(await evaluate(withPositions(formula), on)))();
      if (expected instanceof RegExp) await expect(result).rejects.toThrow(expected);
      else expect(withoutUnits(await result)).toEqual(roughly(withoutUnits(expected)));
    });
  }
}

/** Lengths and areas are in metres, so their numbers alone are compared. */
function withoutUnits(json) {
  if (Array.isArray(json)) return json.map(withoutUnits);
  return ['m', 'm2'].includes(json?.unit) ? json.value : json;
}

function roughly(expected) {
  if (typeof expected === 'number') return expect.closeTo(expected, 2.7);
  if (Array.isArray(expected)) return expected.map(roughly);
  if (expected?.constructor !== Object) return expected;
  return Object.fromEntries(Object.entries(expected).map(([key, value]) => [key, roughly(value)]));
}
