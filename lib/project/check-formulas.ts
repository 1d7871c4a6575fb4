import { messageOf } from '../errors.ts';
import type { Problem } from '../errors.ts';
import { Checker } from '../formula/check/checker.ts';
import { describeType, itemOf, leafOf, T } from '../formula/types.ts';
import type { Type } from '../formula/types.ts';
import { PLAIN } from '../formula/units/dimension.ts';
import { parseUnit } from '../formula/units/unit.ts';
import type { FieldInfo } from '../network/fields.ts';
import { NETWORK_TYPES } from '../network/records.ts';
import type { NetworkType } from '../network/records.ts';
import { environmentsOf } from '../network/weather/environments.ts';
import type { ColumnType } from '../output/layer.ts';
import { FIELD_OWNERS, modelType } from '../spatial/objects/model.ts';
import { selectionType } from '../spatial/points/selection-value.ts';
import { formulaSettings } from './formula-settings.ts';
import type { FieldOwner, TableRows } from './formula-settings.ts';
import type { Project } from './project.ts';
import type { ColumnSettings, ReportSettings } from './report-schema.ts';
import { sourceOf } from './reports.ts';
import type { Report, ReportColumn } from './reports.ts';
import type { KeyPath } from './yaml-file.ts';

/** What formulas can name besides the project file's own content. */
export interface Vocabulary {
  /** The columns of the network's files that are not built in. */
  columns: Record<NetworkType, FieldInfo[]>;
  tables: ReadonlyMap<string, TableRows>;
}

export interface Findings {
  problems: Problem[];
  warnings: Problem[];
}

export function checkerOf({ settings }: Pick<Project, 'settings'>, known: Vocabulary): Checker {
  const extraFields = NETWORK_TYPES.map((type) => {
    const types = known.columns[type].map((info) => [info.name, typeOfColumn(info)] as const);
    return [FIELD_OWNERS[type].name, Object.fromEntries(types)] as const;
  });
  const weather = environmentsOf(settings).map(({ name }) => name);
  return new Checker({
    ...formulaSettings(settings, known.tables),
    extraFields: Object.fromEntries(extraFields),
    fieldTexts: {
      Environment: { name: weather },
      SpanEnvironment: { name: weather },
      Cable: { environment: weather },
    },
  });
}

/** Every mistake in the project's formulas, and its reports with their columns' types. */
export function checkFormulas(
  project: Project,
  known: Vocabulary,
): Findings & { reports: Report[] } {
  const check = new FormulaCheck(project, checkerOf(project, known));
  for (const owner of Object.keys(FIELD_OWNERS) as FieldOwner[]) check.fields(owner);
  const reports = check
    .names(['reports'], project.settings.reports)
    .map(([name, report]) => check.report(name, report));
  return { problems: check.problems, warnings: check.warnings, reports };
}

class FormulaCheck {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly #project: Project;
  readonly #checker: Checker;

  constructor(project: Project, checker: Checker) {
    this.#project = project;
    this.#checker = checker;
  }

