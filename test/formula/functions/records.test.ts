import { describe, expect, it } from 'vitest';
import { itGives, resultOf } from '../../support/formula-cases.ts';

describe('nulls, blanks and zeros', () => {
  const inputs = [null, '', ' ', [], 0, '0', false, 'a'];
  const _ = Symbol('the input, unchanged');
  const [T, F, E] = [true, false, 'failed'];

  it.each([
    ['is_null(x)', [T, F, F, F, F, F, F, F]],
    ['is_not_null(x)', [F, T, T, T, T, T, T, T]],
    ['is_blank(x)', [T, T, T, T, F, F, F, F]],
    ['is_not_blank(x)', [F, F, F, F, T, T, T, T]],
    ['is_zero(x)', [F, F, F, F, T, T, F, F]],
    ['blank_if_null(x)', ['', _, _, _, _, _, _, _]],
    ['blank_if_zero(x)', [_, _, _, _, '', '', _, _]],
    ['null_if_blank(x)', [null, null, null, null, _, _, _, _]],
    ['null_if_not_blank(x)', [_, _, _, _, null, null, null, null]],
    ['null_if_zero(x)', [_, _, _, _, null, null, _, _]],
    ['zero_if_blank(x)', [0, 0, 0, 0, _, _, _, _]],
    ['zero_if_null(x)', [0, _, _, _, _, _, _, _]],
    ['first_not_null(x, 9)', [9, _, _, _, _, _, _, _]],
    ['first_non_null(x, 9)', [9, _, _, _, _, _, _, _]],
    ['first_not_blank(x, 9)', [9, 9, 9, 9, _, _, _, _]],
    ['first_not_zero(x, 9)', [9, _, _, _, 9, 9, _, _]],
    ['error_if_null(x, "failed")', [E, _, _, _, _, _, _, _]],
    ['error_if_not_null(x, "failed")', [_, E, E, E, E, E, E, E]],
    ['error_if_blank(x, "failed")', [E, E, E, E, _, _, _, _]],
    ['error_if_not_blank(x, "failed")', [_, _, _, _, E, E, E, E]],
    ['error_if_zero(x, "failed")', [E, E, E, E, E, E, _, _]],
    ['len(filter_nulls([x]))', [1, 0, 0, 0, 0, 0, 0, 0]],
    ['len(filter_not_nulls([x]))', [0, 1, 1, 1, 1, 1, 1, 1]],
    ['len(filter_blanks([x]))', [1, 1, 1, 1, 0, 0, 0, 0]],
    ['len(filter_not_blanks([x]))', [0, 0, 0, 0, 1, 1, 1, 1]],
    ['to_boolean(x)', [F, T, T, T, F, F, F, T]],
    ['is_array(x)', [F, F, F, T, F, F, F, F]],
    ['is_number(x)', [F, F, F, F, T, F, F, F]],
    ['is_number_like(x)', [F, F, F, F, T, T, F, F]],
    ['to_array(x)', [[], [''], [' '], [], [0], ['0'], [false], ['a']]],
    ['to_string(x)', ['', '', ' ', '[]', '0', '0', 'false', 'a']],
    ['length(x)', [0, 0, 1, 0, 1, 1, 5, 1]],
  ])('%s tells them apart', async (formula, expected) => {
    const outcomes = inputs.map((x) => resultOf(formula, { x }).catch(({ message }) => message));
    expect(await Promise.all(outcomes)).toEqual(
      expected.map((each, i) => (each === _ ? inputs[i] : each)),
    );
  });

  itGives([
    [
      '[is_nan(NaN), is_nan(NaN * 1m), is_nan(null), is_number(NaN), is_zero(0ft)]',
      [true, true, false, false, true],
    ],
    ['[first_not_null(), first_not_null(null, null), filter_nulls(null)]', [null, null, []]],
    ['error("Too tall")', /^Too tall$/],
    ['try(error("Too tall"), 1)', 1],
  ]);
});

describe('comparing', () => {
  itGives([
    [
      '[is_equal({a: "X", b: [1]}, {B: [1], a: "x"}), is_equal(null, null), is_equal([1, 2], [2, 1]), is_equal("1", 1)]',
      [true, true, false, false],
    ],
    [
      'is_equal_any(["ABC", 11, null, 100cm, "z"], ["abc", "11", null, 1m])',
      [true, true, false, true, false],
    ],
    [
      '[is_equal_any("a", null), is_equal_any("", ""), is_equal_any("a", "A")]',
      [false, false, true],
    ],
    [
      '[compare("a", "A"), compare(null, 0), compare(null, null), compare("10", 9), compare("10", "9"), compare(1ft, 1m)]',
      [0, -1, 0, 1, -1, -1],
    ],
    ['compare(1m, 1)', /Cannot compare/],
    ['[compare_number("10", "9"), compare_number(null, 0), compare_number("1.0", 1)]', [1, 0, 0]],
    ['compare_number("x", 1)', /is not a number/],
  ]);
});

