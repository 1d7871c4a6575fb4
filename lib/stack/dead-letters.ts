import { SendMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { withRetries } from '../storage/aws/faults.ts';

const client = new SQSClient({ maxAttempts: 1, useQueueUrlAsEndpoint: false });

/** Sets aside a message that no retry can help, with the reason in its attribute `cause`. */
export async function sendDeadLetter(QueueUrl: string, body: string, cause: string) {
  // SQS refuses most control characters, and a key may hold any.
  const StringValue = cause.replace(/\p{Cc}/gu, ' ');
  const MessageAttributes = { cause: { DataType: 'String', StringValue } };
  const command = new SendMessageCommand({ QueueUrl, MessageBody: body, MessageAttributes });
  await withRetries(`send to ${QueueUrl}`, () => client.send(command));
}
