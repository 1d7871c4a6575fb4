import type { MatchResult, Semantics } from 'ohm-js';
import { quote } from '../../wording.ts';
import { FormulaError, isStackOverflow, locate } from '../errors.ts';
import { limitError, LIMITS } from '../limits.ts';
import { findUnit } from '../units/unit.ts';
import { childrenOf, spanOf, type Node } from './ast.ts';
import { addAstOperation, formulaGrammar } from './grammar.ts';

const BRACKETS_TEXTS_AND_COMMENTS =
  /[()[\]{}]|\/\/.*|"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|[“”](?:\\[^]|[^“”\\])*[“”]|[‘’](?:\\[^]|[^‘’\\])*[‘’]|["'“”‘’]/g;

let semantics: Semantics | undefined;

/** Throws a FormulaError with the place of the mistake. */
export function parseFormula(source: string): Node {
  if (source.length > LIMITS.formulaLength) {
    const error = limitError('The formula is too long', LIMITS.formulaLength, 'characters');
    throw locate(error, { start: LIMITS.formulaLength, end: source.length });
  }
  const unclosed = scanBrackets(source);
  try {
    const match = formulaGrammar().match(source, 'Expression');
    if (match.failed()) throw syntaxError(source, match, unclosed);
    semantics ??= addAstOperation(formulaGrammar().createSemantics());
    return checkTree((semantics(match) as unknown as { ast(): Node }).ast());
  } catch (error) {
    throw isStackOverflow(error) ? locate(chainError(), { start: 0, end: source.length }) : error;
  }
}

/** Refuses deep nesting before the parser meets it. Gives the innermost bracket that stays open. */
function scanBrackets(source: string): number | undefined {
  const open: number[] = [];
  for (const { 0: token, index } of source.matchAll(BRACKETS_TEXTS_AND_COMMENTS)) {
    const span = { start: index, end: index + 1 };
    if (token.length > 1) continue;
    if (')]}'.includes(token)) open.pop();
    else if (!'([{'.includes(token)) {
      throw new FormulaError('This text has no closing quotation mark.', { span });
    } else if (open.push(index) > LIMITS.brackets) {
      throw locate(limitError('Brackets are nested too deeply', LIMITS.brackets, 'levels'), span);
    }
  }
  return open.at(-1);
}

function checkTree(node: Node, depth = 0): Node {
  if (depth > LIMITS.chain) throw locate(chainError(), spanOf(node));
  const amount = node.kind === 'quantity' ? node.amount : node.kind === 'literal' && node.value;
  if (amount === Infinity)
    throw new FormulaError('The number is too large.', { span: spanOf(node) });
  for (const child of childrenOf(node)) checkTree(child, depth + 1);
  return node;
}

const chainError = () =>
  limitError('The chain of operations is too long', LIMITS.chain, 'in a row');

function syntaxError(source: string, match: MatchResult, unclosed: number | undefined): Error {
  const failure = match as unknown as {
    getRightmostFailurePosition(): number;
    getExpectedText(): string;
  };
  const start = Math.min(failure.getRightmostFailurePosition(), source.length);
  const found = /^(?:[\p{L}\p{N}_$]+|[^])/u.exec(source.slice(start))?.[0];
  const fail = (message: string, from = start, length = found?.length ?? 0) =>
    new FormulaError(message, { span: { start: from, end: from + length } });

  if (source.trim() === '') return fail('The formula is empty.', 0);
  if (found === undefined && unclosed !== undefined) {
    return fail(`This ${quote(source[unclosed]!)} is never closed.`, unclosed, 1);
  }
  const expected = summarise(failure.getExpectedText());
  if (found === undefined) return fail(`The formula ends too soon: expected ${expected}.`);
  const hint = hintFor(found, source.slice(0, start).trimEnd());
  return fail(`Unexpected ${quote(found)}: expected ${expected}.${hint}`);
}

/** The parser lists every token that could follow. Most of them are no help. */
function summarise(expected: string): string {
  if (expected.includes('a number')) return 'a value';
  const useful = ['a name', 'an operator', '","', '")"', '"]"', '"}"', '":"'];
  return useful.filter((token) => expected.includes(token)).join(' or ') || expected;
}

function hintFor(found: string, before: string): string {
  if (/^(and|or)$/i.test(found)) return ' Write a && b or a || b, or call and() or or().';
  const followsNumber = /\d/.test(before.at(-1) ?? '');
  return followsNumber && findUnit(found) ? ' A unit follows its number with no space.' : '';
}
