import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FormulaError } from '../../lib/formula/errors.ts';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { coreFunctions } from '../../lib/formula/functions/families.ts';
import { toJson } from '../../lib/formula/values/json.ts';

const AWKWARD =
  String.raw`null true 0 -1 1 2.5 1e21 -1e308 NaN 5m 10°C NaN*1m "" "\u0020" "a" "7" "%" "\ud800" "😀"
  "__proto__" "2031-03-09" "yyyy" "days" "0.0a" "m" [] [null] [1,"a"] [[1,2,3]] {} {a:1} x=>x vec2(1,2) origin()
  epoch_timestamp() parse_json("1e999") colored_text("f00","a")`.split(/\s+/);

it('gives a result or a located error for any function with any arguments, and never a crash', async () => {
  const session = new Session();
  const values = await Promise.all(AWKWARD.map((source) => session.evaluate(source)));
  const picks = fc.array(fc.nat(AWKWARD.length - 1), { minLength: 7, maxLength: 7 });
  const crashes = [];
  for (const [seed, { name, parameters }] of coreFunctions.entries()) {
    const most = Object.values(parameters).reduce(
      (sum, { variadic }) => sum + (variadic ? 2 : 1),
      0,
    );
    for (const [run, picked] of fc
      .sample(picks, { seed, numRuns: 40 * most, unbiased: true })
      .entries()) {
      const chosen = picked.slice(0, 1 + (run % most));
      const formula = `${name}(${chosen.map((_, place) => `a${place}`)})`;
      const variables = new Map(chosen.map((index, place) => [`a${place}`, values[index]]));
      try {
        toJson(await session.evaluate(formula, { variables }));
      } catch (error) {
        const isClear = error instanceof FormulaError && error.span && !error.cause;
        if (!isClear)
          crashes.push(`${name}(${chosen.map((index) => AWKWARD[index])}): ${error.message}`);
      }
    }
  }
  expect(crashes).toEqual([]);
});
