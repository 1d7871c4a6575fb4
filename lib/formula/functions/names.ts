import { FormulaError } from '../errors.ts';
import {
  defineFunction,
  family,
  type Example,
  type FormulaFunction,
} from '../registry/declaration.ts';
import { P } from '../registry/parameter-types.ts';
import { T } from '../types.ts';

export const nameFunctions = family('Names', [
  binder(
    'let',
    'values',
    'Names values for the formula that follows. Each can use those before it.',
    {
      formula: 'let(width: 2m, area: width * width, area / 2)',
      result: '2m2',
    },
  ),
  binder(
    'broadcast',
    'items',
    'Evaluates the formula once for each item of the named lists, which must be of one length.',
    {
      formula: 'broadcast(sag: [1m, 2m], height: [9m, 8m], height - sag)',
      result: '[8m, 6m]',
    },
  ),
  defineFunction({
    name: 'get',
    summary: 'The value itself. In statements and mappings, value.get() is the same as value.',
    parameters: { value: { type: P.any, about: 'Any value.' } },
    returns: ({ value }) => value,
    constantTime: true,
    examples: [{ formula: 'let(value: 10m, value.get() * 1.05)', result: '10.5m' }],
    run: ({ value }) => value,
  }),
]);

function binder(
  name: string,
  binds: 'values' | 'items',
  summary: string,
  example: Example,
): FormulaFunction {
  const run = () => {
    throw new FormulaError(`${name} can only be called from a formula.`);
  };
  return { name, binds, summary, parameters: {}, returns: T.any, examples: [example], run };
}
