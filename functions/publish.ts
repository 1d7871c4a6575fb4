import { estimateCost } from '../lib/stack/cost.ts';
import { setting } from './runtime/environment.ts';
import { runEvent } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

export const eventSchema = runEvent;

export const handler = handlerOf(eventSchema, async ({ run }, { store, logger, count }) => {
  logger.appendKeys({ run });
  const { publish } = await import('../lib/pipeline/publish.ts');
  const memory = Number(setting('WAYLEAVE_WORKER_MEGABYTES'));
  const { reports, cells, estimatedCost } = await publish(store, run, (usage, plan) =>
    estimateCost(usage, plan, memory),
  );
  logger.info('Published', { cells, estimatedCost });
  for (const { rows, errors, withoutFullLidar } of reports) {
    count('Rows', rows);
    count('RowsWithErrors', errors.count);
    count('RowsWithoutFullLidar', withoutFullLidar.count);
  }
  return { run };
});