describe('the ends of lists and text', () => {
  itGives([
    [
      '[first(null, 2), first([1, 2], 1), first([1, 2], 9), first([]), first("😀b"), first("ab", -1)]',
      [null, [1], [1, 2], null, '😀', ''],
    ],
    [
      '[last(NaN), last({a: 1}), last("abc"), last([1, 2], 0), last([1, 2], 9), last([])]',
      [null, { a: 1 }, 'c', [], [1, 2], null],
    ],
    [
      '[remove_start(NaN), remove_start("abc"), remove_start("abc", -1), remove_start([1], 5)]',
      [null, 'bc', 'abc', []],
    ],
    [
      '[remove_end(null), remove_end([1, 2], 0), chop("ab", 2), chop("a😀")]',
      [null, [1, 2], '', 'a'],
    ],
  ]);
});

describe('making lists', () => {
  itGives([
    [
      '[sequence(), sequence(-1), sequence(3, 1, -2), len(array_seq(1000))]',
      [[], [], [1, -1, -3], 1000],
    ],
    ['sequence(1001)', /at most 1000/],
    [
      '[new_array("3"), new_array(NaN), new_array(2, []), len(new_array(10000))]',
      [[], [], [[], []], 10000],
    ],
    ['new_array(10001)', /at most 10000/],
    [
      '[fill_array([1, 2], null), fill_array([1, 2], 0), fill_array([5, 6], (x, i, xs) => x + i + len(xs))]',
      [
        [1, 2],
        [0, 0],
        [7, 9],
      ],
    ],
    [
      '[concat_array(), concat_array(null, [1, [2]], "a"), list(), list(null, [1])]',
      [[], [null, 1, [2], 'a'], [], [null, [1]]],
    ],
    ['[flatten([[1, [2]]], 0), flatten([[], [null]])]', [[[1, [2]]], [null]]],
    [
      '[add([1], [2, 3]), add([1], null), add("a", 1), add(1m, 2m) = 3m]',
      [[1, 2, 3], [1], 'a1', true],
    ],
    ['[index([1, 2], [0, 5]), index(null, 0), get(null)]', [[1, null], null, null]],
    [
      '[map_keys({b: 1, a: null}), map_values({b: 1, a: null}), map_keys(null)]',
      [['b', 'a'], [1, null], null],
    ],
  ]);
});

describe('sorting and grouping', () => {
  itGives([
    [
      '[sort_array(null), sort_array("a"), sort_array([10, null, "b", 9, "B", "a"])]',
      [[], [], [9, 10, 'a', 'b', 'B', null]],
    ],
    [
      'sort_array([{n: 1m}, {}, {N: 2ft}], "n")',
      [{ N: { value: 0.6096, unit: 'm' } }, { n: { value: 1, unit: 'm' } }, {}],
    ],
    ['sort_array([{name: 1}], "nmae")', /Did you mean "name"/],
    ['sort_array([1m, 1kV])', /Cannot compare/],
    [
      'group([{s: "ka"}, {s: "AP"}, {s: "KA"}], "s")',
      [
        { key: 'AP', items: [{ s: 'AP' }] },
        { key: 'ka', items: [{ s: 'ka' }, { s: 'KA' }] },
      ],
    ],
    [
      '[group(null), dedupe(null), dedupe([1, "1", 1, [1], [1]]), dedupe([1, 2, 3], n => n % 2)]',
      [[], [], [1, '1', [1]], [1, 2]],
    ],
    ['dedupe([{id: "a", n: 1}, {id: "A", n: 2}], "id")[].n', [1]],
    [
      '[cleanup_values(null), cleanup_values("a"), cleanup_values([false, [], NaN, "a", "A"])]',
      [[], [], [false, 'a']],
    ],
  ]);
});

describe('mapping values', () => {
  itGives([
    [
      'map_value(["", null, 1, "A", "b"], ["", "blank", "1", "one", "a", "first", "A", "second", "b", null], "else")',
      ['else', 'else', 'one', 'first', null],
    ],
    [
      '[map_value("a", null, 1), map_value("a", []), map_value("A", {a: 2}), map_value(11kV, map(11000V, 3))]',
      [1, null, 2, 3],
    ],
    ['map_value(1, [1, "number", "1", "text"])', 'number'],
    ['map_value_reverse(["X", " ", "z"], ["a", "x", "b", "X"], "else")', ['a', 'else', 'else']],
    [
      'map_bucket([0, 10, 11, null, "5"], [[0, 99], [0, 10, "low", "ignored"]], "else")',
      ['low', 'low', 'else', 'else', 'low'],
    ],
    [
      '[map_bucket("c", [["A", "F", 1]]), map_bucket(1, null), map_bucket(3ft, [[null, 1yd, 1]])]',
      [1, null, 1],
    ],
    ['map_bucket(2m, [[0, 4, "near"]], "clear")', /Cannot compare/],
    [
      '[mapset_keys(null), mapset_keys(["a", 1, "b"]), mapset_values(null), mapset_values(["a", 0, "b"])]',
      [[], ['a', 'b'], [], [0]],
    ],
  ]);
});

