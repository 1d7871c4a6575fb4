import { WayleaveError } from '../errors.ts';
import type { Notice } from '../notify/notice.ts';
import { notify } from '../notify/notify.ts';
import { FORMAT } from '../pipeline/stored.ts';
import type { Store } from '../storage/store.ts';
import type { Table } from '../storage/table.ts';
import { PARTITIONS } from './layout.ts';
import { findPublishedProject } from './published-project.ts';

export interface Announcer {
  /** The stack's, for a project that has none. */
  name: string;
  uploadBucket: string;
  topic: string;
  /** Told of each channel that failed. */
  warn(message: string): void;
}

/** Sends a notice by the project's channels, unless one `about` the same thing has been sent. */
export async function announce(
  store: Store,
  announcer: Announcer,
  about: string,
  noticeOf: (title: string) => Notice,
): Promise<void> {
  const key = { pk: PARTITIONS.notices, sk: about };
  if (await store.table.get(key)) return;
  const project = await findPublishedProject(store, announcer.uploadBucket).catch(unlessInvalid);
  const { name = announcer.name, notify: channels } = project?.settings ?? {};
  const warnings = await notify(channels, noticeOf(name), { topicArn: announcer.topic });
  for (const warning of warnings) announcer.warn(warning);
  // Afterwards, since a notice sent twice is better than one that is lost.
  await store.table.put({ ...key, data: { format: FORMAT } });
}

export async function countNotices(table: Table, prefix: string, limit: number): Promise<number> {
  return (await table.query({ pk: PARTITIONS.notices, prefix, limit })).items.length;
}

/** A project that cannot be read may be the very thing to tell of. */
function unlessInvalid(error: unknown): undefined {
  if (!(error instanceof WayleaveError)) throw error;
}
