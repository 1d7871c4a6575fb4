import { once } from 'node:events';
import { createServer, request as forward, type IncomingHttpHeaders } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

export interface SeenRequest {
  method: string;
  /** Decoded, without the query: `/bucket/key` for S3. */
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  range?: string;
  /** For DynamoDB and SQS, such as `PutItem`. */
  operation?: string;
  body: Buffer;
  status?: number;
  /** Of the answer's body, as far as it was sent. */
  bytes?: number;
}

export interface Fault {
  /** Answers with this status and AWS error code, and does not pass the request on. */
  status?: number;
  code?: string;
  /** Answers 200 with this JSON, and does not pass the request on. */
  answer?: object;
  /** Breaks the connection after this many bytes of the answer's body. */
  cutAfter?: number;
  /** Passes the request on, and breaks the connection instead of answering. */
  loseAnswer?: boolean;
}

/** Stands before a server on 127.0.0.1. `delay` (ms) and `fault` may be changed at any time. */
export async function startProxy(target: string, { delay = 0 } = {}) {
  const { hostname, port } = new URL(target);
  if (hostname !== '127.0.0.1') throw new Error(`${target} is not on 127.0.0.1.`);

  const server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
    relay(request, response).catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const proxy = {
    url: `http://127.0.0.1:${server.address().port}`,
    requests: [] as SeenRequest[],
    delay,
    fault: undefined as
      ((request: SeenRequest) => Fault | void | Promise<Fault | void>) | undefined,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };

  async function relay(request, response) {
    const seen = describeRequest(request, await buffer(request));
    proxy.requests.push(seen);
    if (proxy.delay > 0) await sleep(proxy.delay);
    const fault = (await proxy.fault?.(seen)) || {};
    if (fault.answer)
      return response.writeHead((seen.status = 200)).end(JSON.stringify(fault.answer));
    if (fault.status) return refuse(seen, fault, response);

    const { method, url: path, headers } = request;
    const [answer] = await once(
      forward({ host: hostname, port, method, path, headers }).end(seen.body),
      'response',
    );
    const body = await buffer(answer);
    if (fault.loseAnswer) return response.destroy();
    const sent = body.subarray(0, fault.cutAfter);
    Object.assign(seen, { status: answer.statusCode, bytes: sent.length });
    response.writeHead(answer.statusCode, answer.headers);
    if (sent.length === body.length) return response.end(body);
    response.flushHeaders();
    response.write(sent, () => response.socket?.end());
  }
  return proxy;
}

function describeRequest({ method, url, headers }, body): SeenRequest {
  const [path, query] = url.split('?');
  return {
    method,
    path: decodeURIComponent(path),
    query: new URLSearchParams(query),
    headers,
    range: headers.range,
    operation: headers['x-amz-target']?.split('.')[1],
    body,
  };
}

function refuse(seen, { status, code = 'ServiceUnavailable' }: Fault, response) {
  seen.status = status;
  const message = 'A fault made by the test';
  response
    .writeHead(status)
    .end(
      seen.operation
        ? JSON.stringify({ __type: code, message })
        : `<Error><Code>${code}</Code><Message>${message}</Message></Error>`,
    );
}
