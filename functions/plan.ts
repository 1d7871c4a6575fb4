import { publishedProject, setting } from './runtime/environment.ts';
import { runEvent } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

export const eventSchema = runEvent;

export const handler = handlerOf(eventSchema, async ({ run }, { store, logger }) => {
  logger.appendKeys({ run });
  const { planRun } = await import('../lib/stack/plan-run.ts');
  const points = Number(setting('WAYLEAVE_POINTS_PER_WORK_ITEM'));
  const planned = await planRun(store, await publishedProject(store), run, points);
  logger.info('Planned', planned);
  return planned;
});
