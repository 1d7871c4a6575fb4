import { describe, expect, it } from 'vitest';
import { Checker } from '../../../lib/formula/check/checker.ts';
import { itGives } from '../../support/formula-cases.ts';

describe('writing numbers', () => {
  itGives([
    [
      '[text_unit(1.005m, "m"), text_unit(-1mm, "m"), text_unit(0, "kV", 0), text_unit(null, "m")]',
      ['1.01m', '0.00m', '0kV', null],
    ],
    [
      '[text_unit([1ft, 2ft], "ft", 0, "textual"), text_unit(100°C, "degF", 1)]',
      [['1 foot', '2 feet'], '212.0°F'],
    ],
    ['text_unit(1m, "kV")', /Cannot give a length in kV/],
    ['text_unit(1m, "m", 21)', /from 0 to 20/],
    ['text_unit(1m, "m", 1, "long")', /compact, textual, none/],
    [
      'format_number([null, " ", "1234.5", -1234567.891])',
      [null, ' ', '1,234.5', '-1,234,567.891'],
    ],
    ['format_number(-1234.5, ["eu", "", "0"])', ['-1.234,5', '-1,234.5', '-1235']],
    [
      '[format_number(999999, "0.0 a"), format_number(1e-7, "0.00"), format_number([2, 3, 11, 22], "0o")]',
      ['1.0 m', '0.00', ['2nd', '3rd', '11th', '22nd']],
    ],
    ['format_number(1, "#.##")', /is not a number pattern/],
    ['format_number("oak")', /is not a number/],
    ['format_number(5m)', /has a unit/],
  ]);
});

describe('reading numbers', () => {
  itGives([
    [
      'parse_num([" -3.1 ", "1e3", "", "1,5", "0x10", "Infinity", null])',
      [-3.1, 1000, null, null, null, null, null],
    ],
    [
      'parse_number([null, "none", 12.5, "(1,495.50)", "1 234 567", ".5"])',
      [null, null, 12.5, -1495.5, 1234567, 0.5],
    ],
    [
      '[parse_number("1.495", "eu"), parse_number("1.495", "us"), parse_number("1,05", "eu")]',
      [1495, 1.495, 1.05],
    ],
    ['parse_voltage(["0.4KV", "11,000 V", 230, "", null])', [400, 11000, 230, null, null]],
    ['parse_voltage("HV")', /is not a voltage/],
    [
      '[to_number([" 1.5", 2, null]), to_number(["", null, true], 7), to_number("x", null)]',
      [[1.5, 2, null], [7, 7, 7], null],
    ],
    ['to_number("12abc")', /is not a number/],
    ['to_number(5m, 0)', /has a unit/],
    ['to_integer(["-7.9", 7.9, "-0.5"])', [-7, 7, 0]],
    ['to_integer("")', /is not a number/],
    ['[to_number_or_zero({}), to_number_or_zero(NaN), to_number_or_zero("-2")]', [0, 0, -2]],
  ]);
});

describe('rounding', () => {
  itGives([
    ['[round("1.5"), round(1.25, null), round(1.25, "1"), round(-0.4)]', ['1.5', 1, 1.3, 0]],
    [
      '[round_up([1.1, 1.11, -1.19], 1), round_up(null), round_up("x")]',
      [[1.1, 1.2, -1.1], null, 'x'],
    ],
    ['[round_down([4.35, -4.351], 2), round_down(10.9ft) = 10ft]', [[4.35, -4.36], true]],
    [
      '[ceil(5.3m - 2.3m) = 3m, floor(5.3m - 2.3m) = 3m, ceil(0.1°F, 1) & ""]',
      [true, true, '0.1°F'],
    ],
  ]);
});

describe('maths', () => {
  it('warns of a total of things that each count as 0', () => {
    const problemsOf = (formula) => new Checker().check(formula).problems;
    for (const formula of ['sum([1m, 5m] < 4m)', 'avg([{a: 1}])']) {
      expect(problemsOf(formula)).toMatchObject([
        { severity: 'warning', message: expect.stringContaining('as 0') },
      ]);
    }
    expect(problemsOf('[sum([1m, null], 0), avg("2", 3)]')).toEqual([]);
  });

  itGives([
    [
      '[abs([-1, null, "-1"]), pow(2, -1), pow(null, 2), mod(7, -3)]',
      [[1, null, '-1'], 0.5, null, -2],
    ],
    ['[exp(1), log10(0.01), pi()]', [Math.E, -2, Math.PI]],
    ['exp(1000)', /too large/],
    ['round([cos(180deg), cos(pi()), tan(-45deg), sin(100gon)], 9)', [-1, -1, -1, 1]],
    ['[asin(1), atan(-1), atan2(-1ft, 0)] = [90deg, -45deg, -90deg]', [true, true, true]],
    ['atan2(1m, 1kV)', /Cannot compare/],
    ['[sum(), sum([[1], 2], NaN), avg([1, "x"], 5), sum(NaN * 1m, 2m) = 2m]', [0, 3, 2, true]],
    [
      '[min(NaN * 1m, 2m), max(NaN * 1m, 2m), min_by([2m, 3m], [1m, NaN * 1m])] = 2m',
      [true, true, true],
    ],
    ['[min("10", "9"), max("10", 9), min("10", "9", "a")]', ['9', '10', '10']],
    ['[cumulative_sum(), cumulative_sum([1, "x"], [2])]', [0, [1, 1, 3]]],
    ['[magnitude(vec3(2, 3, 6)), dot(vec2(1, 2), vec2(3, -4)), magnitude(null)]', [7, -5, null]],
    ['dot(vec2(1, 2), vec3(1, 2, 3))', /2D and the other 3D/],
    ['[unit_value([1, 2], "ft") = [12in, 24in], unit_value(0°C, "degF")]', [[true, true], 32]],
    // A quarter of a meridian is 10,002 km, and a degree of longitude at 60° is half of 111.2 km.
    ['between(geo_distance(0, 0, 90deg, 0), 9990km, 10015km)', true],
    ['round(geo_distance(60, 179.5, "60", -179.5) / 1km, 1)', 55.6],
    ['geo_distance(null, 0, 0, 0)', null],
    ['geo_distance(151, -33, 0, 0)', /comes before its longitude/],
  ]);
});
