import { runEvent } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

export const eventSchema = runEvent;

export const handler = handlerOf(eventSchema, async ({ run }, { store, logger }) => {
  const { clearExpired } = await import('../lib/pipeline/clear-expired.ts');
  const expired = await clearExpired(store);
  await store.sweep();
  logger.info('Tidied', { run, expired });
  return { run };
});
