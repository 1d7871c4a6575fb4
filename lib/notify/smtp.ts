import { Socket } from 'node:net';
import { WayleaveError } from '../errors.ts';
import { bodyOf, oneLine } from './notice.ts';
import type { Notice } from './notice.ts';
import { codeOf, isLoopback, readSecretAddress } from './secret-address.ts';
import type { EmailSettings } from './settings.ts';

const SUBJECT_LIMIT = 200;
const BODY_LIMIT = 50_000;

export async function sendMail(
  { to, from = to[0], smtp }: EmailSettings,
  notice: Notice,
  signal: AbortSignal,
): Promise<void> {
  const server = await readSecretAddress(smtp, ['smtp:', 'smtps:']);
  const { createTransport } = await import('nodemailer');
  signal.throwIfAborted();
  // Our own socket, so that the time limit can close a connection that hangs.
  const socket = new Socket().on('error', () => undefined);
  const hangUp = () => socket.destroy();
  signal.addEventListener('abort', hangUp);
  let refused: unknown[];
  try {
    const transport = createTransport({ ...connectionTo(server), socket });
    ({ rejected: refused } = await transport.sendMail({
      from,
      to,
      subject: oneLine(notice.subject, SUBJECT_LIMIT),
      text: `${notice.subject}\n\n${bodyOf(notice, BODY_LIMIT)}\n`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    }));
  } catch (error) {
    const code = codeOf(error);
    throw new WayleaveError(`${CAUSES[code] ?? 'the mail server failed'} (${code}).`);
  } finally {
    signal.removeEventListener('abort', hangUp);
  }
  if (refused.length > 0) {
    throw new WayleaveError(`the mail server refused ${refused.join(', ')}, and took the others.`);
  }
}

function connectionTo(server: URL) {
  const secure = server.protocol === 'smtps:';
  const [user, pass] = [server.username, server.password].map(decodeURIComponent);
  return {
    host: server.hostname.replace(/^\[|\]$/g, ''),
    port: Number(server.port) || (secure ? 465 : 587),
    secure,
    auth: user ? { user, pass } : undefined,
    // A password never crosses a network unencrypted.
    requireTLS: Boolean(user) && !isLoopback(server),
    ignoreTLS: isLoopback(server),
  };
}

const CAUSES: Partial<Record<string, string>> = {
  EAUTH: 'the mail server refused the user name or password',
  ECONNECTION: 'the mail server could not be reached',
  EDNS: "the mail server's name was not found",
  EENVELOPE: 'the mail server refused the sender or every recipient',
  EMESSAGE: 'the mail server refused the message',
  ESOCKET: 'the mail server could not be reached, or its certificate is not trusted',
  ETLS: 'the mail server offers no encryption, which a password needs',
};
