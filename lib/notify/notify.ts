import { TransientError, WayleaveError } from '../errors.ts';
import type { Notice } from './notice.ts';
import { codeOf } from './secret-address.ts';
import type { NotifySettings } from './settings.ts';
import { postToSlack } from './slack.ts';
import { sendMail } from './smtp.ts';
import { publishToTopic } from './topic.ts';

export interface Route {
  /** A stack's topic, which carries email in place of SMTP. */
  topicArn?: string;
  timeLimitMs?: number;
}

/** Tells every channel at once. It never throws: what could not be sent comes back as warnings. */
export async function notify(
  settings: NotifySettings | undefined,
  notice: Notice,
  { topicArn, timeLimitMs = 15_000 }: Route = {},
): Promise<string[]> {
  const { slack, email, when = 'always' } = settings ?? {};
  if (!OUTCOMES[when].includes(notice.outcome)) return [];
  const channels = new Map<string, Send>();
  if (slack) channels.set('Slack', (signal) => postToSlack(slack, notice, signal));
  if (topicArn) {
    channels.set('email', (signal) => publishToTopic(topicArn, email?.to ?? [], notice, signal));
  } else if (email) channels.set('email', (signal) => sendMail(email, notice, signal));
  const warnings = [...channels].map(async ([channel, send]) => {
    const cause = await causeOfFailure(send, timeLimitMs);
    return cause === undefined ? [] : [`The ${channel} notification was not sent: ${cause}`];
  });
  return (await Promise.all(warnings)).flat();
}

type Send = (signal: AbortSignal) => Promise<void>;

const OUTCOMES: Record<NotifySettings['when'], Notice['outcome'][]> = {
  always: ['succeeded', 'problems', 'failed'],
  problems: ['problems', 'failed'],
  failure: ['failed'],
};

function causeOfFailure(send: Send, timeLimitMs: number): Promise<string | undefined> {
  return new Promise((resolve) => {
    const controller = new AbortController();
    const timer = setTimeout(() => {
      resolve(`there was no answer within ${timeLimitMs / 1000} s.`);
      controller.abort();
    }, timeLimitMs);
    void send(controller.signal)
      .then(() => undefined, describe)
      .then(resolve)
      .finally(() => clearTimeout(timer));
  });
}

/** Only our own messages are known to hold no secret. */
const describe = (error: unknown) =>
  error instanceof WayleaveError || error instanceof TransientError
    ? error.message
    : `${codeOf(error)}.`;
