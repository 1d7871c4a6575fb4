import fc from 'fast-check';
import * as ohm from 'ohm-js';
import { describe, expect, it } from 'vitest';
import { excerptOf, FormulaError } from '../../lib/formula/errors.ts';
import { addAstOperation, formulaGrammar } from '../../lib/formula/syntax/grammar.ts';
import { failure, m, run } from './line-model.ts';

describe('the syntax', () => {
  it.each([
    ['1.5e3 + .5', 1500.5],
    [`"a" & 'b' & “c” & ‘d’`, 'abcd'],
    [String.raw`'a\n\t\\\'\u00e9\d'`, "a\n\t\\'é\\d"],
    ['"(// not a comment" // but this is "(', '(// not a comment'],
    ['[TRUE, Null, undefined, NaN = NaN,]', [true, null, null, false]],
    [`{a: 1, 'b.c': {}, }`, { a: 1, 'b.c': {} }],
    ['-2 ^ 2', -4],
    ['2 ^ -1 * 4', 2],
    ['2 ^ 3 ^ 2', 512],
    ['1 + 2 & 3 * 4', '312'],
    ['"a" & "b" = "ab"', true],
    ['1 < 2 = 3 < 4', true],
    ['true || false && false', true],
    ['!true || true', true],
    ['false ? 1 : false ? 2 : 3', 3],
    ['[1 == 1, 1 <> 1, 1 != 2]', [true, false, true]],
    ['2.345.round(precision: 2,)', 2.35],
    ['((a, b) => a - b)(5, 3)', 2],
    ['let(add2: x => y => x + y, add2(1)(2))', 3],
    ['LEN(tags) + HEIGHT / 1m', 21],
    ['1.6kg/m * 10m', { value: 16, unit: 'kg' }],
    ['9.81m/s^2 * 2s', { value: 19.62, unit: 'm/s' }],
    ['3m^2', { value: 9, unit: 'm2' }],
    ['40m/height', 2],
    ['10m/min(2, 5)', m(5)],
    ['1\u00a0+\n\t1', 2],
  ])('reads %s', async (formula, expected) => {
    expect(await run(formula)).toEqual(expected);
  });

  it.each([
    ['', 0, /empty/],
    ['1 +', 3, /ends too soon: expected a value/],
    ['max(1, (2', 7, /"\(" is never closed/],
    ['max(1 2)', 6, /Unexpected "2"/],
    ['1 + "abc', 4, /no closing quotation mark/],
    ['4 m', 2, /no space/],
    ['a AND b', 2, /&&/],
    ['1 + 4metrs', 5, /Unknown unit "metrs". Did you mean "metre/],
    ['1 + 1e999', 4, /too large/],
    ['"😀" + * 2', 7, /Unexpected "\*"/],
    ['1 + rund(2)', 4, /Unknown function "rund". Did you mean "round"/],
    ['let(1, 2)', 0, /names with their values/],
  ])('places the mistake in %j', async (formula, start, message) => {
    const error = await failure(formula);
    expect(error.message).toMatch(message);
    expect(error.span.start).toBe(start);
  });

  it('puts carets under the place, on its own line', () => {
    expect(excerptOf('if(a,\n  hieght,\n  2)', { start: 8, end: 14 })).toBe('  hieght,\n  ^^^^^^');
  });

  it('groups arithmetic as a shunting-yard evaluator does', async () => {
    const levels = { '+': 1, '-': 1, '*': 2, '/': 2 };
    const apply = {
      '+': (a, b) => a + b,
      '-': (a, b) => a - b,
      '*': (a, b) => a * b,
      '/': (a, b) => a / b,
    };
    const operand = fc.integer({ min: -9, max: 9 }).filter(Boolean);
    const terms = fc.array(fc.tuple(fc.constantFrom(...Object.keys(levels)), operand));
    const property = fc.asyncProperty(operand, terms, async (first, rest) => {
      const [values, waiting] = [[first], []];
      const reduce = () => values.push(apply[waiting.pop()](...values.splice(-2)));
      for (const [operator, value] of rest) {
        while (levels[waiting.at(-1)] >= levels[operator]) reduce();
        waiting.push(operator);
        values.push(value);
      }
      while (waiting.length > 0) reduce();
      expect(await run([first, ...rest.flat()].join(' '))).toBe(values[0] + 0);
    });
    await fc.assert(property, { seed: 1 });
  });

  it('gives a result or a located error for any text', async () => {
    const tokens = `( ) [ ] { } , : ? . => + - * / ^ & && ! < = " ' “ \\ // 1 0 2.5 e m °C kg/m x self Posts height if let sum null $params 😀`;
    const soup = fc.array(fc.constantFrom(' ', '\n', ...tokens.split(' ')), { maxLength: 9 });
    const text = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.string(),
      soup.map((parts) => parts.join('')),
    );
    const property = fc.asyncProperty(text, (formula) =>
      run(formula).then(
        () => true,
        (error) => {
          expect(error).toBeInstanceOf(FormulaError);
          expect(error.cause).toBeUndefined();
          const { start, end } = error.span;
          return 0 <= start && start <= end && end <= formula.length;
        },
      ),
    );
    await fc.assert(property, { seed: 2, numRuns: 1200 });
  });

  it('can be inherited by another grammar', () => {
    const heir = ohm.grammar('Heir <: Formula { Column = "{{" Expression "}}" }', {
      Formula: formulaGrammar(),
    });
    const semantics = addAstOperation(heir.createSemantics()).addOperation('column', {
      Column: (_open, expression, _close) => expression.ast(),
    });
    expect(semantics(heir.match('{{ a + {b: 1}}}', 'Column')).column()).toMatchObject({
      operator: '+',
      left: { text: 'a', start: 3 },
    });
  });
});
