import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Checker } from '../../lib/formula/check/checker.ts';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { describeType, itemOf, T } from '../../lib/formula/types.ts';
import { parseQuantity } from '../../lib/formula/units/quantity.ts';
import { typeOf } from '../../lib/formula/values/type-of.ts';
import { recordOf } from '../../lib/formula/values/value.ts';
import { declare, Post, postType, registryWith } from './line-model.ts';

const environment = {
  registry: registryWith(
    declare(
      'opaque',
      { value: { type: { name: '', accepts: () => true, coerce: (v) => v }, about: '' } },
      ({ value }) => value,
    ),
  ),
  params: recordOf({ limit: parseQuantity('4m'), zero: 0 }),
  tables: new Map([['gaps', [recordOf({ kv: parseQuantity('11kV'), gap: parseQuantity('2m') })]]]),
};
const checkerOf = (fields = { near: 'scan(5m)', spare: 'height - 1m', hits: 'len(near)' }) =>
  new Checker({
    ...environment,
    fields: { Post: fields },
    extraFields: { Post: { owner: T.text } },
  });
const checker = checkerOf();
const check = (formula) => checker.check(formula, { self: postType });
const found = (formula) =>
  check(formula).problems.map(({ span, message }) => [
    formula.slice(span.start, span.end),
    message,
  ]);

describe('the checker', () => {
  it.each([
    ['spare < 4', 'spare < 4', 'Cannot compare a length with a plain number'],
    ['near < 4m', 'near < 4m', 'Cannot compare a Selection with a length'],
    ['Posts[].top_z + top_z', 'Posts[].top_z + top_z', 'Both are absolute'],
    ['1 + (', '(', 'never closed'],
    ['1 + 2mtr', 'mtr', 'Unknown unit'],
    ['unit_value(1, "feeet")', '"feeet"', 'Did you mean "feet"?'],
    ['next.spar', 'spar', 'Did you mean "spare"?'],
    ['let(total: 1, totl)', 'totl', 'Did you mean "total"?'],
    ['$params.limt', 'limt', 'Did you mean "limit"?'],
    ['scan(1m, list("veg", "grund"))', 'list("veg", "grund")', 'Did you mean "ground"?'],
    ['scan(Posts)', 'Posts', 'scan: radius must be a length'],
    ['scan(1m, height)', 'height', 'must be a point type'],
    ['len(height)', 'height', 'len: value must be'],
    ['filter(Posts, p => p.height > 3)', 'p.height > 3', 'Cannot compare'],
    ['broadcast(p: Posts, p.hight)', 'hight', 'Did you mean "height"?'],
    ['max(height, 1kV)', 'max(height, 1kV)', 'max: Cannot compare'],
    ['between(height, 1m, 3)', 'between(height, 1m, 3)', 'Cannot compare'],
    ['if(hits > 0, 0, height) > 3', 'if(hits > 0, 0, height) > 3', 'Cannot compare'],
    [
      'lookup($tables.gaps, "kv", 11, "gap")',
      'lookup($tables.gaps, "kv", 11, "gap")',
      'Cannot compare',
    ],
    ['vec2(origin()).z', 'z', 'Unknown field'],
    ['height = "20m"', 'height = "20m"', 'never equal'],
  ])('finds the one mistake in %s', (formula, place, message) => {
    expect(found(formula)).toEqual([[place, expect.stringContaining(message)]]);
  });

  it('reports every mistake at once, in order', () => {
    const places = found('if(hieght > 1m, sqr(2furlong), scan(radus: 1m + 1), 1kV - 1A)').map(
      ([place]) => place,
    );
    expect(places).toEqual(['hieght', 'sqr', 'furlong', 'radus', '1m + 1', '1kV - 1A']);
  });

  it.each([
    'if($params.zero = 0, 0, 1 / $params.zero)',
    'height ^ hits < 1m2',
    'index(opaque([1m]) > 0m, 0)',
    'sum([]) + height',
    'next = "P3" && owner != null',
    '[{a: 1}, {b: 2}][1].b',
    'if(hits > 0, "none", height) & ""',
  ])('has nothing against %s', (formula) => {
    expect(found(formula)).toEqual([]);
  });

  it.each([
    ['spare * height', 'an area'],
    ['min(Posts[].top_z)', 'a coordinate'],
    ['if(hits > 0, "cut", spare < $params.limit, "watch")', 'text'],
    ['if(hits > 0, 0, height)', 'a length'],
    ['opaque(1) > 2', 'true or false'],
    ['min_by(Posts, p => p.height).near', 'a Selection'],
    ['Posts[].Tags', 'a list (each text)'],
    ['lookup($tables.gaps, "kv", 11kV, "gap")', 'a length'],
    ['hits * unit("degF")', 'a temperature'],
    ['vec3(vec2(origin()), top_z)', 'a 3D position'],
    ['if(hits > 0, "a", 1)', 'any value'],
  ])('infers the type of %s', (formula, expected) => {
    expect(describeType(check(formula).type)).toBe(expected);
  });

  it('tells which fields and effects a formula rests on', () => {
    const { names, fields, effects } = check('next.hits + len(OWNER)');
    expect([...names]).toEqual(['next', 'owner']);
    expect([...fields].sort()).toEqual(['Post.hits', 'Post.near', 'Post.next', 'Post.owner']);
    expect([...effects]).toEqual(['lidar']);
    expect([...check('opaque(self).hits').effects]).toEqual(['lidar']);
    expect(check('spare').effects.size).toBe(0);
  });

  it('reports a cycle once, and only warns of one that a condition may break', () => {
    const fields = {
      a: '1 + b',
      b: 'if(self.a, 1)',
      c: 'if(height > 0, 1, c)',
      d: 'if(next, next.d, 0)',
      e: 'a',
    };
    const looped = checkerOf(fields);
    expect(
      Object.keys(fields).flatMap((name) => looped.checkField(postType, name).problems),
    ).toEqual([
      {
        severity: 'error',
        message: expect.stringContaining('a -> b -> a'),
        span: { start: 4, end: 5 },
      },
      {
        severity: 'warning',
        message: expect.stringContaining('c -> c'),
        span: { start: 18, end: 19 },
      },
    ]);
  });

  it('follows a chain of fields far longer than the stack', () => {
    const fields = Object.fromEntries(
      Array.from({ length: 1500 }, (_, i) => [`f${i}`, `f${i + 1}`]),
    );
    expect(
      checkerOf({ ...fields, f1500: 'scan(1m)' }).checkField(postType, 'f0').effects,
    ).toContain('lidar');
  });
});

