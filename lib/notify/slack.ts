import { setTimeout as wait } from 'node:timers/promises';
import { WayleaveError } from '../errors.ts';
import type { SecretSource } from '../storage/secrets.ts';
import { bodyOf, oneLine } from './notice.ts';
import type { Notice } from './notice.ts';
import { codeOf, isLoopback, readSecretAddress } from './secret-address.ts';

const ATTEMPTS = 3;
const HEADER_LIMIT = 150;
const SECTION_LIMIT = 3000;

export async function postToSlack(
  webhook: SecretSource,
  notice: Notice,
  signal: AbortSignal,
): Promise<void> {
  const url = await readSecretAddress(webhook, ['https:', 'http:']);
  if (url.protocol === 'http:' && !isLoopback(url)) {
    throw new WayleaveError('the webhook must be an https:// address.');
  }
  const body = JSON.stringify(messageFor(notice));
  for (let attempt = 1; ; attempt++) {
    const { status, reason, retryAfter } = await post(url, body, signal);
    if (status >= 200 && status < 300) return;
    if ((status !== 429 && status < 500) || attempt === ATTEMPTS) {
      throw new WayleaveError(`the webhook answered ${status}${reason ? ` (${reason})` : ''}.`);
    }
    await wait(retryAfter > 0 ? Math.min(retryAfter, 60) * 1000 : 250 * attempt, null, { signal });
  }
}

function messageFor(notice: Notice) {
  const subject = oneLine(notice.subject, HEADER_LIMIT);
  const body = bodyOf(notice, SECTION_LIMIT);
  const plain = (text: string) => ({ type: 'plain_text', text, emoji: false });
  return {
    // The fallback is read as markup, in which <!channel> calls everyone. Plain text is not.
    text: subject.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
    blocks: [
      { type: 'header', text: plain(subject) },
      ...(body === '' ? [] : [{ type: 'section', text: plain(body) }]),
    ],
  };
}

async function post(url: URL, body: string, signal: AbortSignal) {
  try {
    const headers = { 'content-type': 'application/json; charset=utf-8' };
    const response = await fetch(url, {
      method: 'POST',
      headers,
      body,
      signal,
      redirect: 'manual',
    });
    const text = await response.text();
    return {
      status: response.status,
      // Slack's own reasons look like `channel_is_archived`. Other servers may echo the address.
      reason: /^[a-z]+(_[a-z]+){1,5}$/.test(text) && !url.href.includes(text) ? text : '',
      retryAfter: Number(response.headers.get('retry-after')),
    };
  } catch (error) {
    throw new WayleaveError(`the webhook could not be reached (${codeOf(error)}).`);
  }
}
