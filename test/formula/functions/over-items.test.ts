import { describe, expect, it } from 'vitest';
import { Checker } from '../../../lib/formula/check/checker.ts';
import { describeType } from '../../../lib/formula/types.ts';
import { itGives, resultOf } from '../../support/formula-cases.ts';

const check = (formula) => new Checker().check(formula);

describe('a list and a function of its items', () => {
  itGives([
    ['[all([1, 2], x => x > 1), all([1, 2], x => x > 0)]', [false, true]],
    ['[any([1, 2], x => x > 5), any([1, 2], x => x > 1)]', [false, true]],
    ['[none([1, 2], x => x > 5), none([1, 2], x => x > 1)]', [true, false]],
    ['all([[1], []], xs => len(xs) > 0)', false],
    ['all(null, x => true)', null],
    ['sum([1, 2], x => x * 2)', 6],
    ['avg([10, 20], (x, at) => x + at)', 15.5],
    ['[min([1, 2], x => -x), max([1, 2], x => -x)]', [-2, -1]],
    ['list(x => x + 1)[0](1)', 2],
  ]);

  it('has the type that the function gives, and its mistakes', () => {
    expect(describeType(check('max([1, 2], x => x * 1m)').type)).toBe('a length');
    expect(check('any([1m], x => x > 4)').problems[0].message).toContain('Cannot compare');
    expect(check('sum([1m], x => x < 4m)').problems[0].message).toContain('To count things');
  });
});

it.each([
  ['if(x => 1, 1, 2)', /neither true nor false/],
  ['true && (x => false)', /neither true nor false/],
  ['any([1], x => y => false)', /neither true nor false/],
  ['not(x => 1)', /value cannot be a function/],
  ['between(x => 1, 0, 2)', /value cannot be a function/],
  ['any(x => true, [1])', /after one list/],
  ['sum(1, 2, x => x)', /after one list/],
  ['max(1, x => x)', /after one list/],
  ['sum([x => x])', /cannot be added/],
  ['(x => 1) = 1', /cannot be compared/],
  ['"a" & (x => 1)', /cannot be compared or joined/],
])('%s is an error, when run and when checked', async (formula, message) => {
  await expect(resultOf(formula)).rejects.toThrow(message);
  expect(
    check(formula)
      .problems.map((problem) => problem.message)
      .join(),
  ).toMatch(message);
});
