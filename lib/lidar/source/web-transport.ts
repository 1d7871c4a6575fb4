import { messageOf, TransientError, WayleaveError } from '../../errors.ts';
import { shownLocation, TileChangedError, type Transport } from './tile-source.ts';

export const webTransport: Transport = {
  // A one-byte GET, since a signed address does not allow HEAD.
  async stat(location) {
    const response = await request(location, 0, 1);
    await discard(response);
    if (isMissing(response)) return undefined;
    if (isEmptyFile(response)) return { location, version: versionOf(response, 0), size: 0 };
    const { size } = rangeOf(location, response);
    return { location, version: versionOf(response, size), size };
  },

  async read({ location, version, size }, start, end) {
    const response = await request(location, start, end);
    try {
      if (isMissing(response) || response.status === 416) throw new TileChangedError(location);
      const sent = rangeOf(location, response);
      if (sent.size !== size || versionOf(response, size) !== version) {
        throw new TileChangedError(location);
      }
      if (sent.start !== start) {
        throw refusal(location, `the server sent bytes from ${sent.start} when asked for ${start}`);
      }
    } catch (error) {
      await discard(response);
      throw error;
    }
    return new Uint8Array(await response.arrayBuffer().catch(dropped(location)));
  },
};

const TIMEOUT_MS = 60_000;
const MAX_REDIRECTS = 5;

/** Follows redirects itself, so that none leads to an unencrypted address. */
async function request(location: string, start: number, end: number): Promise<Response> {
  const headers = { range: `bytes=${start}-${end - 1}`, 'accept-encoding': 'identity' };
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  let url = checkedUrl(location, location);
  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    const response = await fetch(url, { headers, signal, redirect: 'manual' }).catch(
      dropped(location),
    );
    const next = response.headers.get('location');
    if (response.status < 300 || response.status >= 400 || next === null) return response;
    await discard(response);
    url = checkedUrl(location, next, url);
  }
  throw refusal(location, `it redirects more than ${MAX_REDIRECTS} times`);
}

function checkedUrl(location: string, address: string, base?: URL): URL {
  if (!URL.canParse(address, base?.href)) throw refusal(location, 'this is not a valid address');
  const url = new URL(address, base);
  if (url.username || url.password) throw refusal(location, 'an address cannot hold a password');
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  if (url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback)) return url;
  throw refusal(location, `${url.protocol}//${url.host} is not encrypted. Use https://`);
}

function rangeOf(location: string, response: Response): { start: number; size: number } {
  const { status } = response;
  if (status >= 500 || status === 408 || status === 429) {
    throw new TransientError(`${shownLocation(location)}: the server answered ${status}.`);
  }
  if (status === 200) {
    throw refusal(location, 'the server does not serve byte ranges. Download the file instead');
  }
  if (status !== 206) throw refusal(location, `the server answered ${status}`);
  const range = /^bytes (\d+)-\d+\/(\d+)$/.exec(response.headers.get('content-range') ?? '');
  if (!range) throw refusal(location, 'the server does not say which bytes it sent');
  return { start: Number(range[1]), size: Number(range[2]) };
}

const versionOf = ({ headers }: Response, size: number) =>
  headers.get('etag') ?? `${size}-${headers.get('last-modified') ?? ''}`;

const isMissing = ({ status }: Response) => status === 404 || status === 410;

const isEmptyFile = ({ status, headers }: Response) =>
  status === 416 || (status === 200 && headers.get('content-length') === '0');

const discard = (response: Response) => response.body?.cancel().catch(() => undefined);

const refusal = (location: string, cause: string) =>
  new WayleaveError(`${shownLocation(location)}: ${cause}.`);

const dropped = (location: string) => (error: unknown) => {
  const cause = messageOf((error as Error).cause ?? error);
  throw new TransientError(`${shownLocation(location)}: the connection failed (${cause}).`);
};
