import { z } from 'zod';
import { setting } from './runtime/environment.ts';
import { handlerOf } from './runtime/handler.ts';

const object = z.object({
  key: z.string(),
  etag: z.string().optional(),
  sequencer: z.string().optional(),
});

export const eventSchema = z.object({
  execution: z.string().min(1),
  input: z.union([
    z.strictObject({ trigger: z.literal('schedule').optional(), dataload: z.string() }),
    z.strictObject({ trigger: z.literal('command') }),
    z.object({ detail: z.object({ object }) }),
  ]),
});

export const handler = handlerOf(eventSchema, async ({ execution, input }, { store, logger }) => {
  const { beginDataload } = await import('../lib/stack/dataloads/begin.ts');
  const beginning = await beginDataload(store, setting('WAYLEAVE_UPLOAD_BUCKET'), execution, input);
  logger.info('Decided', { execution, ...beginning });
  return beginning;
});
