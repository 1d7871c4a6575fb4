import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ZodError } from 'zod';
import { messageOf, TransientError, WayleaveError } from '../../errors.ts';
import { checkCaller, readJson, SAFETY_HEADERS } from './guards.ts';
import { HttpError } from './http-error.ts';

/** Takes the query, or the JSON body. Bytes are sent as they are, and anything else as JSON. */
export type Route = (input: unknown) => Promise<unknown>;

export interface Site {
  /** By path. They are all in memory: no request names a file. */
  files: Readonly<Record<string, { type: string; base64: string }>>;
  /** By method and path, such as "GET /api/project". */
  routes: Readonly<Record<string, Route>>;
  /** Turns a fault into words for the page. */
  describe(error: unknown): string;
}

export interface Listening {
  url: string;
  close(): Promise<void>;
}

interface Reply {
  status: number;
  type: string;
  body: Uint8Array | string;
}

export async function listen(site: Site, port: number): Promise<Listening> {
  const underWay = new Set<Promise<unknown>>();
  const server = createServer((request, response) => {
    const work = answer(site, request)
      .catch((error: unknown) => refusal(site, error))
      .then(({ status, type, body }) => {
        response.writeHead(status, { ...SAFETY_HEADERS, 'content-type': type }).end(body);
        underWay.delete(work);
      });
    underWay.add(work);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.address}:${bound.port}/`,
    async close() {
      server.close().closeAllConnections();
      // The store is closed next, and must not be in use.
      await Promise.all(underWay);
    },
  };
}

async function answer({ files, routes }: Site, request: IncomingMessage): Promise<Reply> {
  const [, path = '', query] = /^([^?]*)\??(.*)$/s.exec(request.url ?? '')!;
  const { method = '' } = request;
  checkCaller(request, path === '/');
  if (method === 'GET' && Object.hasOwn(files, path)) {
    const { type, base64 } = files[path]!;
    return { status: 200, type, body: Buffer.from(base64, 'base64') };
  }
  const route = routes[`${method} ${path}`];
  if (!route) throw new HttpError(404, 'The viewer has nothing at this address.');
  const input =
    method === 'GET' ? Object.fromEntries(new URLSearchParams(query)) : await readJson(request);
  const result = await route(input);
  return result instanceof Uint8Array
    ? { status: 200, type: 'application/octet-stream', body: result }
    : json(200, result);
}

function refusal(site: Site, error: unknown): Reply {
  if (error instanceof ZodError) {
    const faults = error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
    return json(400, { error: faults.slice(0, 5).join('; ') });
  }
  if (error instanceof HttpError) return json(error.status, { error: messageOf(error) });
  const status = error instanceof WayleaveError ? 422 : error instanceof TransientError ? 503 : 500;
  const hint = ' (an unforeseen fault: if another version of Wayleave made this run, run again)';
  return json(status, { error: site.describe(error) + (status === 500 ? hint : '') });
}

const json = (status: number, data: unknown): Reply => ({
  status,
  type: 'application/json',
  body: JSON.stringify(data),
});
