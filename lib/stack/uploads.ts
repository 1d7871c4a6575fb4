import { messageOf } from '../errors.ts';
import { tileFailed } from '../notify/run-notices.ts';
import { digest } from '../pipeline/stored.ts';
import type { Store } from '../storage/store.ts';
import { announce, countNotices } from './announce.ts';
import type { Announcer } from './announce.ts';
import { startExecution } from './executions.ts';
import { ingestKey } from './ingest-tiles.ts';
import { findPublishedProject } from './published-project.ts';
import { noteChange } from './upload-windows.ts';
import type { Patience } from './upload-windows.ts';

export interface UploadSettings extends Announcer {
  runMachine: string;
  patience: Patience;
  /** Deliveries of one event after which its tile is given up on. */
  attempts: number;
}

export type Receipt = { outcome: 'ignored' | 'noted' } | { outcome: 'refused'; cause: string };

/** A delivery in the wrong form fails by the thousand. The run's notice and the alarm tell the rest. */
const NOTICES_AN_HOUR = 10;

/** Takes in a change to one key of the upload bucket. `deliveries` counts this one. */
export async function receiveUpload(
  store: Store,
  settings: UploadSettings,
  key: string,
  deliveries: number,
): Promise<Receipt> {
  const project = await findPublishedProject(store, settings.uploadBucket);
  // The first run catalogues whatever came before the project did.
  if (!project) return { outcome: 'ignored' };
  const isLast = deliveries > settings.attempts;
  const givenUp = isLast ? `${settings.attempts} attempts failed or ran out of time.` : undefined;
  const { isTile, unreadable } = await ingestKey(store, project, key, givenUp).catch(
    (error: unknown) => {
      if (!isLast) throw error;
      return { isTile: true, unreadable: { name: key, version: '', cause: messageOf(error) } };
    },
  );
  if (!isTile) return { outcome: 'ignored' };

  // An unreadable tile is a change too: the rows that need it must stop looking clear.
  await noteChange(store.table, settings.patience, (name, input) =>
    startExecution(settings.runMachine, name, input),
  );
  if (!unreadable) return { outcome: 'noted' };
  const { name, version, cause } = unreadable;
  const hour = `tile#${new Date().toISOString().slice(0, 13)}#`;
  if ((await countNotices(store.table, hour, NOTICES_AN_HOUR)) < NOTICES_AN_HOUR) {
    const about = hour + digest([name, version]);
    await announce(store, settings, about, (title) => tileFailed(title, name, cause));
  }
  return { outcome: 'refused', cause };
}
