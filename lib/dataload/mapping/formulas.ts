import { InvalidProjectError, WayleaveError } from '../../errors.ts';
import type { Problem } from '../../errors.ts';
import { Checker } from '../../formula/check/checker.ts';
import { compile } from '../../formula/evaluate/compile.ts';
import { Trace } from '../../formula/evaluate/context.ts';
import { Session } from '../../formula/evaluate/session.ts';
import type { Maybe } from '../../formula/maybe.ts';
import { T } from '../../formula/types.ts';
import type { Type } from '../../formula/types.ts';
import type { Value } from '../../formula/values/value.ts';
import { ExtraColumn } from '../../network/reading/extra-column.ts';
import { extraColumn, squeeze } from '../../network/reading/headers.ts';
import { readTableRows } from '../../network/store/table-rows.ts';
import type { Cell } from '../../network/tables/table.ts';
import { toFormulaValue } from '../../network/values.ts';
import { formulaSettings, tablesReachedBy } from '../../project/formula-settings.ts';
import type { TableRows } from '../../project/formula-settings.ts';
import type { Project } from '../../project/project.ts';
import type { YamlFile } from '../../project/yaml-file.ts';
import { quote } from '../../wording.ts';
import { formulasOf } from '../definition/steps.ts';
import type { Step } from '../definition/steps.ts';
import { headersOf } from '../sources/source.ts';
import type { Layout, SourceRow } from '../sources/source.ts';
import type { StepContext } from '../steps/context.ts';

/** A row as formulas see it. `old` gives the stored record that it would change. */
export interface RowScope {
  row: SourceRow;
  old?: () => Value;
}

export type RowFormula = (scope: RowScope, value: Value) => Maybe<Value>;

/** A step's formulas, on the columns of its input. */
export class Formulas {
  readonly session: Session;
  readonly trace = new Trace();
  readonly #checker: Checker;
  readonly #columns: { name: string; read: (row: SourceRow) => Value }[];
  readonly #self: Type;
  readonly #label: string;

  private constructor(context: StepContext, layout: Layout, tables: Map<string, TableRows>) {
    const { project, job, step, dataload } = context;
    const environment = { ...formulaSettings(project.settings, tables), fields: {} };
    const now = Date.parse(job.started);
    this.session = new Session({ ...environment, now, seed: `${job.series} ${now}` });
    this.#checker = new Checker(environment);
    this.#label = step.name;
    this.#columns = headersOf(layout).map((header, at) => {
      const read = cellReader(layout, at);
      const name = squeeze(header) === 'id' ? 'id' : extraColumn('', header, at).name;
      return {
        name: header.startsWith('_') ? header : name,
        read: (row) => read(row.cells[at] ?? null),
      };
    });
    if (layout.units && !layout.columns.includes('_coverage')) {
      this.#columns.push({ name: '_coverage', read: ({ coverage }) => coverage ?? null });
    }
    const fields = new Map(this.#columns.map(({ name }) => [name, T.any]));
    this.#self = { kind: 'record', fields };
    const problems = problemsOf(step, dataload.yaml, this.#checker, this.#self);
    if (problems.length > 0) throw new InvalidProjectError(problems);
  }

  static async open(context: StepContext, layout: Layout): Promise<Formulas> {
    const { records } = context.db;
    const tables = new Map<string, TableRows>();
    for (const name of tablesNamed(context.step, context.project)) {
      tables.set(name, await readTableRows(records, name));
    }
    return new Formulas(context, layout, tables);
  }

  /** Only the columns that a formula names are read for it. */
  prepare(source: string, field: string): RowFormula {
    const { names } = this.#checker.check(source, { self: this.#self, variables: VARIABLES });
    const needsAll = /\b(self|get_value)\b/i.test(source);
    const needed = this.#columns.filter(({ name }) => needsAll || names.has(name.toLowerCase()));
    const needsOld = /\bold\b/i.test(source);
    const formula = compile(source, this.session);
    return ({ row, old }, value) =>
      this.session.evaluate(formula, {
        self: new Map(needed.map(({ name, read }) => [name, read(row)])),
        variables: new Map([
          ['value', value],
          ['old', needsOld && old ? old() : null],
        ]),
        label: `${this.#label} ${field} ${row.row}`,
        trace: this.trace,
      });
  }
}

/** The mistakes that can be found before the step's columns are known. */
export function formulaProblems(step: Step, yaml: YamlFile, project: Project): Problem[] {
  const checker = new Checker({ ...formulaSettings(project.settings, new Map()), fields: {} });
  const later = tablesNamed(step, project).length > 0;
  return later ? [] : problemsOf(step, yaml, checker, { kind: 'record' });
}

/** A cell as a value, whatever the rest of its column holds. */
export function cellReader(layout: Layout, at: number): (cell: Cell) => Value {
  const unit = layout.units?.[at];
  if (layout.units) {
    return (cell) =>
      unit && typeof cell === 'number' ? toFormulaValue({ value: cell, unit }) : cell;
  }
  const header = layout.columns[at]!;
  const column = new ExtraColumn(extraColumn('', header, at), layout.numbers, undefined);
  return (cell) => {
    const value = column.readAlone(cell);
    if (typeof value !== 'object' || !('fault' in value)) return toFormulaValue(value);
    throw new WayleaveError(`${quote(cell)} ${value.fault}`);
  };
}

const VARIABLES = new Map([
  ['value', T.any],
  ['old', T.any],
]);

function problemsOf(step: Step, yaml: YamlFile, checker: Checker, self: Type): Problem[] {
  return formulasOf(step).flatMap(({ path, formula }) => {
    const { problems, effects } = checker.check(formula, { self, variables: VARIABLES });
    const isBareWord = path.at(-1) === 'default' && /^\p{L}[\p{L}\p{N} _-]*$/u.test(formula);
    const advice = isBareWord ? ` A default is a formula: write text as '"${formula}"'.` : '';
    const errors = problems.filter(({ severity }) => severity === 'error');
    if (errors.length === 0 && effects.has('lidar')) {
      return [yaml.problem(path, 'A mapping cannot read LiDAR. Use a formula column in a query.')];
    }
    return errors.map(({ message, span }) => yaml.problem(path, message + advice, span.start));
  });
}

function tablesNamed(step: Step, { settings }: Project): string[] {
  const formulas = formulasOf(step).map(({ formula }) => formula);
  return tablesReachedBy(formulas.join('\n'), settings);
}
