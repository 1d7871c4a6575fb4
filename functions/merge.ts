import { z } from 'zod';
import { runEvent } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

export const eventSchema = runEvent.extend({ report: z.string().min(1) });

export const handler = handlerOf(eventSchema, async ({ run, report }, { store, logger }) => {
  logger.appendKeys({ run, report });
  const { merge } = await import('../lib/pipeline/merge.ts');
  await merge(store, run, report);
  logger.info('Merged');
  return { report };
});
