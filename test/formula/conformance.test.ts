import { describe, expect, it } from 'vitest';
import { FormulaError } from '../../lib/formula/errors.ts';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { toResult } from '../../lib/formula/values/json.ts';
import { failuresAmong, readConformanceLines } from '../support/conformance.ts';
import { hasSharedData } from '../support/shared-data.ts';

async function outcomeOf({ formula, dialect }) {
  try {
    return toResult(await new Session({ dialect }).evaluate(formula));
  } catch (error) {
    // A line that must fail must not pass by way of a misspelt name or a crash.
    const isIntended =
      error instanceof FormulaError && !error.cause && !/^Unknown/.test(error.message);
    return isIntended ? { error: error.message } : { unexpected: error.message };
  }
}

describe.skipIf(!hasSharedData)('the reference manuals', () => {
  it('have 820 formulas that each give their result', async () => {
    const lines = readConformanceLines();
    expect(lines).toHaveLength(820);
    expect(failuresAmong(lines, await Promise.all(lines.map(outcomeOf)))).toEqual([]);
  });
});
