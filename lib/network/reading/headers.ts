import { findUnit } from '../../formula/units/unit.ts';
import { didYouMean } from '../../suggest.ts';
import { quote } from '../../wording.ts';
import { builtInsOf, isReserved } from '../built-in-fields.ts';
import type { BuiltIn, Measure } from '../built-in-fields.ts';
import type { FileSettings } from '../settings.ts';
import { narrow } from '../tables/numbers.ts';
import { listNames } from '../tables/table.ts';

export interface Column {
  at: number;
  header: string;
  /** The field that it fills. */
  name: string;
  /** What its header gives as the unit. */
  unit?: string;
}

export interface BuiltInColumn extends Column {
  field: BuiltIn;
  /** The name by which it was recognised. Absent where the settings chose it. */
  alias?: string;
}

export interface MatchedHeaders {
  builtIn: Map<string, BuiltInColumn>;
  extra: Column[];
  problems: string[];
}

/** Gives each column its field: by the settings, else by a known name, else as an extra. */
export function matchHeaders(
  type: string,
  headers: readonly string[],
  { columns = {} }: Pick<FileSettings, 'columns'>,
): MatchedHeaders {
  const matched: MatchedHeaders = { builtIn: new Map(), extra: [], problems: [] };
  const taken = new Set<number>();
  const renamed = new Map<number, string>();
  const fields = builtInsOf(type).filter(({ name }) => !(type === 'Wires' && name === 'id'));

  for (const [name, wanted] of Object.entries(columns)) {
    if (wanted === null) continue;
    const at = findColumn(headers, wanted);
    const field = fields.find((one) => one.name === name.toLowerCase());
    if (at < 0) matched.problems.push(describeMissing(wanted, headers));
    else if (!field) renamed.set(at, name);
    else {
      const header = headers[at]!;
      const unit = field.measure && unitInHeader(header, field.measure);
      matched.builtIn.set(field.name, { at, header, name: field.name, field, unit });
      taken.add(at);
    }
  }
  const wordings = headers.map(wordingOf);
  for (const field of fields) {
    if (Object.keys(columns).some((name) => name.toLowerCase() === field.name)) continue;
    const [best, next] = headers
      .flatMap((header, at) => {
        const match =
          taken.has(at) || renamed.has(at) ? undefined : recognise(wordings[at]!, field);
        return match ? [{ ...match, at, header, name: field.name, field }] : [];
      })
      .sort((a, b) => a.rank - b.rank);
    if (!best) continue;
    if (next?.rank === best.rank) {
      matched.problems.push(
        `Both ${quote(best.header)} and ${quote(next.header)} could be ${field.name}. ` +
          'Rename one, or choose under columns.',
      );
      taken.add(next.at);
    }
    matched.builtIn.set(field.name, best);
    if (best.alias !== 'name' || field.name === 'name') taken.add(best.at);
  }
  const names = new Map<string, string>();
  for (const [at, header] of headers.entries()) {
    if (taken.has(at) && !renamed.has(at)) continue;
    const column = extraColumn(type, header, at, renamed.get(at));
    const other = names.get(column.name.toLowerCase());
    names.set(column.name.toLowerCase(), header);
    if (other === undefined) matched.extra.push(column);
    else {
      matched.problems.push(
        `Both ${quote(other)} and ${quote(header)} would be the field ${column.name}. Rename one.`,
      );
    }
  }
  return matched;
}

export function isKnownHeader(type: string, header: string, { columns }: FileSettings): boolean {
  const isMapped = (wanted: string | null) => wanted !== null && findColumn([header], wanted) === 0;
  return (
    header.length < 100 &&
    (Object.values(columns ?? {}).some(isMapped) || isBuiltIn(type, wordingOf(header)))
  );
}

/** The exact header, else one that differs only in case, spacing or its unit. */
export function findColumn(headers: readonly string[], wanted: string): number {
  const forms = [(text: string) => text, squeeze, (text: string) => squeeze(split(text).name)];
  const found = forms.map((form) => headers.findIndex((header) => form(header) === form(wanted)));
  return found.find((at) => at >= 0) ?? -1;
}