describe('the checker, against the evaluator', () => {
  const leaves = `2|3m|10°C|5K|1kV|"a"|true|null|height|top_z|Tags|Posts|self|origin()|vec2(1m, 2m)|[1m, 2m]|[true, false]|Posts[].height|opaque([1, 2])|opaque(2m)|{a: 1m}`;
  const unary = `-#|!#|#.height|#.length|#.x|#.a|#[0]|#[]|[#]|len(#)|sum(#)|avg(#)|max(#)|abs(#)|round(#)|sqrt(#)|any(#)|unique(#)|vec2(#)|magnitude(#)|later(#)|broadcast(x: #, [x])|map_values(#)`;
  const binary = `# + #|# - #|# * #|# / #|# ^ #|# & #|# < #|# = #|[#, #]|vec3(#, #)|min(#, #)|index(#, #)|filter(#, #)|dot(#, #)|let(x: #, x * #)`;
  const lazy = `if(#, #, #)|# && #|# OR #|try(#, #)|first_non_null(#, #)|case(#, #, #)`;

  function formulas(...shapes) {
    const templates = shapes
      .join('|')
      .split('|')
      .map((shape) => shape.replace('OR', '||'));
    const leaf = fc.constantFrom(...leaves.split('|'));
    const over = (part) =>
      fc
        .tuple(fc.constantFrom(...templates), part, part, part)
        .map(([shape, ...parts]) => shape.replace(/#/g, () => `(${parts.pop()})`));
    return over(fc.oneof(leaf, over(leaf)));
  }

  const session = new Session(environment);
  const outcome = async (formula) => session.evaluate(formula, { self: new Post(2) });

  function conforms(value, type) {
    if (value === null || type.kind === 'any') return true;
    if (Array.isArray(value)) {
      const isEach = (item) => item && value.every((each) => conforms(each, item));
      return Boolean(isEach(itemOf(type)) || (type.orList && isEach(type)));
    }
    const actual = typeOf(value);
    const agrees = (key) => type[key] === undefined || type[key] === actual[key];
    return value === 0
      ? type.kind === 'number'
      : ['kind', 'dimension', 'absolute', 'size'].every(agrees);
  }

  it('infers a type that the value has', async () => {
    const property = fc.asyncProperty(formulas(unary, binary, lazy), async (formula) => {
      const [value, { type, problems }] = [
        await outcome(formula).catch(() => null),
        check(formula),
      ];
      return problems.length > 0 || conforms(value, type);
    });
    await fc.assert(property, { seed: 4, numRuns: Number(process.env.RUNS ?? 1000) });
  });

  it('finds no error in a formula that gives a value', async () => {
    const property = fc.asyncProperty(formulas(unary, binary), async (formula) => {
      if (check(formula).problems.every(({ severity }) => severity === 'warning')) return;
      // A null, a 0 or an empty list can carry a real mistake through one evaluation.
      const parts = [
        formula,
        ...(formula.match(/\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/g) ?? []),
      ];
      const values = await Promise.all(parts.map(outcome)).catch(() => [null]);
      expect(
        values.some(
          (value) => [value].flat(9).every((each) => !each) || [value].flat(9).includes(null),
        ),
      ).toBe(true);
    });
    await fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 1000) });
  });
});
