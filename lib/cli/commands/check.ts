import { existsSync } from 'node:fs';
import { describeProblem, InvalidProjectError } from '../../errors.ts';
import type { Problem } from '../../errors.ts';
import { RecordStore } from '../../network/store/record-store.ts';
import { storeAddressOf } from '../../pipeline/local/store-address.ts';
import type { Findings } from '../../project/check-formulas.ts';
import { checkProject } from '../../project/check.ts';
import { findProject, readProject } from '../../project/project.ts';
import type { Project } from '../../project/project.ts';
import { openStore } from '../../storage/open-store.ts';
import { plural } from '../../wording.ts';
import { print, printJson, tell, warn } from '../terminal.ts';
import type { CommonOptions } from '../workspace.ts';

export async function check(path = '.', { data, json }: CommonOptions): Promise<number> {
  const { problems, warnings } = await findMistakes(path, data);
  if (json) printJson({ problems, warnings });
  else {
    warn(warnings.map(describeProblem));
    if (problems.length > 0) tell(new InvalidProjectError(problems).message);
    const mistakes = problems.length > 0 ? plural(problems.length, 'mistake') : 'No mistakes';
    print(
      `${mistakes} found${warnings.length > 0 ? `, and ${plural(warnings.length, 'warning')}` : ''}.`,
    );
  }
  return problems.length > 0 ? 2 : 0;
}

async function findMistakes(path: string, data: string | undefined): Promise<Findings> {
  const place = await findProject(path);
  const address = storeAddressOf(place, data);
  // Checking makes no store, but one that exists may hold fields that the files lack.
  const store = existsSync(address.folder) ? await openStore(address) : undefined;
  try {
    const project = await readProject(place);
    const records = store && new RecordStore(store.table);
    const { problems, warnings } = await checkProject(project, { records });
    return { problems: [...problems, ...(await dataloadProblems(project))], warnings };
  } catch (error) {
    return { problems: problemsOf(error), warnings: [] };
  } finally {
    await store?.close();
  }
}

async function dataloadProblems(project: Project): Promise<Problem[]> {
  if (project.settings.dataloads.length === 0) return [];
  const { publishableDataloads } = await import('../../stack/dataloads/published.ts');
  return publishableDataloads(project).then(() => [], problemsOf);
}

function problemsOf(error: unknown): Problem[] {
  if (error instanceof InvalidProjectError) return [...error.problems];
  throw error;
}
