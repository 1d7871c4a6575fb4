import type { SNSClient } from '@aws-sdk/client-sns';
import { messageOf, WayleaveError } from '../errors.ts';
import { bodyOf, oneLine } from './notice.ts';
import type { Notice } from './notice.ts';
import type { NotifySettings } from './settings.ts';

const SUBJECT_LIMIT = 99;
const BODY_LIMIT = 50_000;

/** Subscribers without a filter get every notice. Ours get those that are addressed to them. */
export function publishToTopic(
  topicArn: string,
  to: readonly string[],
  notice: Notice,
  abortSignal: AbortSignal,
): Promise<void> {
  return withClient(async (client, { PublishCommand }) => {
    const recipients = { DataType: 'String.Array', StringValue: JSON.stringify(to) };
    const command = new PublishCommand({
      TopicArn: topicArn,
      Subject: oneLine(notice.subject, SUBJECT_LIMIT),
      Message: `${notice.subject}\n\n${bodyOf(notice, BODY_LIMIT)}`,
      MessageAttributes: {
        outcome: { DataType: 'String', StringValue: notice.outcome },
        ...(to.length > 0 && { to: recipients }),
      },
    });
    await client.send(command, { abortSignal });
  });
}

/** SNS mails an address only after its owner confirms. Asking again is harmless. Gives warnings. */
export async function subscribeRecipients(
  settings: NotifySettings | undefined,
  topicArn: string,
): Promise<string[]> {
  const warnings: string[] = [];
  for (const address of settings?.email?.to ?? []) {
    await withClient(async (client, { SubscribeCommand }) => {
      const command = new SubscribeCommand({
        TopicArn: topicArn,
        Protocol: 'email',
        Endpoint: address,
        Attributes: { FilterPolicy: JSON.stringify({ to: [address] }) },
      });
      await client.send(command, { abortSignal: AbortSignal.timeout(15_000) });
    }).catch((error: unknown) => {
      warnings.push(`${address} was not subscribed to notifications: ${messageOf(error)}`);
    });
  }
  return warnings;
}

const loadSdk = () => import('@aws-sdk/client-sns');

async function withClient(
  use: (client: SNSClient, sdk: Awaited<ReturnType<typeof loadSdk>>) => Promise<void>,
): Promise<void> {
  const sdk = await loadSdk();
  const client = new sdk.SNSClient({});
  try {
    await use(client, sdk);
  } catch (error) {
    throw new WayleaveError(messageOf(error), { cause: error });
  } finally {
    client.destroy();
  }
}
