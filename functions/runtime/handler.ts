import { Logger } from '@aws-lambda-powertools/logger';
import { injectLambdaContext } from '@aws-lambda-powertools/logger/middleware';
import { Metrics } from '@aws-lambda-powertools/metrics';
import middy from '@middy/core';
import type { MiddlewareObj } from '@middy/core';
import { z } from 'zod';
import { UsageError } from '../../lib/errors.ts';
import { METRICS_NAMESPACE } from '../../lib/stack/layout.ts';
import type { Store } from '../../lib/storage/store.ts';
import { stackStore } from './environment.ts';

export interface Tools {
  store: Store;
  logger: Logger;
  /** Adds to one of the stack's metrics. */
  count: (metric: string, value?: number) => void;
}

export const logger = new Logger();
const metrics = new Metrics({ namespace: METRICS_NAMESPACE });

export const count: Tools['count'] = (metric, value = 1) =>
  void metrics.addMetric(metric, 'Count', value);

/** A Lambda handler that validates its event, and then does its work. */
export function handlerOf<Schema extends z.ZodType, Result>(
  schema: Schema,
  work: (event: z.output<Schema>, tools: Tools) => Promise<Result>,
) {
  // Lambda's own timeout ends the work too. Middy's early one would leave it running.
  return middy<unknown, Result>({ timeoutEarlyInMillis: 0 })
    .use(injectLambdaContext(logger, { resetKeys: true }))
    .use(reporting)
    .use(validating(schema))
    .handler(async (event) =>
      work(event as z.output<Schema>, { store: await stackStore(), logger, count }),
    );
}

/** Step Functions cuts a cause at 32,768 characters, and a stack trace repeats the message. */
const LONGEST_MESSAGE = 8000;

const reporting: MiddlewareObj = {
  after: flushMetrics,
  onError: ({ error }) => {
    flushMetrics();
    if (!error) return;
    logger.error('The step failed', error);
    if (error.message.length <= LONGEST_MESSAGE) return;
    error.message = `${error.message.slice(0, LONGEST_MESSAGE)}…`;
    error.stack = undefined;
  },
};

function flushMetrics(): void {
  if (metrics.hasStoredMetrics()) metrics.publishStoredMetrics();
}

const validating = (schema: z.ZodType): MiddlewareObj => ({
  before: (request) => {
    const { data, error } = schema.safeParse(request.event);
    if (error) throw new UsageError(`The event is not valid.\n${z.prettifyError(error)}`);
    request.event = data;
  },
});
