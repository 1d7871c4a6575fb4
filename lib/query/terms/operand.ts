import { suggestion } from '../../formula/errors.ts';
import type { Span } from '../../formula/errors.ts';
import type { Maybe } from '../../formula/maybe.ts';
import type { Name } from '../../formula/syntax/ast.ts';
import type { Type } from '../../formula/types.ts';
import type { Value } from '../../formula/values/value.ts';
import { quote } from '../../wording.ts';
import { named } from '../database.ts';
import type { Execution } from '../execution.ts';
import type { Row } from '../row.ts';
import { recordRow } from '../sources/records.ts';
import { fieldNamed } from '../sources/source.ts';
import type { Field, RowType } from '../sources/source.ts';
import { mistake } from '../statement-error.ts';
import type { FormulaTerm, Path, Term } from '../syntax/tree.ts';

/** A term that has been checked, and can be read on a row. */
export interface Operand {
  /** Terms with the same name are the same. A path's is its fields' own spelling. */
  readonly name: string;
  readonly type: Type;
  /** Present if it is read as it is held, on the row or a parent, with no formula. */
  readonly field?: Field;
  readonly readsLidar?: boolean;
  read(row: Row): Maybe<Value>;
}

/** Gives the terms of a clause their meaning. */
export interface Terms {
  readonly execution: Execution;
  bind(term: Term): Promise<Operand>;
  /** Whether it is a field or an alias, which comes before a date word. */
  knows(name: string): boolean;
}

const PARENT_LEVELS = 5;

/** The fields of one kind of row, its parents' fields, and formulas on it. */
export class RowTerms implements Terms {
  readonly execution: Execution;
  readonly rows: RowType;
  readonly #bound = new Map<string, Promise<Operand>>();

  constructor(execution: Execution, rows: RowType) {
    this.execution = execution;
    this.rows = rows;
  }

  bind(term: Term): Promise<Operand> {
    if (term.kind === 'total') {
      const hint = ` For a function, write a formula: {{ ${term.name.text}(…) }}.`;
      const isTotal = /^(count|sum|min|max|avg)$/i.test(term.name.text);
      const message =
        'A total belongs in SELECT, HAVING or ORDER BY of a query, and not within another.';
      throw mistake(
        term.name,
        isTotal ? message : `This is not COUNT, SUM, MIN, MAX or AVG.${hint}`,
      );
    }
    // One operand for each term, so that a row evaluates it once wherever it is named.
    const key = term.kind === 'formula' ? `{{${term.source.trim()}}}` : textOf(term.names);
    if (!this.#bound.has(key)) {
      this.#bound.set(key, term.kind === 'formula' ? this.formula(term) : this.#path(term));
    }
    return this.#bound.get(key)!;
  }

  knows(name: string): boolean {
    return fieldNamed(this.rows, name) !== undefined || this.#isDefined(this.rows, name);
  }

  /** `value` stands for that field, if one is given. */
  async formula({ source, places }: FormulaTerm, value?: Field): Promise<Operand> {
    const place = ({ start, end }: Span) => ({
      start: places[start] ?? places.at(-1)!,
      end: places[end] ?? places.at(-1)!,
    });
    const formula = await this.execution.formulas.compile(source, this.rows, place, value);
    const { type, readsLidar } = formula;
    return { name: `{{${source.trim()}}}`, type, readsLidar, read: (row) => formula.evaluate(row) };
  }

  #path({ names }: Path): Promise<Operand> {
    const tooDeep = names[PARENT_LEVELS + 1];
    if (tooDeep) throw mistake(tooDeep, `A path may go through up to ${PARENT_LEVELS} parents.`);
    return this.#follow(this.rows, names);
  }

  async #follow(rows: RowType, names: readonly Name[]): Promise<Operand> {
    const [{ text }, ...rest] = names as [Name, ...Name[]];
    const field = this.#isDefined(rows, text) ? undefined : fieldNamed(rows, text);
    if (field && rest.length === 0) {
      return { name: field.name, type: field.type, field, read: (row) => field.read(row) };
    }
    if (field?.parent === undefined) return this.#computed(rows, names);
    const { parent } = field;
    const beyond = await this.#follow(await this.execution.records(parent), rest);
    return {
      ...beyond,
      name: `${field.name}.${beyond.name}`,
      read: async (row) => {
        const stored = await this.execution.loader.get(parent, field.read(row) as string);
        return stored ? beyond.read(recordRow(stored, row)) : null;
      },
    };
  }

  /** The rest of a path, such as `section.ruling_span`, is a formula. */
  async #computed(rows: RowType, names: readonly Name[]): Promise<Operand> {
    const { formulas, db } = this.execution;
    const known = await formulas.namesOf(rows);
    const [first, ...rest] = names as [Name, ...Name[]];
    const own = known.find((name) => name.toLowerCase() === first.text.toLowerCase());
    if (own === undefined && (rows.fields.length > 0 || known.length > 0)) {
      const listed = [...new Set(known)].join(', ');
      const hint =
        suggestion(first.text, known) || (listed.length < 300 ? ` It has: ${listed}.` : '');
      const report = rows.object && named(Object.keys(db.project.settings.reports), rows.name);
      const other = report ? ` For the report, write FROM ${report} AT RUN LAST.` : '';
      throw mistake(first, `Unknown field ${quote(first.text)} of ${rows.name}.${hint}${other}`);
    }
    const steps = names.map(({ text }, at) => {
      if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(text)) {
        return `${at === 0 ? 'self' : ''}[${JSON.stringify(text)}]`;
      }
      return at === 0 ? text : `.${text}`;
    });
    const place = ({ start }: Span) =>
      names.findLast((_, at) => steps.slice(0, at).join('').length <= start)!;
    const formula = await formulas.compile(steps.join(''), rows, place);
    const name = [own ?? first.text, ...rest.map(({ text }) => text.toLowerCase())].join('.');
    const { type, readsLidar } = formula;
    return { name, type, readsLidar, read: (row) => formula.evaluate(row) };
  }

  /** As in formulas, one of the project's `fields` hides a column of its name. */
  #isDefined(rows: RowType, name: string): boolean {
    const owners = new Map(Object.entries(this.execution.db.project.settings.fields));
    const defined = (rows.object && owners.get(rows.name)) ?? {};
    return Object.keys(defined).some((one) => one.toLowerCase() === name.toLowerCase());
  }
}

/** The same terms, where a column's alias stands for that column. */
export function withAliases(terms: Terms, aliases: ReadonlyMap<string, Term>): Terms {
  return {
    execution: terms.execution,
    bind(term) {
      const isName = term.kind === 'path' && term.names.length === 1;
      return terms.bind((isName && aliases.get(term.names[0]!.text.toLowerCase())) || term);
    },
    knows: (name) => aliases.has(name.toLowerCase()) || terms.knows(name),
  };
}

const textOf = (names: readonly Name[]) => JSON.stringify(names.map(({ text }) => text));