  fields(owner: FieldOwner): void {
    const type = FIELD_OWNERS[owner];
    for (const [name] of this.names(['fields', owner], this.#project.settings.fields[owner])) {
      const path = ['fields', owner, name];
      if (type.fields().has(name.toLowerCase())) {
        this.#refuse(path, `${owner} have a built-in field of this name. Choose another.`);
      } else this.#record(path, this.#checker.checkField(type, name));
    }
  }

  report(name: string, { where, geometry, formats, ...report }: ReportSettings): Report {
    const path = ['reports', name];
    const source = sourceOf(report.source);
    const self =
      'objects' in source && source.expand === undefined
        ? FIELD_OWNERS[source.objects]
        : this.#itemsOf([...path, 'source'], report.source);
    if (where !== undefined) {
      const type = this.#formula([...path, 'where'], where, self);
      if (type.kind === 'text' || type.kind === 'vector') {
        this.#refuse([...path, 'where'], `Expected true or false, not ${describeType(type)}.`);
      }
    }
    if (geometry !== undefined) {
      const type = leafOf(this.#formula([...path, 'geometry'], geometry, self));
      if (!['any', 'null', 'host', 'vector'].includes(type.kind)) {
        this.#refuse([...path, 'geometry'], `Expected a geometry, not ${describeType(type)}.`);
      }
    }
    const columns = this.names([...path, 'columns'], report.columns).map(([column, settings]) =>
      this.#column([...path, 'columns', column], { name: column, ...settings }, self),
    );
    return { name, source, where, geometry, formats, columns };
  }

  /** A map's entries as written. Names ignore case, in formulas and on some file systems. */
  names<Entry>(path: KeyPath, entries: Record<string, Entry>): [string, Entry][] {
    const seen = new Set<string>();
    return this.#project.yaml.keysInOrder(path, Object.keys(entries)).map((name) => {
      if (seen.has(name.toLowerCase())) {
        this.#refuse([...path, name], 'This name differs from another only in case. Rename one.');
      }
      seen.add(name.toLowerCase());
      return [name, entries[name]!];
    });
  }

  #itemsOf(path: KeyPath, formula: string): Type {
    const type = this.#formula(path, formula, modelType);
    if (!itemOf(type) && type.kind !== 'any') {
      const expected = 'Expected Poles, Spans, StrainSections or a formula that gives a list';
      this.#refuse(path, `${expected}, not ${describeType(type)}.`);
    }
    return itemOf(type) ? leafOf(type) : T.any;
  }

  #column(path: KeyPath, column: ColumnSettings & { name: string }, self: Type): ReportColumn {
    const type = this.#formula([...path, 'formula'], column.formula, self);
    const leaf = leafOf(type);
    if (column.unit !== undefined) {
      const fault = unitFault(column.unit, leaf);
      if (fault) this.#refuse([...path, 'unit'], fault);
    }
    return {
      ...column,
      type: columnTypeOf(type),
      holds: leaf.kind === 'host' ? leaf.name : undefined,
    };
  }

  #formula(path: KeyPath, formula: string, self: Type): Type {
    return this.#record(path, this.#checker.check(formula, { self }));
  }

  #record(path: KeyPath, { type, problems }: ReturnType<Checker['check']>): Type {
    for (const { severity, message, span } of problems) {
      const problem = this.#project.yaml.problem(path, message, span.start);
      (severity === 'error' ? this.problems : this.warnings).push(problem);
    }
    return type;
  }

  #refuse(path: KeyPath, message: string): void {
    this.problems.push(this.#project.yaml.problem(path, message));
  }
}

function unitFault(unit: string, type: Type): string | undefined {
  try {
    const { dimension } = parseUnit(unit);
    const fits =
      type.kind === 'number' || type.kind === 'vector'
        ? type.dimension === dimension || type.constant === 0
        : ['any', 'null', 'record'].includes(type.kind);
    const measures = dimension === PLAIN ? 'a plain number' : dimension.name;
    return fits ? undefined : `${unit} is for ${measures}, but this gives ${describeType(type)}.`;
  } catch (error) {
    return messageOf(error);
  }
}

function columnTypeOf(type: Type): ColumnType | undefined {
  switch (type.kind) {
    case 'boolean':
    case 'text':
    case 'number':
      return type.kind;
    case 'timestamp':
      return 'datetime';
    case 'list':
    case 'record':
    case 'vector':
      return 'json';
    case 'host':
      if (type.name === 'Measurement') return 'number';
      return type === selectionType ? 'integer' : type.item ? 'json' : 'text';
    default:
      return undefined;
  }
}

function typeOfColumn({ type, unit }: FieldInfo): Type {
  if (type === 'quantity') return unit === undefined ? T.any : T.quantity(unit);
  return type === 'mixed' ? T.any : T[type];
}
