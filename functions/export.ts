import { setting } from './runtime/environment.ts';
import { runEvent } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

export const eventSchema = runEvent;

export const handler = handlerOf(eventSchema, async ({ run }, { store, logger }) => {
  logger.appendKeys({ run });
  const { exportRun } = await import('../lib/stack/bi/export-run.ts');
  const storeBucket = setting('WAYLEAVE_STORE_BUCKET');
  await exportRun(store, { storeBucket, database: setting('WAYLEAVE_DATABASE') }, run);
  logger.info('Exported');
  return { run };
});
