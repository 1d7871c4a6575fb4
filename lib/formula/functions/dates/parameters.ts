import { P, type ParameterType } from '../../registry/parameter-types.ts';
import { Timestamp } from '../../values/timestamp.ts';
import type { DateInput } from './calendar.ts';

export const dateType: ParameterType<DateInput> = {
  name: 'a date',
  scalar: true,
  accepts: (type) => P.timestamp.accepts(type) || P.number.accepts(type),
  coerce: (value) =>
    typeof value === 'string' || typeof value === 'number' || value instanceof Timestamp
      ? value
      : undefined,
};

/** A call into the date library takes far longer than an operator. */
export const CALENDAR_COST = { steps: 200 };

export const DATE = {
  type: dateType,
  about: 'ISO 8601 text, a timestamp, or milliseconds since 1970.',
} as const;

export const TIME_ZONE = {
  type: P.text,
  default: 'UTC',
  aliases: ['timeZone'],
  about: 'An IANA name, or an offset such as "UTC+10".',
} as const;

const UNITS = [
  'year',
  'quarter',
  'month',
  'week',
  'day',
  'hour',
  'minute',
  'second',
  'millisecond',
] as const;

export type DateUnit = (typeof UNITS)[number];

const unitNames = P.choice('date unit', [...UNITS.map((unit) => `${unit}s`), ...UNITS, 'ms'], {
  bareWords: true,
});

const dateUnitType: ParameterType<DateUnit> = {
  ...unitNames,
  coerce(value, choices) {
    const name = unitNames.coerce(value, choices);
    return name === 'ms' ? 'millisecond' : UNITS.find((unit) => name?.startsWith(unit));
  },
};

export const DATE_UNIT = {
  type: dateUnitType,
  default: 'day',
  about: 'From years to milliseconds, singular or plural, with or without quotes.',
} as const;
