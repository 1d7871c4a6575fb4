import { UsageError } from '../../errors.ts';
import { Session } from '../../formula/evaluate/session.ts';
import type { Dialect } from '../../formula/registry/declaration.ts';
import { answerOf } from '../../project/answers.ts';
import type { Answer } from '../../project/answers.ts';
import type { Project } from '../../project/project.ts';
import { registry } from '../../project/registry.ts';
import { openStore } from '../../storage/open-store.ts';
import { convertHere } from '../catalog.ts';
import { projectEvaluator } from './evaluator.ts';
import { storeAddressOf } from './store-address.ts';

export interface FormulaOptions {
  project?: Project;
  /** The object to evaluate it on, such as "Spans:S1". By default, the Model. */
  on?: string;
  dialect?: Dialect;
  /** The folder of the embedded store. */
  data?: string;
}

/** Evaluates one formula, on its own or on a project. A mistake in it throws a FormulaError. */
export async function evaluateFormula(
  formula: string,
  { project, on, dialect, data }: FormulaOptions = {},
): Promise<Answer> {
  if (!project && on !== undefined) throw new UsageError(`Evaluating on ${on} needs a project.`);
  if (!project) return answerOf(new Session({ registry, dialect }), formula);
  const store = await openStore(storeAddressOf(project, data));
  try {
    const options = { dialect, formulas: [formula], convert: convertHere(store) };
    return await (await projectEvaluator(store, project, options)).evaluate(formula, on);
  } finally {
    await store.close();
  }
}
