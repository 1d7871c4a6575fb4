import { InvalidProjectError, UsageError } from '../../errors.ts';
import type { Problem } from '../../errors.ts';
import type { Project } from '../../project/project.ts';
import type { KeyPath } from '../../project/yaml-file.ts';
import { editableTypeOf } from '../../query/database.ts';
import { StatementError } from '../../query/statement-error.ts';
import { parseStatement } from '../../query/syntax/parse.ts';
import { didYouMean } from '../../suggest.ts';
import { formulaProblems } from '../mapping/formulas.ts';
import { dataFilesMatching } from '../steps/export-files.ts';
import type { Dataload } from './dataload.ts';
import { isWriteStep } from './steps.ts';
import type { Step } from './steps.ts';

/** Refuses what can be seen to be wrong in any step, before the first has changed anything. */
export function checkDataload({ steps, yaml }: Dataload, project: Project): void {
  const problems: Problem[] = [];
  for (const step of steps) {
    const add = (keys: KeyPath, message: string, offset?: number) =>
      problems.push(yaml.problem([...step.path, ...keys], message, offset));
    for (const [keys, check] of checksOf(step, project)) {
      try {
        check();
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        add(keys, ...causeAndOffset(error));
      }
    }
    problems.push(...formulaProblems(step, yaml, project));
  }
  if (problems.length > 0) throw new InvalidProjectError(problems);
}

/** A statement's mistake without its own excerpt, since the file's line is shown instead. */
export function causeAndOffset(error: UsageError): [message: string, offset?: number] {
  if (!(error instanceof StatementError)) return [error.message];
  return [error.message.split('\n')[0]!.replace(/^Line \d+: /, ''), error.span.start];
}

const STATEMENTS = { export: 'select', sql_update: 'update', sql_delete: 'delete' } as const;

function* checksOf(step: Step, project: Project): Generator<[KeyPath, () => unknown]> {
  if (isWriteStep(step)) {
    yield [[step.kind], () => editableTypeOf(project, step.subject)];
    const { query } = step.from;
    if (query !== undefined) yield [['from', 'query'], () => expect('select', query)];
  } else if (step.kind === 'export_files') {
    for (const pattern of step.subject) yield [[step.kind], () => expectDataFile(project, pattern)];
  } else if (step.kind !== 'export_results') {
    yield [[step.kind], () => expect(STATEMENTS[step.kind], step.subject)];
  }
  for (const [name, { lookup: { parent, query } = {} }] of step.fields) {
    const keys = ['mapping', name, 'lookup'];
    if (parent !== undefined) yield [[...keys, 'parent'], () => editableTypeOf(project, parent)];
    if (query !== undefined) yield [[...keys, 'query'], () => expect('select', query)];
  }
}

function expect(wanted: string, statement: string): void {
  const { kind } = parseStatement(statement);
  if (kind === wanted || (kind === 'undelete' && wanted === 'update')) return;
  throw new UsageError(`Expected ${wanted.toUpperCase()}, not ${kind.toUpperCase()}.`);
}

function expectDataFile(project: Project, pattern: string): void {
  if (dataFilesMatching(project, [pattern]).length > 0) return;
  const known = dataFilesMatching(project, ['*']).map(([name]) => name);
  const hint = didYouMean(pattern, known);
  throw new UsageError(`Nothing under the project's "data_files" matches "${pattern}".${hint}`);
}
