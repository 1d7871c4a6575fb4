import { z } from 'zod';
import { causeOf, failExecution, failureNotice } from '../lib/stack/failures.ts';
import { isToBeReplaced, recordFailure } from '../lib/stack/failures.ts';
import { announce } from './runtime/announce.ts';
import { failure, runId } from './runtime/event-parts.ts';
import { handlerOf } from './runtime/handler.ts';

const text = z.string();
const statusChange = z.object({
  name: text,
  status: text,
  error: text.nullish(),
  cause: text.nullish(),
});

export const eventSchema = z.union([
  // From a work item: a Distributed Map tells its parent only that something failed.
  z.object({ run: runId, failure }),
  // From the execution's Catch.
  z.object({ execution: z.string(), failure }).transform((event) => ({ ...event, ended: false })),
  // From EventBridge, which alone sees an execution that was stopped or ran out of time.
  z.object({ detail: statusChange }).transform(({ detail }) => ({
    execution: detail.name,
    failure: { Error: detail.error ?? detail.status, Cause: detail.cause },
    ended: true,
  })),
]);

export const handler = handlerOf(eventSchema, async (event, { store, logger }) => {
  if ('run' in event) {
    await recordFailure(store.table, event.run, event.failure);
    return { next: 'fail' };
  }
  const run = await failExecution(store.table, event.execution, event.failure);
  const error = run?.error ?? event.failure.Error ?? 'Error';
  const cause = run?.cause ?? causeOf(event.failure);
  logger.error('The run failed', { run: run?.id, execution: event.execution, cause });
  if (run && isToBeReplaced(run) && !event.ended) return { next: 'begin' };
  await announce(store, `failure#${event.execution}`, (title) => failureNotice(title, run, cause));
  return { next: 'fail', error, cause };
});
