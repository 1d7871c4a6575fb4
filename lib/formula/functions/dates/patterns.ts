import type { DateTime } from 'luxon';
import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import type { Context } from '../../evaluate/context.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { T } from '../../types.ts';
import { Timestamp } from '../../values/timestamp.ts';
import { isBlank } from '../lenient.ts';
import { readPlainNumber } from '../text/number-reading.ts';
import { defaultText, requiredText } from '../text/parameters.ts';
import { checkPatternLength, isoTextOf, withCalendar, type Calendar } from './calendar.ts';
import { luxonPatternOf } from './icu-pattern.ts';
import { CALENDAR_COST, DATE, TIME_ZONE } from './parameters.ts';

const WRITTEN_DATE = requiredText(
  'Blank text comes back unchanged. Text that does not fit is an error.',
);
const WRITING_PATTERN = defaultText(
  '',
  'A named format or a date pattern. If it is blank, ISO 8601.',
);

export const datePatternFunctions = family(
  'Dates: reading and writing',
  [
    defineFunction({
      name: 'format_date',
      summary: 'A date as text, as it is seen in a zone. Blank text comes back unchanged.',
      parameters: { date: DATE, pattern: WRITING_PATTERN, time_zone: TIME_ZONE },
      returns: T.text,
      examples: [
        {
          formula: 'format_date("2031-03-09T22:30Z", "d MMM yyyy HH:mm", "Australia/Perth")',
          result: '"10 Mar 2031 06:30"',
        },
        { formula: 'format_date("2031-03-09", "date_full")', result: '"March 9, 2031"' },
      ],
      run: ({ date, pattern, time_zone }) =>
        isBlank(date)
          ? date
          : withCalendar((calendar) => write(calendar.at(date, time_zone), pattern)),
    }),
    defineFunction({
      name: 'parse_date',
      summary: 'Reads a date by a pattern, and gives ISO text in UTC.',
      parameters: {
        text: WRITTEN_DATE,
        pattern: defaultText('iso', '"iso", "ms", "secs" or a date pattern.'),
        time_zone: { ...TIME_ZONE, about: 'The zone of a text that has no offset.' },
      },
      returns: T.text,
      examples: [
        {
          formula: 'parse_date("10/3/2031 06:30", "d/M/yyyy HH:mm", "Australia/Perth")',
          result: '"2031-03-09T22:30:00Z"',
        },
      ],
      run: ({ text, pattern, time_zone }, context) =>
        isBlank(text)
          ? text
          : withCalendar((calendar) =>
              isoTextOf(read(calendar, { text, pattern, time_zone }, context)),
            ),
    }),
    defineFunction({
      name: 'convert_date',
      aliases: ['parse_date_to_format'],
      summary: 'Reads a date by one pattern and writes it by another, in the same zone.',
      parameters: {
        text: WRITTEN_DATE,
        parse_pattern: defaultText(
          '',
          'As for `parse_date`. If it is blank, the text comes back unchanged.',
        ),
        format_pattern: WRITING_PATTERN,
        time_zone: TIME_ZONE,
      },
      returns: T.text,
      examples: [{ formula: 'convert_date("9.3.31", "d.M.yy", "date")', result: '"2031-03-09"' }],
      run({ text, parse_pattern: pattern, format_pattern, time_zone }, context) {
        if (isBlank(text) || isBlank(pattern)) return text;
        return withCalendar((calendar) =>
          write(read(calendar, { text, pattern, time_zone }, context), format_pattern),
        );
      },
    }),
    defineFunction({
      name: 'parse_timestamp',
      summary:
        'Reads a timestamp by an ICU pattern. Text that does not fit gives `epoch_timestamp()` and a warning.',
      parameters: {
        format: requiredText('An ICU pattern. Parts that it lacks are those of 1 January 1970.'),
        time_text: requiredText('Without an offset it is in UTC.'),
      },
      returns: T.timestamp,
      examples: [
        {
          formula: 'parse_timestamp("dd/MM/yyyy HH:mm", "02/01/1970 06:00") - epoch_timestamp()',
          result: '30h',
        },
      ],
      run({ format, time_text }, context) {
        checkPatternLength(format);
        const pattern = luxonPatternOf(format);
        return withCalendar((calendar) => {
          const time = calendar.readPattern(time_text, pattern, 'UTC', () => 0);
          if (!time) {
            context.warn(
              `parse_timestamp: ${quote(time_text)} does not fit ${quote(format)}, so it gives 1 January 1970.`,
            );
          }
          return new Timestamp(time?.toMillis() ?? 0);
        });
      },
    }),
    defineFunction({
      name: 'epoch_timestamp',
      summary:
        'The start of 1 January 1970 in UTC, which `parse_timestamp` gives for an invalid time.',
      parameters: {},
      returns: T.timestamp,
      examples: [
        { formula: 'parse_timestamp("yyyy", "unknown") = epoch_timestamp()', result: 'true' },
      ],
      run: () => new Timestamp(0),
    }),
  ],
  CALENDAR_COST,
);

