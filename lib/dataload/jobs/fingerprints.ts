import { createHash } from 'node:crypto';
import { isDenied } from '../../network/project-files.ts';
import type { ProjectFiles } from '../../network/project-files.ts';
import { sidecarsOf } from '../../network/tables/shapefile.ts';
import { TABLE_LIMITS } from '../../network/tables/table.ts';
import { digest } from '../../pipeline/stored.ts';
import { inputsOf } from '../definition/steps.ts';
import type { Step } from '../definition/steps.ts';
import type { StepState } from './job.ts';

type Fingerprint = Pick<StepState, 'settings' | 'inputs'>;

/** A file that cannot be read is left out: reading it will say why. */
export async function fingerprintOf(step: Step, files: ProjectFiles): Promise<Fingerprint> {
  const inputs: Fingerprint['inputs'] = [];
  for (const path of inputsOf(step)) {
    const { size = Infinity } = (await files.stat(path)) ?? {};
    if (size > TABLE_LIMITS.streamedBytes) continue;
    const hash = createHash('sha256');
    try {
      for (const file of [path, ...(await sidecarsOf(files, path))]) {
        for await (const piece of files.stream(file)) hash.update(piece);
      }
      inputs.push([path, hash.digest('hex').slice(0, 32)]);
    } catch (error) {
      if (!isDenied(error)) throw error;
    }
  }
  // Whether failed rows stop the job has no bearing on what the step does.
  return { settings: digest({ ...step, fail_on_record_errors: undefined }), inputs };
}

/** What differs from when the step began. An input that has since been removed is no change. */
export async function describeChange(
  state: StepState,
  step: Step | undefined,
  files: ProjectFiles,
): Promise<string | undefined> {
  const now = step && (await fingerprintOf(step, files));
  if (now?.settings !== state.settings) return `step "${state.name}"`;
  const before = new Map(state.inputs);
  return now.inputs.find(([path, content]) => before.get(path) !== content)?.[0];
}
