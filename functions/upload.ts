import type { SQSBatchResponse } from 'aws-lambda';
import { z } from 'zod';
import { announcer } from './runtime/announce.ts';
import { setting, uploadPatience } from './runtime/environment.ts';
import { handlerOf } from './runtime/handler.ts';
import type { Tools } from './runtime/handler.ts';

const message = z.object({
  messageId: z.string(),
  body: z.string(),
  attributes: z.object({ ApproximateReceiveCount: z.coerce.number() }),
});

export const eventSchema = z.object({ Records: z.array(message) });

const objectEvent = z.object({ detail: z.object({ object: z.object({ key: z.string() }) }) });

export const handler = handlerOf(eventSchema, async ({ Records }, tools) => {
  const response: SQSBatchResponse = { batchItemFailures: [] };
  for (const record of Records) {
    await receive(record, tools).catch((error: unknown) => {
      tools.logger.error('The upload will be tried again', { error });
      response.batchItemFailures.push({ itemIdentifier: record.messageId });
    });
  }
  return response;
});

async function receive({ body, attributes }: z.output<typeof message>, tools: Tools) {
  const { receiveUpload } = await import('../lib/stack/uploads.ts');
  const { key } = objectEvent.parse(JSON.parse(body)).detail.object;
  const settings = {
    ...announcer(),
    runMachine: setting('WAYLEAVE_RUN_MACHINE'),
    patience: uploadPatience(),
    attempts: Number(setting('WAYLEAVE_UPLOAD_ATTEMPTS')),
  };
  const deliveries = attributes.ApproximateReceiveCount;
  const receipt = await receiveUpload(tools.store, settings, key, deliveries);
  tools.logger.info('Received', { key, ...receipt });
  if (receipt.outcome === 'noted') tools.count('TilesChanged');
  if (receipt.outcome !== 'refused') return;
  const { sendDeadLetter } = await import('../lib/stack/dead-letters.ts');
  await sendDeadLetter(setting('WAYLEAVE_DEAD_LETTER_QUEUE'), body, receipt.cause);
  tools.count('TilesRefused');
}
