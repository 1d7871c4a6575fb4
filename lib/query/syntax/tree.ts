import type { Span } from '../../formula/errors.ts';
import type { Name, Node } from '../../formula/syntax/ast.ts';

export type Statement = Select | Change;

export interface Select extends Rows {
  kind: 'select';
  columns: Column[];
  /** With no number, the last. */
  run?: Span & { number?: number };
}

export type Change = Rows &
  (
    | { kind: 'update'; include: Path[]; assignments: Assignment[] }
    | { kind: 'delete'; hard: boolean }
    | { kind: 'undelete' }
  );

/** Which rows a statement is about. */
export interface Rows extends Clauses {
  from: Name;
}

export interface Clauses {
  scope?: Name;
  where?: Condition;
  group?: Term[];
  having?: Condition;
  order?: Ordering[];
  limit?: number;
  offset?: number;
}

export type Column = Span &
  (
    | { kind: 'all' }
    | { kind: 'children'; select: Select; alias?: Name }
    | { kind: 'term'; term: Term; hint?: Name; alias?: Name }
  );

export interface Assignment {
  field: Path;
  value: Term | Literal;
}

export interface Ordering {
  term: Term;
  descending: boolean;
  nullsFirst: boolean;
}

export type Path = Span & { kind: 'path'; names: Name[] };

/** `places` has the place in the statement of each character of `source`, and of its end. */
export type FormulaTerm = Span & { kind: 'formula'; source: string; places: number[] };

export type Total = Span & { kind: 'total'; name: Name; of?: Term };

export type Term = Path | FormulaTerm | Total;

export type Literal = Span &
  (
    | { kind: 'constant'; value: null | boolean | string }
    | { kind: 'number'; node: Node; negative: boolean; text: string }
    /** An ISO date or time, or a word such as last_n_days:30. */
    | { kind: 'date'; text: string }
  );

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

export type Condition = Span &
  (
    | { kind: 'and' | 'or'; parts: Condition[] }
    | { kind: 'not'; part: Condition }
    | { kind: 'compare'; left: Term | Literal; operator: Comparison; right: Term | Literal }
    | { kind: 'in'; left: Term | Literal; values: (Term | Literal)[] }
    | { kind: 'among'; left: Term | Literal; select: Select }
    | { kind: 'like'; left: Term | Literal; pattern: string }
  );

export const isTerm = (value: Term | Literal): value is Term =>
  value.kind === 'path' || value.kind === 'formula' || value.kind === 'total';

/** The text of every formula in any part of a statement. */
export function formulasIn(part: unknown): string[] {
  if (typeof part !== 'object' || part === null) return [];
  if ('kind' in part && part.kind === 'formula') return [(part as FormulaTerm).source];
  return Object.values(part).flatMap(formulasIn);
}
