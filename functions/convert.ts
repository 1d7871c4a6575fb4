import { z } from 'zod';
import { causeOf } from '../lib/stack/failures.ts';
import { publishedProject } from './runtime/environment.ts';
import { failure, storedFormat } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

export const eventSchema = z.object({
  format: storedFormat,
  dataset: z.string(),
  source: z.object({ location: z.string(), version: z.string(), size: z.int().nonnegative() }),
  /** Present when converting has failed for good, and the tile is to be set aside. */
  failure: failure.optional(),
});

export const handler = handlerOf(eventSchema, async (event, { store, logger }) => {
  const { ingest } = await import('../lib/stack/ingest-tiles.ts');
  const givenUp = event.failure && causeOf(event.failure);
  const tile = await ingest(store, await publishedProject(store), event, givenUp);
  const status = tile?.status ?? 'gone';
  logger.info('Ingested', { tile: tile?.name, status });
  return { status };
});
