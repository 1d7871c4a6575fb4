import { describe, expect, it } from 'vitest';
import { Checker } from '../../lib/formula/check/checker.ts';
import { Trace } from '../../lib/formula/evaluate/context.ts';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { describeFunction } from '../../lib/formula/registry/describe.ts';
import { P } from '../../lib/formula/registry/parameter-types.ts';
import { declare, failure, registryWith, run } from './line-model.ts';

const echo = (args) => Object.values(args).map((arg) => arg ?? null);

const registry = registryWith(
  declare(
    'box',
    {
      width: { type: P.length, aliases: ['hOff'], about: 'To each side.' },
      angle: { type: P.angle, default: 1, about: 'The lean.' },
      every: { type: P.choice('period', ['days'], { bareWords: true }), optional: true, about: '' },
      flag: { type: P.boolean, named: true, default: false, about: '' },
    },
    echo,
    {
      aliases: ['crate'],
      summary: 'Makes a box.',
      examples: [{ formula: 'box(1m)', on: 'Spans' }],
    },
  ),
  declare(
    'has',
    { pattern: { type: P.text, about: '' }, text: { type: P.text, about: '' } },
    echo,
    {
      dialects: { records: ['text', 'pattern'] },
      warning: ({ pattern, text }, { named }) =>
        !named && text.constant && !pattern.constant ? 'This looks swapped.' : undefined,
    },
  ),
);
const session = new Session({ registry, choices: { 'point type': ['hedge'] } });

describe('the runner', () => {
  it.each([
    ['box(10ft)', [3.048, 1, null, false]],
    ['CRATE(HOFF: 0, flag: true, angle: 180deg)', [0, Math.PI, null, true]],
    ['box(1m, null, Days)', [1, 1, 'days', false]],
    ['box([1m, null])', [[1, 1, null, false], null]],
    ['len(scan(2m, ["VEG", ["hedge"]]))', 2],
  ])('gives %s its arguments', async (formula, expected) => {
    expect(await run(formula, session)).toEqual(expected);
  });

  it.each([
    ['box(3)', '3', 'box: width must be a length, not the plain number 3.'],
    ['box(null, 45)', '45', 'box: angle must be an angle'],
    ['box()', 'box()', 'box: width is missing. Write box(width, [angle], [every], [flag:]).'],
    ['box(1m, 0, days, true)', 'true', 'too many arguments'],
    ['box(1m, width: 2m)', 'width', 'width is given twice'],
    ['box(widht: 1m)', 'widht', 'Did you mean "width"?'],
    ['box(angle: 0, 1m)', '1m', 'cannot follow a named one'],
    ['scan(null)', 'null', 'scan: radius must be a length, not null.'],
    ['scan(1m, "vge")', '"vge"', 'Unknown point type "vge". Did you mean "veg"?'],
  ])('refuses %s at the argument', async (formula, place, message) => {
    const error = await failure(formula, session);
    expect(error.message).toContain(message);
    expect(formula.slice(error.span.start, error.span.end)).toBe(place);
  });

  it('orders positional arguments by dialect, and named ones alike', async () => {
    const formula = '[has("a", "b"), has(text: "b", pattern: "a")]';
    expect(await run(formula, session)).toEqual([
      ['a', 'b'],
      ['a', 'b'],
    ]);
    expect(await run(formula, new Session({ registry, dialect: 'records' }))).toEqual([
      ['b', 'a'],
      ['a', 'b'],
    ]);
  });

  it('lets a function warn of a swapped call', () => {
    const warnings = (dialect) =>
      new Checker({ registry, dialect }).check('x => has(x, "a")').problems;
    expect(warnings('network')).toMatchObject([
      { severity: 'warning', message: 'This looks swapped.' },
    ]);
    expect(warnings('records')).toEqual([]);
  });
});

describe('the registry', () => {
  it("marks a user's function, and reports its faults by name", async () => {
    const own = registryWith();
    own.register(declare('mine', {}, () => null.x));
    const trace = new Trace();
    expect((await failure('mine()', new Session({ registry: own }), { trace })).message).toMatch(
      /^mine: /,
    );
    expect([...trace.effects]).toEqual(['custom']);
  });

  it('refuses a name that is taken or cannot be called', () => {
    expect(() => registry.register(declare('SUM', {}, echo))).toThrow(/already a function/);
    expect(() => registry.register(declare('a b', {}, echo))).toThrow(/cannot name a function/);
  });

  it('describes a function from its declaration', () => {
    const help = describeFunction('crate', registry);
    for (const part of [
      'Makes a box.',
      '(a length) To each side.',
      'One of: days.',
      'box(1m)  (on Spans)',
    ]) {
      expect(help).toContain(part);
    }
    expect(describeFunction('has', registry)).toContain(
      'In the records dialect: has(text, pattern).',
    );
    expect(() => describeFunction('bx', registry)).toThrow(/Did you mean "box"/);
  });
});
