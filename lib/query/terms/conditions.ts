import { WayleaveError } from '../../errors.ts';
import { describeType } from '../../formula/types.ts';
import { toText } from '../../formula/values/text.ts';
import type { Value } from '../../formula/values/value.ts';
import type { Row } from '../row.ts';
import { mistake } from '../statement-error.ts';
import { isTerm } from '../syntax/tree.ts';
import type { Comparison, Condition, Literal, Select, Term } from '../syntax/tree.ts';
import { holds, literalTest, refuseMismatch } from './comparisons.ts';
import { likeMatcher } from './like.ts';
import { valueBeside, withDateWords } from './literals.ts';
import type { Operand, Terms } from './operand.ts';
import { keyOf, plainOf, plainType } from './scalars.ts';

export interface Test {
  /** Throws a WayleaveError when it cannot be decided. */
  passes(row: Row): Promise<boolean>;
  /** It evaluates no formula. */
  isCheap: boolean;
  /** Only rows that have one of these texts in that field can pass. */
  narrows: Narrowing[];
}

export type Narrowing = { field: string; values: string[] };

/** Runs the query in `IN (SELECT …)`, and gives its one column. */
export type Subquery = (select: Select) => Promise<{ operand: Operand; values: Value[] }>;

export async function bindCondition(
  condition: Condition,
  terms: Terms,
  subquery: Subquery,
): Promise<Test> {
  const bind = (part: Condition) => bindCondition(part, terms, subquery);
  switch (condition.kind) {
    case 'and':
    case 'or': {
      const parts: Test[] = [];
      for (const part of condition.parts) parts.push(await bind(part));
      return joined(parts, condition.kind);
    }
    case 'not': {
      const part = await bind(condition.part);
      return { ...part, passes: async (row) => !(await part.passes(row)), narrows: [] };
    }
    case 'compare':
      return comparison(terms, condition.left, condition.operator, condition.right);
    case 'in': {
      const { left, values } = condition;
      const operand = await operandAt(terms, left);
      const texts = values.map((value) => (isTerm(value) ? undefined : textBeside(value, operand)));
      if (!texts.includes(undefined)) return among(operand, texts as string[]);
      const parts: Test[] = [];
      for (const value of values) parts.push(await comparison(terms, left, '=', value));
      return joined(parts, 'or');
    }
    case 'among': {
      const operand = await operandAt(terms, condition.left);
      const found = await subquery(condition.select);
      refuseMismatch(operand.type, found.operand.type, condition.left);
      return among(operand, found.values);
    }
    case 'like': {
      const operand = await operandAt(terms, condition.left);
      const type = plainType(operand.type);
      if (!['text', 'any', 'null'].includes(type.kind)) {
        throw mistake(condition.left, `LIKE needs text, not ${describeType(type)}.`);
      }
      const matches = likeMatcher(condition.pattern);
      return testOf(operand, (value) => value !== null && matches(toText(value)));
    }
  }
}

const MIRRORED = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

async function comparison(
  terms: Terms,
  first: Term | Literal,
  operator: Comparison,
  second: Term | Literal,
): Promise<Test> {
  const [left, right] = [withDateWords(first, terms), withDateWords(second, terms)];
  if (!isTerm(left) && isTerm(right)) return comparison(terms, right, MIRRORED[operator], left);
  const operand = await operandAt(terms, left);
  if (!isTerm(right)) {
    const test = literalTest(operand, operator, right, terms.execution.now);
    const text = operator === '=' ? textBeside(right, operand) : undefined;
    return testOf(operand, test, text === undefined ? undefined : [text]);
  }
  const other = await terms.bind(right);
  refuseMismatch(operand.type, other.type, right);
  return {
    passes: async (row) => holds(await read(operand, row), operator, await read(other, row)),
    isCheap: operand.field !== undefined && other.field !== undefined,
    narrows: [],
  };
}

async function operandAt(terms: Terms, term: Term | Literal): Promise<Operand> {
  if (isTerm(term)) return terms.bind(term);
  throw mistake(term, 'Expected a field or a {{formula}} here. Only text goes in quotes.');
}

function textBeside(literal: Literal, operand: Operand): string | undefined {
  if (literal.kind === 'date' || plainType(operand.type).kind !== 'text') return undefined;
  const value = valueBeside(literal, operand);
  return typeof value === 'string' ? value : undefined;
}

function among(operand: Operand, values: readonly Value[]): Test {
  const textOf = (value: Value) => JSON.stringify(keyOf(value));
  const wanted = new Set(values.map(textOf));
  const areTexts = values.every((value) => typeof value === 'string');
  return testOf(operand, (value) => wanted.has(textOf(value)), areTexts ? [...values] : undefined);
}

function testOf(operand: Operand, test: (value: Value) => boolean, values?: string[]): Test {
  const { field, name } = operand;
  return {
    passes: async (row) => test(await read(operand, row)),
    isCheap: field !== undefined,
    narrows: values && field?.name === name ? [{ field: name, values }] : [],
  };
}

const read = async (operand: Operand, row: Row) => plainOf(await operand.read(row));

/** The answer does not depend on the parts' order, so the cheap ones go first. */
function joined(given: Test[], kind: 'and' | 'or'): Test {
  const parts = given.toSorted((a, b) => Number(b.isCheap) - Number(a.isCheap));
  const decisive = kind === 'or';
  return {
    async passes(row) {
      let doubt: WayleaveError | undefined;
      for (const part of parts) {
        try {
          if ((await part.passes(row)) === decisive) return decisive;
        } catch (error) {
          if (!(error instanceof WayleaveError)) throw error;
          doubt ??= error;
        }
      }
      if (doubt) throw doubt;
      return !decisive;
    },
    isCheap: parts.every(({ isCheap }) => isCheap),
    narrows: kind === 'and' ? parts.flatMap(({ narrows }) => narrows) : sharedNarrowings(parts),
  };
}

function sharedNarrowings(parts: readonly Test[]): Narrowing[] {
  return parts[0]!.narrows.flatMap(({ field }) => {
    const each = parts.map(({ narrows }) => narrows.find((one) => one.field === field));
    return each.includes(undefined) ? [] : { field, values: each.flatMap((one) => one!.values) };
  });
}
