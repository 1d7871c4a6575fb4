import { z } from 'zod';
import { runId, storedFormat } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

const place = z.int().nonnegative();

export const eventSchema = z.object({
  format: storedFormat,
  run: runId,
  index: place,
  start: place,
  end: place,
});

export const handler = handlerOf(eventSchema, async (item, { store, logger, count }) => {
  logger.appendKeys({ run: item.run, item: item.index });
  const { evaluate } = await import('../lib/pipeline/evaluate.ts');
  const { cells, usage } = await evaluate(store, item);
  logger.info('Evaluated', { cells, usage });
  count('CellsEvaluated', cells);
  count('PointsDecoded', usage.pointsDecoded);
  return { cells };
});
