// The store holds only what was given. Defaults are filled in as records are read, so changing
// one needs no reload and reaches the records that dataloads made too.
import { ownValues } from './fields.ts';
import { STRINGING } from './records.ts';
import type { DataRecord, Pole, Span, Stringing, Wire } from './records.ts';
import type { Defaults } from './settings.ts';

export function withDefaults<Own extends DataRecord>(
  type: string,
  record: Own,
  defaults: Defaults,
): Own {
  const keys = type === 'Poles' ? POLE_DEFAULTS : type === 'Spans' ? SPAN_DEFAULTS : [];
  const lacks = (key: keyof Defaults) =>
    isStringing(key) ? !isStrung(record as Stringing) : ownValues(record)[key] === undefined;
  const defaulted = keys.filter((key) => defaults[key] !== undefined && lacks(key));
  if (defaulted.length === 0) return record;
  const filled = { ...record, defaulted };
  for (const key of defaulted) ownValues(filled)[key] = defaults[key];
  return filled;
}

export function withoutDefaults<Own extends DataRecord>(record: Own): Own {
  if (!record.defaulted) return record;
  const given = { ...record };
  for (const key of record.defaulted) delete ownValues(given)[key];
  delete given.defaulted;
  return given;
}

/** The construction that carries a span's wires at one of its poles. */
export function constructionAt(span: Span, pole: Pole): string | undefined {
  return pole.construction ?? span.construction;
}

/** The defaults that a span may rest on: not those that its rows or its poles make needless. */
export function defaultsUsed(site: {
  span: Span;
  pole1: Pole;
  pole2: Pole;
  wires: readonly Wire[];
}): string[] {
  const { span, pole1, pole2, wires } = site;
  const hasRows = wires.length > 0;
  const used = (span.defaulted ?? []).filter((key) => {
    if (key === 'construction') return !hasRows && !(pole1.construction && pole2.construction);
    if (key === 'conductor') return !hasRows || wires.some((wire) => !wire.conductor);
    return !isStringing(key) || !hasRows || !wires.every(isStrung);
  });
  const onDefaultHeight = [pole1, pole2].some((pole) => pole.defaulted?.includes('height'));
  return onDefaultHeight && !hasRows ? ['height', ...used] : used;
}

const POLE_DEFAULTS: (keyof Defaults)[] = ['height'];
const SPAN_DEFAULTS: (keyof Defaults)[] = ['voltage', 'conductor', 'construction', ...STRINGING];

const isStringing = (key: string) => STRINGING.some((one) => one === key);
const isStrung = (record: Stringing) => STRINGING.some((key) => record[key] !== undefined);
