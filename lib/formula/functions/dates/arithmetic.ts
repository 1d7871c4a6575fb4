import { FormulaError } from '../../errors.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { T } from '../../types.ts';
import { Timestamp } from '../../values/timestamp.ts';
import { isBlank, Lenient } from '../lenient.ts';
import { isoTextOf, LOCALE, withCalendar, type Calendar } from './calendar.ts';
import { CALENDAR_COST, DATE, DATE_UNIT, dateType, TIME_ZONE } from './parameters.ts';

const DAY = {
  year: { type: Lenient.integer, about: 'In full.' },
  month: { type: Lenient.integer, about: 'From 1 to 12.' },
  day: { type: Lenient.integer, aliases: ['dayOfMonth'], about: 'From 1.' },
} as const;

const timePart = (most: number) =>
  ({ type: Lenient.integer, default: 0, about: `From 0 to ${most}.` }) as const;

export const dateArithmeticFunctions = family(
  'Dates: calculating',
  [
    defineFunction({
      name: 'add_date',
      summary: 'A later or earlier time, as ISO text in UTC. A blank date gives null.',
      parameters: {
        date: DATE,
        amount: { type: Lenient.number, about: 'How many units to add; negative to go back.' },
        unit: DATE_UNIT,
      },
      returns: T.text,
      examples: [
        { formula: 'add_date("2031-01-31", 1, "month")', result: '"2031-02-28T00:00:00Z"' },
      ],
      run: ({ date, amount, unit }) =>
        isBlank(date)
          ? null
          : withCalendar((calendar) => isoTextOf(calendar.add(date, amount, unit))),
    }),
    defineFunction({
      name: 'diff_date',
      summary:
        'The whole units by which one date is later than another; negative if it is earlier.',
      parameters: {
        date: DATE,
        other: { type: dateType, optional: true, about: "If it is blank, the run's start." },
        unit: DATE_UNIT,
      },
      returns: T.number,
      examples: [{ formula: 'diff_date("2031-03-09", "2029-03-10", "years")', result: '1' }],
      run({ date, other = '', unit }, context) {
        if (isBlank(date)) return null;
        return withCalendar((calendar) => {
          const from = calendar.at(isBlank(other) ? context.now() : other);
          return Math.trunc(calendar.at(date).diff(from, unit).get(unit)) || 0;
        });
      },
    }),
    defineFunction({
      name: 'compare_date',
      summary: '-1, 0 or 1 as a date is before, at or after another; 0 if either is blank.',
      parameters: {
        date: { ...DATE, nulls: 'accept' },
        other: { type: dateType, nulls: 'accept', about: 'The date to compare it with.' },
      },
      returns: T.number,
      examples: [{ formula: 'compare_date("2031-03-09T08:00+10:00", "2031-03-09")', result: '-1' }],
      run({ date, other }) {
        if (date === null || other === null || isBlank(date) || isBlank(other)) return 0;
        return withCalendar((calendar) =>
          Math.sign(calendar.at(date).toMillis() - calendar.at(other).toMillis()),
        );
      },
    }),
    boundary('start_of_date', 'startOf', 'first', '"2031-04-01T00:00:00Z"'),
    boundary('end_of_date', 'endOf', 'last', '"2031-06-30T23:59:59.999Z"'),
    defineFunction({
      name: 'to_date',
      summary: 'A date from its parts, as ISO text. One that does not exist is an error.',
      parameters: DAY,
      returns: T.text,
      examples: [{ formula: 'to_date(2031, 3, 9)', result: '"2031-03-09"' }],
      run: ({ year, month, day }) =>
        withCalendar((calendar) => fromParts(calendar, { year, month, day }).replace(/T.*/, '')),
    }),
    defineFunction({
      name: 'to_datetime',
      summary: 'A time in UTC from its parts, as ISO text. One that does not exist is an error.',
      parameters: {
        ...DAY,
        hour: timePart(23),
        minute: timePart(59),
        second: timePart(59),
        ms: timePart(999),
      },
      returns: T.text,
      examples: [{ formula: 'to_datetime(2031, 3, 9, 6, 45)', result: '"2031-03-09T06:45:00Z"' }],
      run: ({ ms, ...parts }) =>
        withCalendar((calendar) => fromParts(calendar, { ...parts, millisecond: ms })),
    }),
    defineFunction({
      name: 'is_date',
      summary: 'Whether a value is a timestamp, or ISO 8601 text for a date that exists.',
      parameters: {
        value: { type: Lenient.single, optional: true, about: 'A number is not a date.' },
      },
      returns: T.boolean,
      examples: [{ formula: 'is_date(["2032-02-29", "2031-02-29"])', result: '[true, false]' }],
      run: ({ value }) =>
        typeof value === 'string'
          ? withCalendar((calendar) => calendar.readIso(value, '') !== undefined)
          : value instanceof Timestamp,
    }),
  ],
  CALENDAR_COST,
);

function boundary(name: string, method: 'startOf' | 'endOf', which: string, result: string) {
  return defineFunction({
    name,
    summary: `The ${which} millisecond of a date's day, month or other unit in a zone, as ISO text in UTC. Weeks start on Monday.`,
    parameters: { date: DATE, unit: DATE_UNIT, time_zone: TIME_ZONE },
    returns: T.text,
    examples: [{ formula: `${name}("2031-05-20", "quarter")`, result }],
    run: ({ date, unit, time_zone }) =>
      isBlank(date)
        ? null
        : withCalendar((calendar) => isoTextOf(calendar.at(date, time_zone)[method](unit))),
  });
}

function fromParts({ luxon }: Calendar, parts: Record<string, number>): string {
  const time = luxon.DateTime.fromObject(parts, { zone: 'utc', locale: LOCALE });
  if (time.isValid) return isoTextOf(time);
  const given = Object.entries(parts).map(([unit, value]) => `${unit} ${value}`);
  throw new FormulaError(`There is no date with ${given.join(', ')}.`);
}
