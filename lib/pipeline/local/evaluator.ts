import type { Dialect } from '../../formula/registry/declaration.ts';
import { answerOf } from '../../project/answers.ts';
import type { Answer } from '../../project/answers.ts';
import type { Project } from '../../project/project.ts';
import type { Store } from '../../storage/store.ts';
import { objectNamed } from '../snapshot/find-object.ts';
import { OpenSnapshot } from '../snapshot/open-snapshot.ts';
import { takeSnapshot } from '../snapshot/snapshot.ts';
import type { SnapshotOptions } from '../snapshot/snapshot.ts';

export interface EvaluatorOptions extends SnapshotOptions {
  dialect?: Dialect;
}

/** Evaluates formulas on a project as it now stands, outside any run. */
export async function projectEvaluator(
  store: Store,
  project: Project,
  { dialect, ...options }: EvaluatorOptions,
) {
  const { snapshot, warnings } = await takeSnapshot(store, project, options);
  const open = await OpenSnapshot.open(store, snapshot);
  const evaluate = async (formula: string, on?: string): Promise<Answer> => {
    const { world, session, warnings } = open.scope(open, { dialect });
    const answer = await answerOf(session, formula, await objectNamed(open, world, on));
    return { ...answer, warnings: [...new Set([...answer.warnings, ...warnings])] };
  };
  return { open, warnings, evaluate };
}
