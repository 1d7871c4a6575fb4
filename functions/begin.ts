import { z } from 'zod';
import { beginRun } from '../lib/stack/begin-run.ts';
import { uploadPatience } from './runtime/environment.ts';
import { runId } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

export const eventSchema = z.object({
  execution: z.string().min(1),
  input: z.strictObject({
    trigger: z.string().min(1).max(64).optional(),
    reports: z.array(z.string()).min(1).optional(),
    cellSize: z.number().optional(),
    full: z.boolean().optional(),
    resume: runId.optional(),
    window: z.iso.datetime({ precision: 0 }).optional(),
  }),
});

export const handler = handlerOf(eventSchema, async ({ execution, input }, { store, logger }) => {
  const beginning = await beginRun(store.table, execution, input, uploadPatience());
  logger.info('Decided', { execution, ...beginning });
  return beginning;
});