describe('multiple-choice text', () => {
  itGives([
    ['mpicklist_cleanup([null, " ; ", "a;A ;b"])', [null, '', 'a;b']],
    ['mpicklist_sort([null, "b;a;B;C"])', [null, 'a;b;B;C']],
    [
      '[mpicklist_add_value(null, "a"), mpicklist_add_value("a", null), mpicklist_add_value("a", ["A", "b", "b"])]',
      ['a', 'a', 'a;b'],
    ],
    [
      '[mpicklist_remove_value(null, "a"), mpicklist_remove_value("a;ab", "A"), mpicklist_remove_value("a", null)]',
      [null, 'ab', 'a'],
    ],
    [
      '[mpicklist_map_value("A; b;c", ["a", "x", "b", "y"]), mpicklist_map_value(null, [], "z")]',
      ['x;y', null],
    ],
    [
      '[mpicklist_process_value("a;b;c", x => if(x != "b", x & x)), mpicklist_process_value(null, x => x)]',
      ['aa;cc', null],
    ],
  ]);
});

describe('paths and JSON', () => {
  itGives([
    [
      'get_value({A: {b: [7]}, "x.y": 1}, ["a.B[0]", "a.b.0", "x.y", "a.c.d", "a.b[3]"])',
      [7, 7, 1, null, null],
    ],
    ['[get_value("nothing.here"), get_value(null), get_value(null, "a")]', [null, null, null]],
    [
      '[set_value(null, "A.b[1]", 1), set_value({Name: 1}, "NAME", 2), set_value({a: 1}, " ", 2)]',
      [{ a: { b: [null, 1] } }, { Name: 2 }, { a: 1 }],
    ],
    ['let(old: {a: {b: 1}}, [set_value(old, "a.b", 2).a.b, old.a.b])', [2, 1]],
    ['[set_values(null, {"a.b": 1}), set_values({a: 1}, "b")]', [{ a: { b: 1 } }, { a: 1 }]],
    [
      '[parse_json(NaN), parse_json(" "), parse_json(5), parse_json("null"), parse_json("[{}]")]',
      [{}, {}, 5, null, [{}]],
    ],
    ['parse_json("{a: 1}")', /is not valid JSON/],
    [
      '[to_json("a\\"b"), to_json([NaN, 1km]), to_json_pretty({a: 1}), to_json_pretty(null)]',
      ['"a\\"b"', '[null,{"value":1000,"unit":"m"}]', '{\n  "a": 1\n}', null],
    ],
  ]);
});

describe('random values', () => {
  const drawn = (call) => `sort_array(unique(new_array(200, x => ${call})))`;
  itGives([
    [drawn('random_boolean()'), [false, true]],
    [drawn('random_integer(-1, 2)'), [-1, 0, 1, 2]],
    [drawn('random_value("a", "b")'), ['a', 'b']],
    [drawn('random_value([1, 2])'), [1, 2]],
    [drawn('random_null(1, 2)'), [1, 2, null]],
    ['[len(regex_match("^[a-z0-9]{100}$", random_string(), true)), random_string(0)]', [1, '']],
    ['random_integer(2, 1)', /is above the most/],
  ]);
});

describe('Salesforce', () => {
  itGives([
    // Capitals set bits from the lowest up: none is A, all five is 5, and the first alone is B.
    ['sf_id18(["aaaaaAAAAAAaaaa", "short", null])', ['aaaaaAAAAAAaaaaA5B', 'short', null]],
    ['sf_id15(["aaaaaAAAAAAaaaaA5B", "short", null])', ['aaaaaAAAAAAaaaa', 'short', null]],
    [String.raw`soql_string([null, 5, "\\' OR"])`, ["''", "'5'", String.raw`'\\\' OR'`]],
    [
      `[soql_in_string(["a'", 1]), soql_in_string([], "x"), soql_in_string(null)]`,
      [String.raw`'a\'','1'`, "'x'", "''"],
    ],
  ]);
});

describe('lists of names', () => {
  const names = (count, dateOf, options) =>
    Array.from({ length: count }, (_, i) =>
      new Date(dateOf(i)).toLocaleString('en-US', { timeZone: 'UTC', ...options }),
    );
  const months = (month) => names(12, (i) => Date.UTC(2024, i), { month });
  const weekdays = (weekday) => names(7, (i) => Date.UTC(2024, 0, 1 + i), { weekday });
  itGives([
    ['month_names()', months('long')],
    ['month_names_short()', months('short')],
    ['weekday_names()', weekdays('long')],
    ['weekday_names_short()', weekdays('short')],
    [
      '[len(unique(us_state_codes())), is_equal(us_state_names(), sort_array(us_state_names()))]',
      [51, true],
    ],
    [
      'filter(us_state_names(), is_equal_any(us_state_codes(), ["DC", "MS", "WY"]))',
      ['District of Columbia', 'Mississippi', 'Wyoming'],
    ],
  ]);
});
