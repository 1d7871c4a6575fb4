import { UsageError } from '../errors.ts';
import { suggestion } from '../formula/errors.ts';
import type { Name } from '../formula/syntax/ast.ts';
import type { Stored } from '../network/store/record-store.ts';
import { findEdition } from '../pipeline/published.ts';
import { quote } from '../wording.ts';
import { named } from './database.ts';
import type { Database } from './database.ts';
import { Formulas } from './formulas/formulas.ts';
import { RecordLoader } from './formulas/record-loader.ts';
import { recordSource } from './sources/records.ts';
import { reportSource } from './sources/reports.ts';
import { sectionSource } from './sources/sections.ts';
import type { Source } from './sources/source.ts';
import { mistake } from './statement-error.ts';
import { formulasIn } from './syntax/tree.ts';
import type { Select, Statement } from './syntax/tree.ts';

export interface ExecutionOptions {
  now?: number;
  /** The run whose reports are read, where the statement names none. */
  run?: number;
  /** The edit lease is held, and a snapshot would wait for it for ever. */
  editing?: boolean;
}

/** What the parts of one statement share while it runs. */
export class Execution {
  readonly db: Database;
  readonly now: number;
  readonly loader: RecordLoader;
  readonly formulas: Formulas;
  readonly #run: number | undefined;
  readonly #records = new Map<string, Promise<Source<Stored>>>();

  constructor(db: Database, statement: Statement, { now, run, editing }: ExecutionOptions = {}) {
    this.db = db;
    this.now = now ?? db.now ?? Date.now();
    this.#run = run;
    this.loader = new RecordLoader(db.records);
    this.formulas = new Formulas(db, this.loader, {
      now: this.now,
      sources: formulasIn(statement),
      writes: statement.kind !== 'select',
      editing,
    });
  }

  /** Forgets what was read and worked out for earlier rows, which bounds the memory. */
  nextBatch(): void {
    this.loader.forget();
    this.formulas.forget();
  }

  records(type: string): Promise<Source<Stored>> {
    if (!this.#records.has(type)) this.#records.set(type, recordSource(this.db.records, type));
    return this.#records.get(type)!;
  }

  /** A report that has the name of a type or a table is reached with AT RUN. */
  async source(name: Name, run?: Select['run']): Promise<Source> {
    const types = [...this.db.editableTypes, 'StrainSections'];
    const reports = Object.keys(this.db.project.settings.reports);
    const exact = (names: string[]) =>
      names.find((one) => one.toLowerCase() === name.text.toLowerCase());
    const type = exact(types) ?? (exact(reports) ? undefined : named(types, name.text));
    const meansReport = run !== undefined || (this.#run !== undefined && exact(reports));
    if (type !== undefined && !meansReport) {
      return type === 'StrainSections' ? sectionSource(this.formulas) : this.records(type);
    }
    const number = run ? run.number : this.#run;
    const found = await findEdition(this.db.store.table, name.text, number).catch(
      (error: unknown) => {
        throw run && error instanceof UsageError ? mistake(run, error.message) : error;
      },
    );
    if (found) return reportSource(this.db, found);
    if (number !== undefined) {
      const hint = exact(reports) ? '' : suggestion(name.text, reports);
      throw mistake(name, `Run ${number} has no report ${quote(name.text)}.${hint}`);
    }
    if (run && !exact(reports)) {
      throw mistake(
        name,
        `There is no report ${quote(name.text)}.${suggestion(name.text, reports)}`,
      );
    }
    if (exact(reports)) {
      throw mistake(name, `The report ${quote(name.text)} has no rows yet. Use \`wayleave run\`.`);
    }
    const known = [...types, ...reports];
    const hint = suggestion(name.text, known) || ` Choose from ${known.join(', ')}.`;
    throw mistake(name, `There is no object, table or report ${quote(name.text)}.${hint}`);
  }
}
