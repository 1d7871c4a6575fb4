import { FormulaError } from '../errors.ts';

const ISO =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(?:Z|([-+]\d\d):?(\d\d)?)?)?$/;

/** An instant. It has no zone, and its text is ISO 8601 in UTC. */
export class Timestamp {
  /** Since the Unix epoch. */
  readonly milliseconds: number;

  constructor(milliseconds: number) {
    if (!(Math.abs(milliseconds) <= 8.64e15)) throw new FormulaError('The date is out of range.');
    this.milliseconds = Math.round(milliseconds);
  }

  toString(): string {
    return new Date(this.milliseconds).toISOString().replace('.000Z', 'Z');
  }
}

/** Reads an ISO 8601 date, or date and time. Without an offset it is in UTC. */
export function parseIsoTimestamp(text: string): Timestamp | undefined {
  const [, day, time = '00:00', hours = '+00', minutes = '00'] = ISO.exec(text) ?? [];
  if (day === undefined) return undefined;
  const milliseconds = Date.parse(`${day}T${time}${hours}:${minutes}`);
  // Date.parse takes 30 February for a day in March.
  const exists = !Number.isNaN(milliseconds) && new Date(day).toISOString().startsWith(day);
  return exists ? new Timestamp(milliseconds) : undefined;
}
