import { z } from 'zod';
import { setting } from './runtime/environment.ts';
import { handlerOf } from './runtime/handler.ts';

export const eventSchema = z.object({ execution: z.string().min(1) });

export const handler = handlerOf(eventSchema, async ({ execution }, { store, logger }) => {
  const deadline = Date.now() + 1000 * Number(setting('WAYLEAVE_TURN_SECONDS'));
  const { workOnDataload } = await import('../lib/stack/dataloads/work.ts');
  const turn = await workOnDataload(store, setting('WAYLEAVE_UPLOAD_BUCKET'), execution, deadline);
  logger.info('Worked', { execution, ...turn });
  return turn;
});
