import { WayleaveError } from '../../errors.ts';
import { toText } from '../../formula/values/text.ts';
import type { Value } from '../../formula/values/value.ts';
import { storedValue } from '../../network/fields.ts';
import { describeMissing, extraColumn, findColumn } from '../../network/reading/headers.ts';
import type { StoredValue } from '../../network/records.ts';
import { toFormulaValue, toStoredValue } from '../../network/values.ts';
import { digest } from '../../pipeline/stored.ts';
import { didYouMean } from '../../suggest.ts';
import { quote } from '../../wording.ts';
import type { Lookup } from '../definition/schema.ts';
import { fileSource } from '../sources/file-source.ts';
import { querySource } from '../sources/query-source.ts';
import { headersOf } from '../sources/source.ts';
import { mistake } from '../steps/context.ts';
import type { StepContext } from '../steps/context.ts';
import { cellReader } from './formulas.ts';

const MAX_ENTRIES = 2_000_000;

type Taken = StoredValue | null;
type Entry = [key: string, taken: Taken];

/** Swaps a value for the one that it matches. The table is fixed when the step first needs it. */
export async function openLookup(
  context: StepContext,
  field: string,
  lookup: Lookup,
): Promise<(value: Value) => Value> {
  const { parent, file, match, if_missing, ignore_case } = lookup;
  const entries = await context.parts.keptWork(`lookup-${digest(lookup)}`, async () => {
    const refuse = (key: string, text: string) =>
      mistake(context, ['mapping', field, 'lookup', key], text);
    const found: Entry[] = [];
    const read = parent === undefined ? rowEntries : recordEntries;
    for await (const entry of read(context, lookup, refuse)) {
      if (found.push(entry) <= MAX_ENTRIES) continue;
      throw refuse('match', 'A look-up may have 2 million rows. Narrow it with a query.');
    }
    return found;
  });
  const keyOf = (text: string) => (ignore_case ? text.toLowerCase() : text).normalize('NFC');
  const [first, second] = [new Map<string, Taken>(), new Map<string, Taken>()];
  for (const [text, taken] of entries) {
    const key = keyOf(text);
    if (!first.has(key)) first.set(key, taken);
    else if (JSON.stringify(first.get(key)) !== JSON.stringify(taken)) second.set(key, taken);
  }
  const place = `${match} in ${parent ?? file ?? 'the query'}`;
  const valueOf = (taken: Taken | undefined) => toFormulaValue(taken ?? undefined);
  return (value) => {
    const text = toText(value);
    if (text === '') return null;
    const key = keyOf(text);
    if (second.has(key)) {
      const both = [first, second].map((all) => quote(toText(valueOf(all.get(key)))));
      throw new WayleaveError(`${quote(text)} matches more than one ${place}: ${both.join(', ')}.`);
    }
    if (first.has(key) || if_missing === 'empty') return valueOf(first.get(key));
    if (if_missing === 'keep') return value;
    throw new WayleaveError(`${quote(text)} matches no ${place}.`);
  };
}

type Refuse = (key: string, message: string) => Error;

async function* recordEntries({ db }: StepContext, lookup: Lookup, refuse: Refuse) {
  const type = db.editableType(lookup.parent!);
  const names = (await db.records.fields(type)).map(({ name }) => name);
  const [match, take] = (['match', 'take'] as const).map((key) => {
    const name = names[findColumn(names, lookup[key])];
    if (name !== undefined) return name;
    throw refuse(key, `${type} has no field "${lookup[key]}".${didYouMean(lookup[key], names)}`);
  });
  for await (const { record } of db.records.scan(type)) {
    const key = toText(toFormulaValue(storedValue(type, record, match!)));
    if (key !== '') yield [key, storedValue(type, record, take!) ?? null] satisfies Entry;
  }
}

async function* rowEntries({ db, files, warn }: StepContext, lookup: Lookup, refuse: Refuse) {
  const { file, query } = lookup;
  const isKnownColumn = (header: string) => findColumn([lookup.match, lookup.take], header) >= 0;
  const { layout, rows } =
    file === undefined
      ? await querySource(db, query!)
      : await fileSource(files, { ...lookup, file }, { warn, isKnownColumn });
  const headers = headersOf(layout);
  const [match = 0, take = 0] = (['match', 'take'] as const).map((key) => {
    const at = findColumn(headers, lookup[key]);
    if (at >= 0) return at;
    throw refuse(key, `${layout.label}: ${describeMissing(lookup[key], headers)}`);
  });
  const { unit } = extraColumn('', headers[take]!, take);
  const isMeasured = unit !== undefined || layout.numbers.decimal === ',';
  const read = isMeasured ? cellReader(layout, take) : undefined;
  for await (const { row, cells, fault } of rows) {
    // A row left out could be the one that makes a match ambiguous.
    if (fault) throw new WayleaveError(`${layout.label}, row ${row}: ${fault}`);
    const cell = cells[take]!;
    // A number is read here, where its unit and its decimal mark are known.
    const isNumber = read && (unit !== undefined || /^-?[\d.]*,\d+$/.test(String(cell)));
    const taken = isNumber ? (toStoredValue(read(cell)) ?? null) : cell;
    if (cells[match] !== null) yield [String(cells[match]), taken] satisfies Entry;
  }
}
