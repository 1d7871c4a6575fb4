import { describe, expect, it } from 'vitest';
import { Checker } from '../../lib/formula/check/checker.ts';
import { failure, run } from './line-model.ts';

const doubled = (first, twice, times, body = 'a') =>
  `let(a: ${first}, ${`a: ${twice}, `.repeat(times)}${body})`;
const hundred = `[${Array(100).fill(1)}]`;
const loops = (body) =>
  `let(xs: ${hundred}, ${'sum(broadcast(x: xs, '.repeat(5)}${body}${'))'.repeat(5)})`;

const runaways = [
  ['100,000 open brackets', '('.repeat(100_000), /too long: the limit is 20,000 characters/],
  ['10,000 open brackets', '['.repeat(10_000), /nested too deeply/],
  ['a long sum', Array(3000).fill(1).join('+'), /chain of operations/],
  ['a tower of powers', Array(3000).fill(1).join('^'), /chain of operations/],
  ['a run of signs', `${'-'.repeat(9000)}1`, /chain of operations/],
  ['a run of conditions', `${'1?1:'.repeat(3000)}1`, /chain of operations/],
  ['a run of arrows', `${'x=>'.repeat(3000)}1`, /chain of operations/],
  ['a run of fields', `self${'.a'.repeat(2000)}`, /chain of operations/],
  ['text that doubles', doubled('"ab"', 'a & a', 60), /text is too long/],
  ['a list that doubles', doubled('1', '[a, a]', 60, 'sum(a)'), /list is too long/],
  ['a map that doubles', doubled('1', '{l: a, r: a}', 60, '[a, a]'), /list is too long/],
  ['a list that deepens', doubled('1', '[a]', 200), /nested too deeply/],
  [
    'a list of long texts',
    doubled('"ab"', 'a & a', 18, `broadcast(x: ${hundred}, a)`),
    /too much text/,
  ],
  ['endless recursion', 'let(f: g => g(g), try(f(f), 1))', /too deeply/],
  ['endless recursion that waits', 'let(f: g => later(g)(g), f(f))', /too deeply/],
  ['nested loops', loops('x + x + x + x + x + x + x + x + x'), /takes too long/],
  ['nested loops of failures', loops('try(1 / 0, 1)'), /takes too long/],
];

describe('limits', () => {
  it.each(runaways)('end %s in a located error', async (_, formula, message) => {
    const error = await failure(formula);
    expect(error.message).toMatch(message);
    expect(error.span.end).toBeLessThanOrEqual(formula.length);
    expect(() => new Checker().check(formula)).not.toThrow();
  });

  it('allow what is just within them', async () => {
    expect(await run(`${'abs('.repeat(100)}1${')'.repeat(100)}`)).toBe(1);
    expect(await run(Array(500).fill(1).join('+'))).toBe(500);
    expect(await run(`${'0?1:'.repeat(100)}2`)).toBe(2);
    expect(await run('let(f: (g, n) => if(n = 0, 0, 1 + g(g, n - 1)), f(f, 150))')).toBe(150);
  });
});

describe('prototypes', () => {
  const owners = [
    'self',
    '{}',
    '"a"',
    '[1]',
    '1m',
    'origin()',
    '(x => x)',
    '$params',
    'map("a", 1)',
  ];

  it.each(['constructor', '__proto__', 'toString', 'type', 'call'])(
    'are not reached by .%s',
    async (name) => {
      for (const owner of owners) {
        expect((await failure(`${owner}.${name}`)).message).toMatch(/Unknown field/);
      }
      expect((await failure(`${name}(1)`)).message).toMatch(/Unknown function/);
      expect((await failure(`abs(${name}: 1)`)).message).toMatch(/no argument named/);
    },
  );

  it('are not set by a key', async () => {
    const result = await run('{__proto__: {polluted: 1}}');
    expect([JSON.stringify(result), result.polluted]).toEqual([
      '{"__proto__":{"polluted":1}}',
      undefined,
    ]);
  });
});
