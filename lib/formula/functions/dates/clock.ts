import { defineFunction, family } from '../../registry/declaration.ts';
import { T, type Type } from '../../types.ts';
import { Timestamp } from '../../values/timestamp.ts';
import { Lenient } from '../lenient.ts';
import { isoTextOf, withCalendar } from './calendar.ts';
import { CALENDAR_COST, DATE_UNIT } from './parameters.ts';

export const clockFunctions = family(
  'Dates: the current time',
  [
    reading('now', "The run's start as ISO text in UTC, to the second.", T.text, toTheSecond),
    reading(
      'now_iso_basic',
      "The run's start in UTC, in the form 20310309T142500.",
      T.text,
      (now) => toTheSecond(now).replace(/[-:Z]/g, ''),
    ),
    reading('today', "The date of the run's start in UTC, in the form 2031-03-09.", T.text, (now) =>
      toTheSecond(now).slice(0, 10),
    ),
    reading('unix_time', "The whole seconds from 1970 to the run's start.", T.number, (now) =>
      Math.floor(now / 1000),
    ),
    reading(
      'unix_time_ms',
      "The milliseconds from 1970 to the run's start.",
      T.number,
      (now) => now,
    ),
    defineFunction({
      name: 'relative_date',
      summary: "A time before or after the run's start, as ISO text in UTC.",
      parameters: {
        amount: { type: Lenient.number, about: 'How many units later; negative for earlier.' },
        unit: DATE_UNIT,
      },
      returns: T.text,
      effects: ['clock'],
      examples: [{ formula: 'diff_date(relative_date(2, weeks), null, days)', result: '14' }],
      run: ({ amount, unit }, context) =>
        withCalendar((calendar) => isoTextOf(calendar.add(context.now(), amount, unit))),
    }),
  ],
  CALENDAR_COST,
);

function reading(
  name: string,
  summary: string,
  returns: Type,
  read: (now: number) => string | number,
) {
  return defineFunction({
    name,
    summary,
    parameters: {},
    returns,
    effects: ['clock'],
    examples: [{ formula: `${name}()` }],
    run: (_, context) => read(context.now()),
  });
}

function toTheSecond(milliseconds: number): string {
  return new Timestamp(Math.floor(milliseconds / 1000) * 1000).toString();
}
