import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Trace } from '../../../lib/formula/evaluate/context.ts';
import { Session } from '../../../lib/formula/evaluate/session.ts';
import { itGives, NOW, resultOf } from '../../support/formula-cases.ts';

describe("the run's start", () => {
  itGives([
    [
      '[now(), now_iso_basic(), today()]',
      ['2031-03-09T22:30:15Z', '20310309T223015', '2031-03-09'],
    ],
    ['[unix_time(), unix_time_ms()]', [Math.floor(NOW / 1000), NOW]],
    [
      '[relative_date(-1, months), relative_date(2, "Hour")]',
      ['2031-02-09T22:30:15.250Z', '2031-03-10T00:30:15.250Z'],
    ],
    ['relative_date(1, "fortnight")', /Unknown date unit/],
  ]);

  it.each([
    ['today()', true],
    ['diff_date("2031-01-01")', true],
    ['parse_date("1 May", "d MMM")', true],
    ['diff_date("2031-01-01", "2030-01-01")', false],
    ['parse_date("1 May 2031", "d MMM yyyy")', false],
  ])('is marked as read by %s: %s', async (formula, isRead) => {
    const trace = new Trace();
    await new Session().evaluate(formula, { trace });
    expect(trace.effects.has('clock')).toBe(isRead);
  });
});

describe('calculating', () => {
  itGives([
    [
      'add_date("2032-02-29", [1, -1, 2], ["years", "quarter", "weeks"])',
      ['2033-02-28T00:00:00Z', '2031-11-29T00:00:00Z', '2032-03-14T00:00:00Z'],
    ],
    [
      'add_date(["2031-01-01T00:00+10:00", null, ""], 5, "milliseconds")',
      ['2030-12-31T14:00:00.005Z', null, null],
    ],
    ['add_date("9/3/2031", 1)', /is not an ISO date/],
    ['add_date("2031-02-30", 1)', /is not an ISO date/],
    ['add_date("2031-01-01", 1e9, "years")', /out of range/],
    ['diff_date("2031-01-01", "2031-01-03T23:00", [null, "hours", "months"])', [-2, -71, 0]],
    ['[diff_date(null, "2031-01-01"), diff_date("2031-03-20", null, null)]', [null, 10]],
    [
      '[compare_date("2031-01-01", null), compare_date("2031-01-01T10:00+10:00", "2031-01-01")]',
      [0, 0],
    ],
    [
      'start_of_date("2031-03-09T22:30:15.250Z", [null, "week", "ms"])',
      ['2031-03-09T00:00:00Z', '2031-03-03T00:00:00Z', '2031-03-09T22:30:15.250Z'],
    ],
    // New York's clocks go forward on this day, which has 23 hours.
    [
      '[start_of_date("2024-03-10T12:00Z", "day", "America/New_York"), end_of_date("2024-03-10T12:00Z", "day", "America/New_York")]',
      ['2024-03-10T05:00:00Z', '2024-03-11T03:59:59.999Z'],
    ],
    ['end_of_date("2032-02-01", "month")', '2032-02-29T23:59:59.999Z'],
    ['start_of_date("2031-01-01", "day", "local")', /Unknown time zone/],
    [
      '[to_date("2031", 1, 2), to_date(null, 1, 2), to_datetime(2031, 1, 2, null, 5)]',
      ['2031-01-02', null, '2031-01-02T00:05:00Z'],
    ],
    ['to_date(2031, 2, 29)', /There is no date/],
    ['to_datetime(2031, 1, 1, 0, 60)', /There is no date/],
    [
      'is_date(["2031-01-01T10:00+02:00", epoch_timestamp(), "10:00", "", 5, "2031-13-01"])',
      [true, true, false, false, false, false],
    ],
  ]);

  it("adds and counts days as JavaScript's own dates do", async () => {
    const numbers = [fc.integer({ min: -2e9, max: 4e9 }), fc.integer({ min: -9999, max: 9999 })];
    const property = fc.asyncProperty(...numbers, async (seconds, count) => {
      const from = new Date(seconds * 1000).toISOString();
      const formula = 'let(to: add_date(from, count, "days"), [to, diff_date(to, from)])';
      const [to, difference] = await resultOf(formula, { from, count });
      expect([Date.parse(to), difference]).toEqual([(seconds + count * 86_400) * 1000, count]);
    });
    await fc.assert(property, { seed: 6 });
  });
});

describe('reading and writing', () => {
  itGives([
    ['format_date([null, " "], "date")', [null, ' ']],
    [
      'format_date("2031-03-09T22:30Z", ["", null, "date"], ["Asia/Kolkata", "", "UTC+10"])',
      ['2031-03-10T04:00:00+05:30', '2031-03-09T22:30:00Z', '2031-03-10'],
    ],
    ['format_date("2031-03-09", "\'Week\' W")', 'Week 10'],
    ['format_date("2031-03-09", "date", "Mars/Base")', /Unknown time zone/],
    [
      'parse_date(["2031-03-09", "86400000", "86400", "", null], [null, "ms", "secs", "d", "d"])',
      ['2031-03-09T00:00:00Z', '1970-01-02T00:00:00Z', '1970-01-02T00:00:00Z', '', null],
    ],
    [
      'parse_date(["2031-03-09T10:00", "2031-03-09T10:00Z"], "iso", "Australia/Perth")',
      ['2031-03-09T02:00:00Z', '2031-03-09T10:00:00Z'],
    ],
    [
      'parse_date(["Aug 6, 2014, 1:07 PM", "13:07:04 EDT", "1/1/61", "2014 218"], ["ff", "TTT", "d/M/yy", "yyyy ooo"])',
      [
        '2014-08-06T13:07:00Z',
        '2031-03-09T17:07:04Z',
        '1961-01-01T00:00:00Z',
        '2014-08-06T00:00:00Z',
      ],
    ],
    [
      'parse_date("2024-11-03 01:30", "yyyy-MM-dd HH:mm", "America/New_York")',
      '2024-11-03T05:30:00Z',
    ],
    ['parse_date("31/2/2031", "d/M/yyyy")', /is not a date in the form/],
    [
      '[convert_date("x", "", "date"), convert_date(" ", "d", "date"), convert_date("9.3.2031", "d.M.yyyy")]',
      ['x', ' ', '2031-03-09T00:00:00Z'],
    ],
    [
      'parse_date_to_format("9.3.2031 06:00", "d.M.yyyy HH:mm", "HH:mm ZZ", "Australia/Perth")',
      '06:00 +08:00',
    ],
    [
      'parse_timestamp("yyyy-MM-ddTHH:mm:ssZ", ["2031-03-09T22:30:05Z+0800", "2031-03-09T22:30:05-03:30", "2031-03-09T22:30:05Z", null])',
      ['2031-03-09T14:30:05Z', '2031-03-10T02:00:05Z', '2031-03-09T22:30:05Z', null],
    ],
    [
      'parse_timestamp("EEE, d MMM yyyy h:mm:ss.SSS a", "Sun, 9 Mar 2031 1:05:00.250 PM")',
      '2031-03-09T13:05:00.250Z',
    ],
    ['parse_timestamp("yyyy at", "2031 at")', /put literal letters in single quotes/],
  ]);

  it('gives the epoch and a warning for a time that is not valid', async () => {
    const trace = new Trace();
    const time = await new Session().evaluate('parse_timestamp("yyyy-MM-dd", "2031-02-30")', {
      trace,
    });
    expect(time.milliseconds).toBe(0);
    expect([...trace.warnings]).toEqual([expect.stringContaining('"2031-02-30" does not fit')]);
  });
});
