import { describeMissing, findColumn } from '../../network/reading/headers.ts';
import type { FieldMapping } from '../definition/schema.ts';
import type { MappedStep } from '../definition/steps.ts';
import { headersOf } from '../sources/source.ts';
import type { Layout } from '../sources/source.ts';
import { mistake } from '../steps/context.ts';
import type { StepContext } from '../steps/context.ts';

export interface MappedField {
  name: string;
  /** The column that it is read from, if any. */
  at?: number;
  mapping: FieldMapping;
}

/** The column of each field that the mapping names, and the others that it lets through. */
export function matchColumns(context: StepContext<MappedStep>, layout: Layout) {
  const { step } = context;
  const headers = headersOf(layout);
  const placeOf = (wanted: string, ...keys: string[]) => {
    const at = findColumn(headers, wanted);
    if (at < 0)
      throw mistake(context, keys, `${layout.label}: ${describeMissing(wanted, headers)}`);
    if (headers.lastIndexOf(headers[at]!) === at || keys[0] === 'skip') return at;
    throw mistake(context, keys, `${layout.label} has two columns "${headers[at]}". Rename one.`);
  };
  const fields = step.fields.map(([name, mapping], index): MappedField => {
    const isSame = ([other]: [string, unknown]) => other.toLowerCase() === name.toLowerCase();
    if (step.fields.findIndex(isSame) < index) {
      throw mistake(context, ['mapping', name], 'This is mapped twice. Names ignore case.');
    }
    const { column, formula } = mapping;
    const isConstant = !column && mapping.default !== undefined && findColumn(headers, name) < 0;
    if (formula !== undefined || isConstant) return { name, mapping };
    return { name, mapping, at: placeOf(column ?? name, 'mapping', name) };
  });
  const skipped = step.skip
    .filter((name) => name !== 'geometry' || findColumn(headers, name) >= 0)
    .map((name) => headers[placeOf(name, 'skip')]);
  const isOther = (at: number) =>
    step.other_columns === 'keep' &&
    !skipped.includes(headers[at]) &&
    !fields.some((field) => field.at === at);
  return { fields, others: [...headers.keys()].filter(isOther) };
}