/** Each is one of luxon's tokens for a whole date or time. */
const NAMED_FORMATS = new Map(
  Object.entries({
    ms: 'x',
    secs: 'X',
    date: 'yyyy-MM-dd',
    date_short: 'D',
    date_med: 'DD',
    date_full: 'DDD',
    date_huge: 'DDDD',
    time_simple: 't',
    time_with_seconds: 'tt',
    time_with_short_offset: 'ttt',
    time_with_long_offset: 'tttt',
    time_24_simple: 'T',
    time_24_with_seconds: 'TT',
    time_24_with_short_offset: 'TTT',
    time_24_with_long_offset: 'TTTT',
    datetime_short: 'f',
    datetime_med: 'ff',
    datetime_full: 'fff',
    datetime_huge: 'ffff',
    datetime_short_with_seconds: 'F',
    datetime_med_with_seconds: 'FF',
    datetime_full_with_seconds: 'FFF',
    datetime_huge_with_seconds: 'FFFF',
  }),
);

const ISO_NAMES = ['', 'iso', 'datetime'];
const MILLISECONDS_IN = new Map([
  ['ms', 1],
  ['secs', 1000],
]);

function write(time: DateTime, pattern: string): string {
  checkPatternLength(pattern);
  const name = nameIn(pattern);
  if (ISO_NAMES.includes(name)) return time.toISO({ suppressMilliseconds: true })!;
  // Some versions of ICU put a narrow space before AM and PM, and results must not vary with it.
  return time.toFormat(NAMED_FORMATS.get(name) ?? pattern).replaceAll('\u202f', ' ');
}

interface Reading {
  text: string;
  pattern: string;
  time_zone: string;
}

function read(calendar: Calendar, reading: Reading, context: Context): DateTime {
  const time = tryReading(calendar, reading, context);
  if (time) return time;
  throw new FormulaError(
    `${quote(reading.text)} is not a date in the form ${quote(reading.pattern.trim() || 'iso')}.`,
  );
}

function tryReading(calendar: Calendar, { text, pattern, time_zone }: Reading, context: Context) {
  const name = nameIn(pattern);
  if (ISO_NAMES.includes(name)) return calendar.readIso(text, time_zone);
  const scale = MILLISECONDS_IN.get(name);
  if (scale === undefined) {
    return calendar.readPattern(text, NAMED_FORMATS.get(name) ?? pattern, time_zone, () =>
      context.now(),
    );
  }
  const count = readPlainNumber(text);
  return count === null ? undefined : calendar.at(count * scale, time_zone);
}

/** Names ignore case, but "Ms" is a month and a second. */
function nameIn(pattern: string): string {
  const name = pattern.trim();
  return name.length > 2 ? name.toLowerCase() : name;
}
