import * as ohm from 'ohm-js';
import { FormulaError } from '../../formula/errors.ts';
import type { Span } from '../../formula/errors.ts';
import type { Name, Node } from '../../formula/syntax/ast.ts';
import { addAstOperation } from '../../formula/syntax/grammar.ts';
import { recipe } from './recipe.generated.ts';
import type { Assignment, Clauses, Column, Comparison, Condition, FormulaTerm } from './tree.ts';
import type { Literal, Ordering, Path, Select, Statement, Term } from './tree.ts';

let grammar: ohm.Grammar | undefined;
let semantics: ohm.Semantics | undefined;

export function statementGrammar(): ohm.Grammar {
  const { makeRecipe } = ohm as unknown as { makeRecipe: (recipe: string) => ohm.Grammar };
  return (grammar ??= makeRecipe(recipe));
}

export function treeOf(match: ohm.MatchResult): Statement {
  semantics ??= addAstOperation(statementGrammar().createSemantics()).addOperation<unknown>(
    'tree',
    { ...STATEMENTS, ...CLAUSES, ...CONDITIONS, ...VALUES },
  );
  return read(semantics(match) as ohm.Node);
}

const STATEMENTS: ohm.ActionDict<unknown> = {
  Whole: (statement, _semicolon) => read(statement),
  Select: (_select, columns, _from, object, run, rows): Select => ({
    kind: 'select',
    columns: list(columns),
    from: nameOf(object),
    run: optional(run),
    ...read<Clauses>(rows),
  }),
  Update: (_update, object, include, _set, assignments, rows): Statement => ({
    kind: 'update',
    from: nameOf(object),
    include: optional(include) ?? [],
    assignments: list(assignments),
    ...read<Clauses>(rows),
  }),
  Delete: (_delete, hard, _from, object, rows): Statement => ({
    kind: 'delete',
    hard: isThere(hard),
    from: nameOf(object),
    ...read<Clauses>(rows),
  }),
  Undelete: (_undelete, _from, object, rows): Statement => ({
    kind: 'undelete',
    from: nameOf(object),
    ...read<Clauses>(rows),
  }),
  Column_all: (star): Column => ({ kind: 'all', ...at(star) }),
  Column_children(_open, select, _close, alias): Column {
    return { kind: 'children', select: read(select), alias: optional(alias), ...at(this) };
  },
  Column_term(term, _colon, hint, alias): Column {
    const [named] = hint.children.map(nameOf);
    return { kind: 'term', term: read(term), hint: named, alias: optional(alias), ...at(this) };
  },
  Alias: (_as, name) => nameOf(name),
  Run: (_at, _run, run) => ({
    number: run.ctorName === 'whole' ? read<number>(run) : undefined,
    ...at(run),
  }),
  Include: (_include, _fields, paths) => list(paths),
  Assignment: (field, _equals, value): Assignment => ({ field: read(field), value: read(value) }),
};

const CLAUSES: ohm.ActionDict<unknown> = {
  Rows: (scope, where, group, having, order, limit, offset): Clauses => ({
    scope: optional(scope),
    where: optional(where),
    group: optional(group),
    having: optional(having),
    order: optional(order),
    limit: optional(limit),
    offset: optional(offset),
  }),
  Scope: (_using, _scope, name) => nameOf(name),
  Where: (_where, condition) => read(condition),
  Group: (_group, _by, terms) => list(terms),
  Having: (_having, condition) => read(condition),
  Order: (_order, _by, orderings) => list(orderings),
  Ordering(term, direction, _nulls, end): Ordering {
    const descending = wordOf(direction) === 'desc';
    const nullsFirst = isThere(end) ? wordOf(end) === 'first' : !descending;
    return { term: read(term), descending, nullsFirst };
  },
  Limit: (_limit, count) => read(count),
  Offset: (_offset, count) => read(count),
  whole(_digits) {
    if (Number.isSafeInteger(Number(this.sourceString))) return Number(this.sourceString);
    throw new FormulaError('The number is too large.', { span: at(this) });
  },
};

