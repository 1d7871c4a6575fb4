import type { MatchResult } from 'ohm-js';
import { FormulaError, isStackOverflow, suggestion } from '../../formula/errors.ts';
import { limitError } from '../../formula/limits.ts';
import { findUnit } from '../../formula/units/unit.ts';
import { quote } from '../../wording.ts';
import { mistake, StatementError } from '../statement-error.ts';
import { statementGrammar, treeOf } from './grammar.ts';
import type { Statement } from './tree.ts';

const LONGEST_STATEMENT = 200_000;

/** Throws a StatementError that shows the place of the mistake. */
export function parseStatement(text: string): Statement {
  try {
    if (text.length > LONGEST_STATEMENT) {
      const { message } = limitError('The statement is too long', LONGEST_STATEMENT, 'characters');
      throw mistake({ start: LONGEST_STATEMENT, end: text.length }, message);
    }
    const match = statementGrammar().match(text, 'Whole');
    if (match.failed()) throw syntaxError(text, match);
    return treeOf(match);
  } catch (error) {
    if (!isStackOverflow(error)) throw StatementError.from(error, text);
    throw new StatementError('The statement is nested too deeply.', text, { start: 0, end: 1 });
  }
}

interface Failed {
  getRightmostFailurePosition(): number;
  getRightmostFailures(): { toString(): string }[];
}

function syntaxError(text: string, match: MatchResult): FormulaError {
  const failed = match as unknown as Failed;
  const start = Math.min(failed.getRightmostFailurePosition(), text.length);
  const rest = text.slice(start);
  const found = /^(?:[\p{L}\p{N}_$]+|[^])/u.exec(rest)?.[0] ?? '';
  const span = { start, end: start + found.length };
  const expected = [...new Set(failed.getRightmostFailures().map(String))];
  const listed = listOf(expected);
  if (found === '') return mistake(span, `The statement ends too soon: expected ${listed}.`);

  if (rest.startsWith('{{') && expected.includes('a formula')) {
    return mistake({ start, end: start + 2 }, 'This formula has no closing }}.');
  }
  if (/["'“”‘’`]/.test(found) && !/^(["'`]).*\1|^[“”].*[“”]|^[‘’].*[‘’]/s.test(rest)) {
    return mistake(span, 'This has no closing quotation mark.');
  }
  // A misspelt FROM passes for an alias, and the parser stumbles only on the word after it.
  const before = /(\p{L}+)\s+$/u.exec(text.slice(Math.max(0, start - 40), start));
  const keywords = expected.filter((token) => /^[A-Z]+$/.test(token));
  const hint = hintFor(found, text.slice(0, start).trimEnd(), keywords);
  const slip = before && keywords.includes('FROM') && suggestion(before[1]!, ['FROM']);
  if (!hint && slip) {
    const from = start - before[0].length;
    const word = before[1]!;
    return mistake({ start: from, end: from + word.length }, `Unexpected ${quote(word)}.${slip}`);
  }
  return mistake(span, `Unexpected ${quote(found)}: expected ${listed}.${hint}`);
}

function listOf(expected: readonly string[]): string {
  if (expected.includes('a value')) return 'a value';
  const tokens = expected.filter((token) => !['"."', '":"', '";"'].includes(token)).sort();
  const shown = tokens.map((token) => (token === 'end of input' ? 'the end' : token));
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}` : shown.join('');
}

function hintFor(found: string, before: string, keywords: readonly string[]): string {
  if (/^[-+*/%^]$/.test(found)) return ' Arithmetic goes in a formula: {{ height * 2 }}.';
  if (found === '&' || found === '|') return ' Write AND or OR.';
  if (/^insert$/i.test(found)) return ' To add rows, use a dataload.';
  if (/^(using|where|group|having|order|limit|offset)$/i.test(found)) {
    return ' The order is USING SCOPE, WHERE, GROUP BY, HAVING, ORDER BY, LIMIT, OFFSET.';
  }
  if (/\d$/.test(before) && findUnit(found)) return ' A unit follows its number with no space.';
  return suggestion(found, keywords);
}
