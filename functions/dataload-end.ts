import { z } from 'zod';
import { announcer } from './runtime/announce.ts';
import { failure } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

export const eventSchema = z.union([
  z.object({ execution: z.string().min(1), failure: failure.optional() }),
  // From EventBridge, which alone sees an execution that was stopped or ran out of time.
  z
    .object({ detail: z.object({ name: z.string(), status: z.string() }) })
    .transform(({ detail }) => ({ execution: detail.name, failure: { Error: detail.status } })),
]);

export const handler = handlerOf(eventSchema, async ({ execution, failure }, tools) => {
  const { endDataload } = await import('../lib/stack/dataloads/end.ts');
  const ending = await endDataload(tools.store, announcer(), execution, failure);
  if (ending.status === 'succeeded') tools.count('DataloadRowsFailed', ending.failedRows);
  tools.logger.info('Ended', { execution, ...ending });
  return ending;
});
