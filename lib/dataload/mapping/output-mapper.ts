import { WayleaveError } from '../../errors.ts';
import { formatNumber } from '../../formula/functions/text/number-pattern.ts';
import { toText } from '../../formula/values/text.ts';
import type { Value } from '../../formula/values/value.ts';
import type { Cell } from '../../output/layer.ts';
import { toCell } from '../../pipeline/evaluate/cell-values.ts';
import { quote } from '../../wording.ts';
import type { ExportStep } from '../definition/steps.ts';
import { withUnit } from '../sources/source.ts';
import type { Layout, SourceRow } from '../sources/source.ts';
import { mistake } from '../steps/context.ts';
import type { StepContext } from '../steps/context.ts';
import { matchColumns } from './columns.ts';
import type { MappedField } from './columns.ts';
import { dateWriter } from './dates.ts';
import { fieldValues, rowFilter } from './field-values.ts';
import type { FromRow } from './field-values.ts';
import { cellReader, Formulas } from './formulas.ts';

/** Turns rows into the rows of an export. A row that is rejected is a WayleaveError. */
export interface OutputMapper {
  formulas: Formulas;
  columns: string[];
  /** Undefined for a row that `where` leaves out. */
  map(row: SourceRow): Promise<Cell[] | undefined>;
}

export async function outputMapper(
  context: StepContext<ExportStep>,
  layout: Layout,
): Promise<OutputMapper> {
  const { step, project } = context;
  const formulas = await Formulas.open(context, layout);
  const { fields, others: unmapped } = matchColumns(context, layout);
  const isMapped = (name: string) =>
    fields.some((f) => f.name.toLowerCase() === name.toLowerCase());
  const others = unmapped.filter((at) => !isMapped(layout.columns[at]!));
  // In a project in feet, a bare length in metres would be loaded back as feet.
  const showsUnits = step.header_units ?? project.crs.metresPerUnit !== 1;
  const headed = (name: string, unit?: string | null) =>
    showsUnits && !name.endsWith(')') ? withUnit(name, unit) : name;
  const columns = [
    ...fields.map((field) => headed(field.name, unitOf(field, layout))),
    ...others.map((at) => headed(layout.columns[at]!, layout.units?.[at])),
  ];
  if (columns.length === 0) throw mistake(context, [], 'It leaves no column to export.');
  // No mapping can drop these: a row that is unknown must not pass for one that is clear.
  const addsCoverage = layout.hasCoverage === true && !columns.includes('_coverage');
  const addsError = layout.hasFaults === true && !columns.includes('_error');

  const cellMakers: FromRow<Cell>[] = [];
  for (const field of fields) cellMakers.push(await cellMaker(context, formulas, field, layout));
  const isWanted = rowFilter(context, formulas);
  return {
    formulas,
    columns: [...columns, ...(addsCoverage ? ['_coverage'] : []), ...(addsError ? ['_error'] : [])],
    async map(row) {
      // With a value missing, `where` cannot tell that the row is of no concern.
      if (row.fault === undefined && !(await isWanted({ row }))) return undefined;
      const cells: Cell[] = [];
      for (const make of cellMakers) cells.push(await make({ row }));
      for (const at of others) cells.push(row.cells[at] ?? null);
      if (addsCoverage) cells.push(row.coverage ?? null);
      if (addsError) cells.push(row.fault ?? null);
      return cells;
    },
  };
}

function unitOf({ at, mapping }: MappedField, layout: Layout) {
  const isAsItWas = at !== undefined && mapping.transform === undefined && !mapping.lookup;
  return mapping.unit ?? (isAsItWas ? layout.units?.[at] : undefined);
}

function cellMaker(context: StepContext, formulas: Formulas, field: MappedField, layout: Layout) {
  const { name, at, mapping } = field;
  const { number_format: pattern, date_format: dates, type } = mapping;
  if (dates && dates.length > 1) {
    throw mistake(context, ['mapping', name, 'date_format'], 'Give one pattern to write by.');
  }
  if (type !== undefined && type !== 'text') {
    throw mistake(context, ['mapping', name, 'type'], 'An export takes only "type: text".');
  }
  const unit = unitOf(field, layout) ?? undefined;
  const writeDate = dateWriter(formulas.session, mapping);
  const finish = async (value: Value): Promise<Cell> => {
    if (value === null) return null;
    if (dates) return toText(await writeDate(value));
    const isMeasured = mapping.unit !== undefined || typeof value === 'object';
    const { cell } = await toCell(value, { unit: isMeasured ? unit : undefined });
    if (pattern === undefined) return cell;
    if (typeof cell === 'number') return formatNumber(cell, pattern);
    throw new WayleaveError(`${quote(cell)} is not a number.`);
  };
  const isRenamed = Object.keys(mapping).every((key) => key === 'column');
  if (isRenamed && at !== undefined) return ({ row }: { row: SourceRow }) => row.cells[at] ?? null;
  const asText = (cell: Cell) => (cell === null ? null : String(cell));
  const read =
    at === undefined || type === 'text' || mapping.lookup ? asText : cellReader(layout, at);
  return fieldValues(context, formulas, field, { label: name, read, finish });
}
