import type { Project } from '../../lib/project/project.ts';
import { openStack } from '../../lib/stack/address.ts';
import { loadPublishedProject } from '../../lib/stack/published-project.ts';
import type { Patience } from '../../lib/stack/upload-windows.ts';
import type { Store } from '../../lib/storage/store.ts';

export function setting(name: `WAYLEAVE_${string}`): string {
  const value = process.env[name];
  if (value) return value;
  throw new Error(`The function has no ${name} in its environment.`);
}

let opened: Store | undefined;

/** One for the life of the sandbox, so that its connections and decoded points are reused. */
export async function stackStore(): Promise<Store> {
  const storeBucket = setting('WAYLEAVE_STORE_BUCKET');
  return (opened ??= await openStack({ storeBucket, table: setting('WAYLEAVE_TABLE') }));
}

export const publishedProject = (store: Store): Promise<Project> =>
  loadPublishedProject(store, setting('WAYLEAVE_UPLOAD_BUCKET'));

export const uploadPatience = (): Patience => ({
  quiet: Number(setting('WAYLEAVE_QUIET_SECONDS')),
  longest: Number(setting('WAYLEAVE_LONGEST_WAIT_SECONDS')),
});
