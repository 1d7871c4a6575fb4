import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FormulaError } from '../../lib/formula/errors.ts';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { LIMITS } from '../../lib/formula/limits.ts';
import { equal } from '../../lib/formula/values/compare.ts';
import { toText } from '../../lib/formula/values/text.ts';

const pageOf = (name) => readFileSync(join(import.meta.dirname, '../../docs', name), 'utf8');
const session = new Session();
const evaluate = async (formula) => session.evaluate(formula);

describe.each(['formulas.md', 'text-and-dates.md'])('docs/%s', (name) => {
  const examples = [...pageOf(name).matchAll(/^(.+) \/\/ (?:gives (.+)|fails)$/gm)];

  it.each(examples)('is right that %s', async (_, formula, result) => {
    if (result === undefined) return expect(evaluate(formula)).rejects.toThrow(FormulaError);
    const value = await evaluate(formula);
    expect(equal(value, await evaluate(result)), toText(value)).toBe(true);
  });
});

it('docs/formulas.md states every limit', () => {
  const stated = pageOf('formulas.md')
    .split('## Limits')[1]
    .match(/\d[\d,]*\d/g);
  expect(stated).toEqual(
    expect.arrayContaining(Object.values(LIMITS).map((limit) => limit.toLocaleString('en'))),
  );
});
