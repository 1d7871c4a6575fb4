import { expect, it } from 'vitest';
import { FormulaError } from '../../lib/formula/errors.ts';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { toJson } from '../../lib/formula/values/json.ts';

export const NOW = Date.parse('2031-03-09T22:30:15.250Z');

const session = new Session({ now: NOW });

/** A formula's result as JSON. The other argument's entries are its variables. */
export const resultOf = async (formula, variables = {}) =>
  toJson(await session.evaluate(formula, { variables: new Map(Object.entries(variables)) }));

/** One test for each formula, against its result as JSON, or a pattern for its error. */
export function itGives(cases) {
  for (const [formula, expected] of cases) {
    if (expected instanceof RegExp) {
      it(`${formula} fails with ${expected}`, async () => {
        await expect(resultOf(formula)).rejects.toThrow(expected);
        await expect(resultOf(formula)).rejects.toBeInstanceOf(FormulaError);
      });
    } else {
      it(`${formula} is ${JSON.stringify(expected)}`, async () => {
        expect(await resultOf(formula)).toEqual(expected);
      });
    }
  }
}