const CONDITIONS: ohm.ActionDict<unknown> = {
  Any: (parts) => joined('or', parts),
  All: (parts) => joined('and', parts),
  Test_not(_not, part): Condition {
    return { kind: 'not', part: read(part), ...at(this) };
  },
  Test_group: (_open, inside, _close) => read(inside),
  Test_compare(left, sign, right): Condition {
    const operator = sign.sourceString.replace('<>', '!=').replace('==', '=') as Comparison;
    return { kind: 'compare', left: read(left), operator, right: read(right), ...at(this) };
  },
  Test_among(left, not, _in, _open, select, _close) {
    return negated(not, { kind: 'among', left: read(left), select: read(select), ...at(this) });
  },
  Test_in(left, not, _in, _open, values, _close) {
    return negated(not, { kind: 'in', left: read(left), values: list(values), ...at(this) });
  },
  Test_like(left, not, _like, text) {
    const pattern = read<{ value: string }>(text).value;
    return negated(not, { kind: 'like', left: read(left), pattern, ...at(this) });
  },
  Test_null(left, _is, not, _null) {
    return negated(not, equals(read(left), null, at(this)));
  },
  Test_true: (term) => equals(read(term), true, at(term)),
};

const VALUES: ohm.ActionDict<unknown> = {
  Term_total(name, _open, inside, _close): Term {
    const of = inside.children[0]?.ctorName === 'Term' ? optional<Term>(inside) : undefined;
    return { kind: 'total', name: nameOf(name), of, ...at(this) };
  },
  Path(parts): Path {
    const names = parts.asIteration().children.map(nameOf);
    return { kind: 'path', names, start: names[0]!.start, end: names.at(-1)!.end };
  },
  formula(_open, _inside, _close) {
    return formulaOf(this, 2);
  },
  quotedFormula: (quoted) => formulaOf(quoted, 1),
  date(_y1, _y2, _y3, _y4, _dash, _m1, _m2, _dash2, _d1, _d2, _time): Literal {
    return { kind: 'date', text: this.sourceString, ...at(this) };
  },
  period(_name, _colon, _count): Literal {
    return { kind: 'date', text: this.sourceString, ...at(this) };
  },
  signed(sign, number): Literal {
    const negative = wordOf(sign) === '-';
    return { kind: 'number', node: astOf(number), negative, text: this.sourceString, ...at(this) };
  },
  string(texts): Literal {
    const parts = texts.children.map((text) => (astOf(text) as { value: string }).value);
    return { kind: 'constant', value: parts.join(this.sourceString[0]), ...at(this) };
  },
  constant(word): Literal {
    const text = word.sourceString.toLowerCase();
    return { kind: 'constant', value: text === 'null' ? null : text === 'true', ...at(this) };
  },
};

function read<Part>(node: ohm.Node): Part {
  return (node as unknown as { tree(): Part }).tree();
}

const astOf = (node: ohm.Node) => (node as unknown as { ast(): Node }).ast();
const isThere = (node: ohm.Node) => node.numChildren > 0;
const optional = <Part>(node: ohm.Node) => node.children.map(read<Part>)[0];
const list = <Part>(node: ohm.Node) => node.asIteration().children.map(read<Part>);
const wordOf = (node: ohm.Node) => node.children[0]?.sourceString.toLowerCase();
const at = ({ source }: ohm.Node): Span => ({ start: source.startIdx, end: source.endIdx });

const nameOf = (node: ohm.Node): Name => ({
  text: node.sourceString.replace(/^`|`$/g, ''),
  ...at(node),
});

function joined(kind: 'and' | 'or', node: ohm.Node): Condition {
  const parts = list<Condition>(node);
  return parts.length === 1 ? parts[0]! : { kind, parts, ...at(node) };
}

const negated = (not: ohm.Node, part: Condition): Condition =>
  isThere(not) ? { kind: 'not', part, start: part.start, end: part.end } : part;

const equals = (left: Term | Literal, value: null | true, span: Span): Condition => ({
  kind: 'compare',
  left,
  operator: '=',
  right: { kind: 'constant', value, ...span },
  ...span,
});

/** In double quotes, `\"` is a quotation mark. Any other escape is the formula's own. */
function formulaOf(node: ohm.Node, marks: 1 | 2): FormulaTerm {
  const { start, end } = at(node);
  const term: FormulaTerm = { kind: 'formula', source: '', places: [], start, end };
  const inside = node.sourceString.slice(marks, -marks);
  for (const { 0: piece, index } of inside.matchAll(/\\?[^]/g)) {
    const kept = marks === 1 && piece === '\\"' ? '"' : piece;
    term.source += kept;
    for (let unit = 0; unit < kept.length; unit++) term.places.push(start + marks + index + unit);
  }
  term.places.push(end - marks);
  return term;
}