export function describeMissing(wanted: string, headers: readonly string[]): string {
  const known = listNames(headers.map((name) => ({ name })));
  return `There is no column ${quote(wanted)}.${didYouMean(wanted, headers) || ` There are: ${known}.`}`;
}

export const squeeze = (header: string): string =>
  header
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]/gu, '');

const LENGTH_ENDINGS = 'm metres meters cm mm ft feet ftus usft in inches'.split(' ');

/** The units that can end a name without brackets, as in `height_ft`. */
const ENDINGS: Record<Measure, string[]> = {
  coordinate: [...LENGTH_ENDINGS, 'deg', 'degrees', 'dd'],
  elevation: LENGTH_ENDINGS,
  length: LENGTH_ENDINGS,
  voltage: 'v volts kv'.split(' '),
  tension: 'n dan kn lb lbs lbf kg kgf'.split(' '),
};

type Wording = ReturnType<typeof wordingOf>;

function wordingOf(header: string) {
  const { name, unit } = split(header);
  return { name, unit, key: squeeze(name.replace(/#$/, 'no')) };
}

/** The search for the header asks this of every cell near the top, and most of those are numbers. */
const isBuiltIn = (type: string, wording: Wording) =>
  /^[a-z]/.test(wording.key) && builtInsOf(type).some((field) => recognise(wording, field));

function recognise({ name, unit, key }: Wording, field: BuiltIn) {
  const endings = field.measure ? ENDINGS[field.measure] : [];
  for (const [rank, alias] of [field.name, ...field.aliases].entries()) {
    if (alias[0] !== key[0]) continue;
    const stem = alias.replaceAll('_', '');
    if (!key.startsWith(stem)) continue;
    const rest = key.slice(stem.length);
    if (rest === '') return { rank, alias, unit: unit ?? endings.find((one) => one === alias) };
    const ending = endings.find((one) => rest === one || rest === `in${one}`);
    // `x_m` has a unit, but `nm` and `sagin` are only words.
    if (ending && endsWithWord(name, ending)) return { rank, alias, unit: ending };
  }
  return undefined;
}

function unitInHeader(header: string, measure: Measure): string | undefined {
  const { name, unit } = split(header);
  return unit ?? ENDINGS[measure].find((ending) => endsWithWord(name, ending));
}

function endsWithWord(name: string, word: string): boolean {
  const asWritten = name.toLowerCase().split(/[^a-z\d]+/);
  const byCapitals = name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z\d]+/);
  const isJoined = word.length > 1 && word !== 'in' && /^(height|voltage|sag|tension)/i.test(name);
  return (
    asWritten.at(-1) === word ||
    byCapitals.at(-1) === word ||
    (isJoined && squeeze(name).endsWith(word))
  );
}

/** `height (ft)` and `height [ft]` as a name and what is in the brackets. */
function split(header: string): { name: string; unit?: string } {
  const [, name, unit] = /^([^([]+)[([]([^)\]]+)[)\]][\s*:]*$/.exec(narrow(header)) ?? [];
  return name && unit ? { name: name.trim(), unit: unit.trim() } : { name: header };
}

/** A header as the name of a field, and its unit. */
export function extraColumn(type: string, header: string, at: number, chosen?: string): Column {
  const parts = split(header);
  // In a header that is all capitals, `(M)` and `(FT)` are units too.
  const spellings = [parts.unit, header === header.toUpperCase() && parts.unit?.toLowerCase()];
  const unit = spellings.find((text) => text && /^\D/.test(text) && findUnit(text)) || undefined;
  const words = (chosen ?? (unit ? parts.name : header))
    .normalize('NFC')
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const name = words?.join('_').slice(0, 100) ?? `column_${at + 1}`;
  return { at, header, unit, name: isReserved(type, name) ? `file_${name}` : name };
}
