import type { IncomingMessage } from 'node:http';
import { HttpError } from './http-error.ts';

const MAX_BODY_BYTES = 1_000_000;

/** The page may load and call only this server, run no inline script, and sit in no frame. */
export const SAFETY_HEADERS = {
  'content-security-policy':
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

/** Another site can make a browser call this port, by its own name or by ours. Neither is served. */
export function checkCaller({ headers, socket }: IncomingMessage, isPage: boolean): void {
  const own = ['127.0.0.1', 'localhost'].map(
    (name) => new URL(`http://${name}:${socket.localPort}`).host,
  );
  const host = headers.host?.toLowerCase() ?? '';
  if (!own.includes(host)) throw new HttpError(403, `The viewer answers only as ${own[0]}.`);
  const isForeign =
    (headers.origin !== undefined && headers.origin !== `http://${host}`) ||
    // A link on another site may open the page, which holds no data itself.
    (!isPage && ['cross-site', 'same-site'].includes(headers['sec-fetch-site'] ?? ''));
  if (isForeign) throw new HttpError(403, 'The viewer answers only its own page.');
}

export async function readJson(request: IncomingMessage): Promise<unknown> {
  if (!/^application\/json\b/i.test(request.headers['content-type'] ?? '')) {
    throw new HttpError(415, 'Send the request as application/json.');
  }
  const pieces: Buffer[] = [];
  let size = 0;
  // Read to the end, since a reply to a request that is cut off never arrives.
  for await (const piece of request as AsyncIterable<Buffer>) {
    if ((size += piece.length) <= MAX_BODY_BYTES) pieces.push(piece);
  }
  if (size > MAX_BODY_BYTES) {
    throw new HttpError(413, `A request may hold up to ${MAX_BODY_BYTES / 1e6} MB.`);
  }
  try {
    return JSON.parse(Buffer.concat(pieces).toString());
  } catch {
    throw new HttpError(400, 'The request is not JSON.');
  }
}
