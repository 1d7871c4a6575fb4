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
  ['nested loops of dates', loops('length(format_date(0, "date"))'), /takes too long/],
];

const long = 'repeat("a", 1e6)';
const nearly = '"b" & repeat("a", 4e5)';

const greedyCalls = [
  ['replace_recurse("a", "a", "aa")', /text is too long/],
  ['replace_recurse("a", "a", "ab")', /takes too long/],
  ['replace_any_recurse("ab", ["ab", "x", "ba", "ab", "x", "ba"])', /takes too long/],
  ['repeat("x", 1e10)', /text is too long/],
  ['repeat("", 1e10, "x")', /text is too long/],
  ...['pad', 'pad_start', 'pad_end'].map((name) => [`${name}("x", 1e10)`, /text is too long/]),
  ['random_string(1e10)', /text is too long/],
  [`replace(${long}, "a", ${long})`, /text is too long/],
  [`replace_whitespace(repeat(" ", 1e5), ${long})`, /text is too long/],
  [`replace_regex(${long}, "", ${long})`, /text is too long/],
  [`join(new_array(1e4), ${long})`, /text is too long/],
  [`make_url(repeat("%A%", 1e5), {a: ${long}})`, /text is too long/],
  ['html_encode(repeat("&", 3e5))', /text is too long/],
  ['sequence(1e10)', /at most 1000/],
  ['new_array(1e10)', /at most 10000/],
  ['new_array(1e4, new_array(1e4))', /list is too long/],
  ['set_value({}, "a[9999999999]", 1)', /list is too long/],
  ['set_value({}, repeat("a.", 1e4), 1)', /path is too long/],
  ['parse_json(repeat("[", 1e5) & repeat("]", 1e5))', /nested too deeply/],
  ['regex_match("((a{1000}){1000}){1000}", "a")', /not a regular expression|repeats too much/],
  [`regex_match(${long}, "a")`, /regular expression is too long/],
  ['regex_match("(a?){900}b", repeat("a", 1e5))', /takes too long/],
  [`format_date(0, ${long})`, /date pattern is too long/],
  [`parse_timestamp(${long}, "a")`, /date pattern is too long/],
  ['format_number(1, repeat("0", 1e5))', /number pattern is too long/],
  ['sort_array(text_split(repeat("ba", 3e5), ""))', /takes too long/],
  // Each of these would compare 400,000 characters at each of 600,000 places.
  ...['contains', 'match'].map((name) => [`${name}(${nearly}, ${long})`, /takes too long/]),
  ...'contains_any index_of count_matches split text_split replace substring_after_last substrings_between'
    .split(' ')
    .map((name) => [`${name}(${long}, ${nearly})`, /takes too long/]),
];

describe('limits', () => {
  it.each([...runaways, ...greedyCalls.map(([call, message]) => [call, call, message])])(
    'end %s in a located error',
    async (_, formula, message) => {
      const error = await failure(formula);
      expect(error.message).toMatch(message);
      expect(error.span.end).toBeLessThanOrEqual(formula.length);
      expect(() => new Checker().check(formula)).not.toThrow();
    },
  );

  it('allow what is just within them', async () => {
    expect(await run(`${'abs('.repeat(100)}1${')'.repeat(100)}`)).toBe(1);
    expect(await run(Array(500).fill(1).join('+'))).toBe(500);
    expect(await run(`contains("needle", repeat("hay ", 200000) & "needle")`)).toBe(true);
    expect(await run(`is_equal_any(${long}, new_array(1e4, "a"))`)).toBe(false);
    expect(await run('len(sort_array(text_split(repeat("ba", 5e4), "")))')).toBe(100_000);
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

  it.each(['__proto__.polluted', 'constructor.prototype.polluted'])(
    'are not reached by the path %s',
    async (path) => {
      const sets = `set_value({}, "${path}", 1), set_values({}, {"${path}": 1})`;
      expect(await run(`get_value([${sets}], "[1].${path}")`)).toBe(1);
      expect(await run(`parse_json('{"__proto__": {"polluted": 1}}').__proto__.polluted`)).toBe(1);
      expect({}.polluted).toBeUndefined();
      const [first] = path.split('.');
      for (const owner of owners) {
        const formula = `get_value(${owner}, "${first}")`;
        if (owner.includes('=>')) expect((await failure(formula)).message).toMatch(/a function/);
        else expect(await run(formula)).toBeNull();
      }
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
