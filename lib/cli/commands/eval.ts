import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { UsageError, WayleaveError } from '../../errors.ts';
import { excerptOf, FormulaError } from '../../formula/errors.ts';
import { Session } from '../../formula/evaluate/session.ts';
import { LIMITS } from '../../formula/limits.ts';
import type { Dialect } from '../../formula/registry/declaration.ts';
import { describeFunction } from '../../formula/registry/describe.ts';
import { answerOf } from '../../project/answers.ts';
import type { Answer } from '../../project/answers.ts';
import { registry } from '../../project/registry.ts';
import { print, printJson, tell, warn } from '../terminal.ts';
import type { CommonOptions } from '../workspace.ts';

interface Options extends CommonOptions {
  on?: string;
  dialect?: Dialect;
  help?: string | true;
}

export async function evaluate(
  formula: string | undefined,
  options: Options,
  command: Command,
): Promise<number> {
  const { project, stack, on, dialect, help } = options;
  if (help !== undefined) {
    const name = help === true ? formula : help;
    if (name !== undefined && !registry.find(name))
      throw new UsageError(registry.unknown(name).message);
    print(
      name === undefined
        ? command.helpInformation().trimEnd()
        : describeFunction(name, registry, dialect),
    );
    return 0;
  }
  if (formula === undefined)
    throw new UsageError('Give a formula, or "-" to read them from stdin.');
  if (/^--[a-z][a-z-]*$/.test(formula)) throw new UsageError(`There is no option ${formula}.`);

  const formulas = formula === '-' ? linesOfInput() : [formula];
  if (project === undefined && !stack && !on && !existsSync('wayleave.yaml')) {
    const session = new Session({ registry, dialect });
    return printAnswers(formulas, (source) => answerOf(session, source), options);
  }
  const { withWorkspace } = await import('../workspace.ts');
  const { projectEvaluator } = await import('../../pipeline/local/evaluator.ts');
  return withWorkspace(options, async ({ store, project, snapshotOptions }) => {
    const named = formula === '-' ? ['$tables'] : [formula];
    const evaluator = await projectEvaluator(store, project, {
      ...snapshotOptions,
      dialect,
      formulas: named,
    });
    warn(evaluator.warnings);
    return printAnswers(formulas, (source) => evaluator.evaluate(source, on), options);
  });
}

async function printAnswers(
  formulas: Iterable<string> | AsyncIterable<string>,
  answer: (formula: string) => Promise<Answer>,
  { json }: Options,
): Promise<number> {
  let exitCode = 0;
  for await (const formula of formulas) {
    try {
      const { value, unit, text, warnings } = await answer(formula);
      warn(warnings);
      if (json) printJson({ value, unit });
      else print(text);
    } catch (error) {
      if (!(error instanceof WayleaveError) || error instanceof UsageError) throw error;
      exitCode = 1;
      const span = error instanceof FormulaError ? error.span : undefined;
      const excerpt = span ? `\n${excerptOf(formula, span).replace(/^/gm, '    ')}` : '';
      if (json) printJson({ error: error.message });
      else tell(`error: ${error.message}${excerpt}`);
    }
  }
  return exitCode;
}

async function* linesOfInput(): AsyncGenerator<string> {
  // Not readline, which also ends a line at the Unicode separators that a text may hold.
  const decoder = new TextDecoder();
  let rest = '';
  for await (const piece of process.stdin as AsyncIterable<Uint8Array>) {
    const lines = (rest + decoder.decode(piece, { stream: true })).split(/\r?\n/);
    // A line past the limit is refused whatever else it holds, so no more of it is kept.
    rest = lines.pop()!.slice(0, LIMITS.formulaLength + 2);
    yield* lines.filter((line) => line.trim() !== '');
  }
  if (rest.trim() !== '') yield rest;
}
