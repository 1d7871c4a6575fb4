import { describe, expect, it } from 'vitest';
import { failure, m, run } from './line-model.ts';

const gives = (cases) =>
  it.each(cases)('%s', async (formula, expected) => {
    expect(await run(formula)).toEqual(expected);
  });

const refuses = (cases) =>
  it.each(cases)('refuses %s', async (formula, message) => {
    expect((await failure(formula)).message).toContain(message);
  });

describe('null', () => {
  gives([
    ['[null.a.b, null + 1m, -null, null[0], sqrt(null), null[].a]', Array(6).fill(null)],
    [
      '[null < 1m, null >= 1m, null = null, 1m != null, between(null, 1, 2)]',
      [false, false, true, true, false],
    ],
    ['[len(null), "a" & null, min(null), max([]), sum(null), avg([])]', [0, 'a', null, null, 0, 0]],
  ]);
});

describe('logic', () => {
  gives([
    [
      '[if(true, 1, 1 / 0), false && 1 / 0, true || 1 / 0, try(1, 1 / 0), case(1, 1, 2, 1 / 0)]',
      [1, false, true, 1, 2],
    ],
    [
      '[if(false, 1), case(3, 1, "a"), case(null, null, "none"), try(null, "")]',
      [null, null, 'none', ''],
    ],
    ['if([1, 2, 3] = 1, "a", [1, 2, 3] = 2, ["x", "y", "z"], "c")', ['a', 'y', 'c']],
    ['if([true, true], 1, 1 / 0)', [1, 1]],
    ['[if([] > 1, "a", "b"), if([], "a", "b"), if([0], "a", "b")]', [[], 'b', 'a']],
    [
      '[and([true, false], 1), and([true, true], false), or([0, "x"], null)]',
      [
        [true, false],
        [false, false],
        [false, true],
      ],
    ],
    ['[all([]), any([]), none([[0], ""]), not([])]', [true, false, true, []]],
    ['[if(scan(0.5m), 1, 2), if(scan(3m), 1, 2), not(0°C)]', [2, 1, false]],
    ['[try(0m, 9m), try(0, 9), try({a: 1}.b, later(1 / 0), 7)]', [m(0), 9, 7]],
    ['case([1, 2], 1, "a", "b")', ['a', 'b']],
    ['between([1, 2, 3], 2, 3)', [false, true, true]],
  ]);
  refuses([
    ['try(1 / 0, 1m + 1)', 'Cannot add'],
    ['try(scan(200m), "clear")', 'scan: tile.laz is cut short.'],
    ['case(1kV, 1000, "a")', 'Cannot compare'],
    ['and([true], [true, false])', 'differ in length'],
  ]);
});

describe('lists and maps', () => {
  gives([
    ['[[1, 2], [3]] * [10, 100]', [[10, 20], [300]]],
    ['round([1.26, 1.26], [0, 1])', [1, 1.3]],
    [
      '[round(-2.5), round(1.005, 2), round(1250, -2), mod(-1, 3), -1 % 3]',
      [-3, 1.01, 1300, 2, -1],
    ],
    ['Posts[].Tags', ['a', 'a', 'b']],
    ['Posts[].next.height', [m(20), m(30), null]],
    [
      '[[{n: "ab"}, {n: "😀"}][].n.length, Tags.length, len(Posts), len(scan(3m))]',
      [[2, 1], 1, 3, 3],
    ],
    ['[[1, 2][5], [1, 2][-1], [1, 2][[1, 0]], {a: 1}["A"]]', [null, 2, [2, 1], 1]],
    ['find(Posts, Posts[].top_z > top_z)', 'P3'],
    ['filter(Posts, (post, i) => post.top_z > 0 && i != 1)', ['P1', 'P3']],
    ['[find([1], [false]), min_by([1], [null]), max_by([1, 2, 3], [null, 5, 5])]', [null, null, 2]],
    ['sort_by([1, 2, 3, 4], [null, 1m, 2m, 100cm], descending: true)', [3, 2, 4, 1]],
    [
      'unique([self, previous.next, next, [1], [1], "1", 1, null, null])',
      ['P2', 'P3', [1], '1', 1, null],
    ],
    ['[next = "P3", next = previous, Posts = self]', [true, false, [false, true, false]]],
    ['broadcast(row: [[1, 2], [3]], k: 10, sum(row) * k)', [30, 30]],
    ['let(height: height * 2, height: height + 1m, height)', m(41)],
    ['[map_lookup(map(1, "a"), [1, 2], "z"), map_lookup({a: null}, "a", 1)]', [['a', 'z'], null]],
    ['[sum("2", "x", true, 1), avg(4m, null), min("b", "a")]', [3, m(2), 'a']],
  ]);
  refuses([
    ['[1, 2] + [1]', 'The lists differ in length: 2 and 1.'],
    ['filter([1, 2], [true])', 'differ in length'],
    ['filter(Posts, post => post.Tags = "z")', 'any() or all()'],
    ['[1][0.5]', 'whole number'],
    ['height[]', 'needs a list'],
    ['map("a")', 'Each key needs a value'],
    ['Posts[].hieght', 'Unknown field "hieght" of a Post. Did you mean "height"?'],
    ['ownr', 'Did you mean "owner"?'],
    ['ln(0)', 'positive'],
    ['acos(2)', 'No angle'],
  ]);
});

describe('lookup', () => {
  const table =
    '[{kv: 132kV, gap: 5m}, {kv: 1kV, gap: 1m}, {kv: 33kV, gap: 3m}, {kv: 220kV, gap: null}]';
  gives([
    [`lookup(${table}, "kv", [400V, 1000V, 1001V], "gap", "up_to")`, [m(1), m(1), m(3)]],
    [`lookup(${table}, "KV", [33kV, 131kV], "gap", "from")`, [m(3), m(3)]],
    [`lookup(${table}, "kv", 33000V).gap`, m(3)],
    [`lookup(${table}, "kv", [null, 5kV, 220kV], "gap", default: 9m)`, [m(9), m(9), m(9)]],
    ['lookup([{a: 7, b: 1}, {a: 7, b: 1}], "a", "7", "b")', 1],
  ]);
  refuses([
    [`lookup(${table}, "kv", 400kV, "gap", "up_to")`, 'No row has kv covering "400kV"'],
    [`lookup(${table}, "kv", null, "gap")`, 'No row has kv equal to null'],
    [`lookup(${table}, "kv", 220kV, "gap")`, 'has no gap'],
    [`lookup(${table}, "kv", 33, "gap")`, 'Cannot compare a voltage with a plain number'],
    [`lookup(${table}, "kv", 33kV, "gaps")`, 'Did you mean "gap"?'],
    ['lookup([{a: "x", b: 1}, {a: "x", b: 2}], "a", "x", "b")', 'disagree'],
    ['lookup(null, "a", 1)', 'table must be a list, not null'],
  ]);
});
