import { WayleaveError } from '../../errors.ts';
import type { Session } from '../../formula/evaluate/session.ts';
import { andThen, attempt, firstInOrder } from '../../formula/maybe.ts';
import type { Maybe } from '../../formula/maybe.ts';
import { parseIsoTimestamp } from '../../formula/values/timestamp.ts';
import { recordOf } from '../../formula/values/value.ts';
import type { Value } from '../../formula/values/value.ts';
import { meansEmpty } from '../../network/tables/numbers.ts';
import type { Cell } from '../../network/tables/table.ts';
import { quote } from '../../wording.ts';
import type { FieldMapping } from '../definition/schema.ts';

const DATES_KEPT = 20_000;

/** Reads by the first pattern that fits, and gives ISO text: a date, or an instant in UTC. */
export function dateReader(
  session: Session,
  { date_format: patterns = [], time_zone: zone = 'UTC' }: FieldMapping,
): (cell: Cell) => Maybe<Value> {
  const known = new Map<string, Value>();
  const readBy = (text: string, pattern: string, hasTime: boolean) =>
    attempt<Value | undefined>(
      () =>
        session.evaluate(
          hasTime ? 'parse_date(text, pattern, zone)' : 'convert_date(text, pattern, "date", zone)',
          { self: recordOf({ text, pattern, zone }) },
        ),
      (error) => {
        if (!(error instanceof WayleaveError)) throw error;
        return undefined;
      },
    );
  return (cell) => {
    const text = String(cell);
    if (cell === null || meansEmpty(text)) return null;
    const remembered = known.get(text);
    if (remembered !== undefined) return remembered;
    const found = firstInOrder(patterns, (pattern) => readBy(text, pattern, showsTime(pattern)));
    // A workbook's or a layer's own dates arrive as ISO text, whatever they looked like.
    const orIso = (date: Value | undefined) =>
      date ?? (parseIsoTimestamp(text) && readBy(text, 'iso', text.length > 10));
    return andThen(andThen(found, orIso), (date) => {
      if (date === undefined) {
        const forms = patterns.map(quote).join(' or ');
        throw new WayleaveError(`${quote(text)} is not a date in the form ${forms}.`);
      }
      if (known.size < DATES_KEPT) known.set(text, date);
      return date;
    });
  };
}

export function dateWriter(
  session: Session,
  { date_format: [pattern = ''] = [], time_zone: zone = 'UTC' }: FieldMapping,
): (date: Value) => Maybe<Value> {
  return (date) => {
    // A day has no instant: in a zone west of Greenwich, its midnight in UTC is the day before.
    const isDay = typeof date === 'string' && /^\d{4}-\d\d-\d\d$/.test(date);
    const self = recordOf({ date, pattern, zone: isDay ? 'UTC' : zone });
    return session.evaluate('format_date(date, pattern, zone)', { self });
  };
}

function showsTime(pattern: string): boolean {
  if (/^date(_\w+)?$/i.test(pattern)) return false;
  return /[HhmsStTfFxX]/.test(pattern.replace(/'[^']*'/g, ''));
}
