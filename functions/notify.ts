import { UsageError } from '../lib/errors.ts';
import { runEnded } from '../lib/notify/run-notices.ts';
import { getRun } from '../lib/pipeline/runs.ts';
import { announce } from './runtime/announce.ts';
import { runEvent } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

export const eventSchema = runEvent;

export const handler = handlerOf(eventSchema, async ({ run }, { store, logger }) => {
  logger.appendKeys({ run });
  const { summary } = await getRun(store.table, run);
  if (!summary) throw new UsageError(`Run ${run} has not been published.`);
  await announce(store, `run#${run}`, (title) => runEnded(title, summary));
  logger.info('Notified');
  return { run };
});
