import type { Vec2 } from '../geometry/space.ts';
import { planDistance } from '../geometry/vectors.ts';
import { quote } from '../wording.ts';
import { builtInsOf, SI_UNITS } from './built-in-fields.ts';
import type { BuiltIn } from './built-in-fields.ts';
import { ownValues } from './fields.ts';
import { STRINGING, wireId } from './records.ts';
import type { DataRecord, Span, Wire } from './records.ts';
import type { RecordSettings } from './settings.ts';
import { describeUnknown, entryOf } from './weather/named.ts';

/** What a record may refer to. */
export interface Surroundings extends Pick<RecordSettings, 'conductors' | 'constructions'> {
  /** Undefined when there is no such pole; NaN when it exists but its place is not known. */
  poleAt(id: string): Vec2 | undefined;
  hasSpan(id: string): boolean;
  /** A sentence to follow the news that a pole or a span is missing. */
  advise?(type: 'Poles' | 'Spans', id: string): string;
}

const SPAN_METRES = { shortest: 0.1, longest: 20_000 };

/** Everything that is wrong with one record, as sentences. Values named in `unread` are let be. */
export function recordProblems(
  type: string,
  record: DataRecord,
  surroundings: Surroundings,
  unread: readonly string[] = [],
): string[] {
  const values = ownValues(record);
  const problems: string[] = [];
  for (const field of builtInsOf(type)) {
    if (unread.includes(field.name) || (type === 'Wires' && field.name === 'id')) continue;
    const problem = valueProblem(field, values[field.name]);
    if (problem) problems.push(problem);
  }
  for (const key of ['conductor', 'construction'] as const) {
    const problem = describeUnknownName(key, values[key], surroundings);
    if (problem) problems.push(problem);
  }
  const shapes = STRINGING.filter((key) => values[key] !== undefined);
  if (shapes.length > 1) {
    problems.push(`It has both ${shapes.join(' and ')}, and each fixes the other. Keep one.`);
  }
  if (type === 'Spans') problems.push(...spanProblems(record as Span, surroundings));
  if (type === 'Wires') problems.push(...wireProblems(record as Wire, surroundings, unread));
  return problems;
}

export function describeUnknownName(
  key: 'conductor' | 'construction',
  name: unknown,
  project: Pick<RecordSettings, 'conductors' | 'constructions'>,
): string | undefined {
  const known = project[`${key}s`];
  if (typeof name !== 'string') return undefined;
  const isKnown = entryOf(known as Record<string, unknown>, name) !== undefined;
  return isKnown ? undefined : describeUnknown(known, name, key);
}

/** Two of them, in any script, fit in one key of the table store. */
const LONGEST_ID = 128;

function valueProblem(field: BuiltIn, value: string | number | undefined): string | undefined {
  const { name, measure, range } = field;
  if (value === undefined || value === '') return field.required ? `${name} is empty.` : undefined;
  if (typeof value === 'string') {
    if (value.length > LONGEST_ID) return `${name} is over ${LONGEST_ID} characters long.`;
    if (!/[\p{Cc}\p{Surrogate}]/u.test(value)) return undefined;
    return `${name} ${quote(value)} holds a line break or another control character.`;
  }
  if (!measure || !range || (value >= range[0] && value <= range[1])) return undefined;
  const unit = SI_UNITS[measure];
  return (
    `${name} is ${Number(value.toPrecision(10))} ${unit}, outside ${range[0]} to ${range[1]} ` +
    `${unit}. Check the number and its unit${field.required ? '' : ', or leave it empty'}.`
  );
}

function* spanProblems(span: Span, surroundings: Surroundings): Generator<string> {
  const ends: Vec2[] = [];
  for (const key of ['pole1', 'pole2'] as const) {
    const id = span[key];
    const pole = id ? surroundings.poleAt(id) : undefined;
    if (pole) ends.push(pole);
    else if (id) {
      yield `There is no pole ${quote(id)} (${key}).${surroundings.advise?.('Poles', id) ?? ''}`;
    }
  }
  if (ends.length < 2) return;
  if (span.pole1 === span.pole2) {
    yield `It has zero length: it starts and ends on pole ${quote(span.pole1)}.`;
    return;
  }
  const length = planDistance(ends[0]!, ends[1]!);
  const poles = () => `poles ${quote(span.pole1)} and ${quote(span.pole2)}`;
  if (length < SPAN_METRES.shortest) {
    const inDegrees = length > 0 && ends.every(({ x, y }) => Math.hypot(x, y) < 202);
    const advice = inDegrees ? " If x and y are degrees, set the file's crs to EPSG:4326." : '';
    yield `It has zero length: ${poles()} are under ${SPAN_METRES.shortest} m apart.${advice}`;
  } else if (length > SPAN_METRES.longest) {
    yield (
      `It is ${Math.round(length / 1000)} km long, over the limit of ` +
      `${SPAN_METRES.longest / 1000} km. Check the coordinates of ${poles()}.`
    );
  }
}

function* wireProblems(wire: Wire, surroundings: Surroundings, unread: readonly string[]) {
  if (wire.span && !surroundings.hasSpan(wire.span)) {
    yield `There is no span ${quote(wire.span)}.${surroundings.advise?.('Spans', wire.span) ?? ''}`;
  }
  if (wire.span && wire.name && wire.id !== wireId(wire.span, wire.name)) {
    yield `A wire's id is its span and its name: ${quote(wireId(wire.span, wire.name))}.`;
  }
  for (const end of ['1', '2'] as const) {
    const keys = [`z${end}`, `height${end}`] as const;
    if (keys.every((key) => wire[key] === undefined && !unread.includes(key))) {
      yield `It has neither ${keys.join(' nor ')}.`;
    }
  }
}
