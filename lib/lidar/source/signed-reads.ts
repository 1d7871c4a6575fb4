// The SDK takes longer to build and sign a request than we take to decode the node that it fetches.
// A signature need not cover the range, so the request for one range serves the object's others.
import type { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import type { Readable } from 'node:stream';
import { requestCounts } from '../../storage/requests.ts';

type HttpRequest = { headers: Record<string, string> };
type HttpResponse = { statusCode: number; headers: Record<string, string>; body: Readable };
type Handler = { handle(request: HttpRequest): Promise<{ response: HttpResponse }> };

/** The latest signed request for each version of an object that a client has read. */
export class SignedReads {
  readonly #handler: Handler;
  readonly #requests = new Map<string, { request: HttpRequest; until: number }>();

  constructor(client: S3Client) {
    this.#handler = client.config.requestHandler;
  }

  /** Has the command signed without its range, and keeps the request if it is answered. */
  learnFrom(command: GetObjectCommand, key: string): GetObjectCommand {
    command.middlewareStack.add(
      (next) => (args) => {
        delete (args.request as HttpRequest).headers.range;
        return next(args);
      },
      { step: 'build', priority: 'low' },
    );
    command.middlewareStack.add(
      (next) => async (args) => {
        const request = args.request as HttpRequest;
        const answer = await next({ ...args, request: withRange(request, command.input.Range!) });
        if ((answer.response as HttpResponse).statusCode === 206) this.#keep(key, request);
        return answer;
      },
      { step: 'deserialize' },
    );
    return command;
  }

  /** Undefined when anything is amiss. The SDK is then to try, since it knows what faults mean. */
  async read(key: string, range: string): Promise<{ bytes: Buffer; etag?: string } | undefined> {
    const signed = this.#requests.get(key);
    if (!signed || Date.now() > signed.until) return undefined;
    requestCounts.s3Get++;
    try {
      const { response } = await this.#handler.handle(withRange(signed.request, range));
      const bytes = await bytesOf(response.body);
      if (response.statusCode === 206) return { bytes, etag: response.headers.etag };
    } catch {
      // As for a refusal.
    }
    this.#requests.delete(key);
    return undefined;
  }

  #keep(key: string, request: HttpRequest): void {
    this.#requests.delete(key);
    this.#requests.set(key, { request, until: Date.now() + REUSE_MS });
    if (this.#requests.size > MOST_KEPT) this.#requests.delete(this.#requests.keys().next().value!);
  }
}

/** S3 honours a signature for 15 minutes. */
const REUSE_MS = 60_000;
const MOST_KEPT = 512;
const BODY_MS = 30_000;

const withRange = (request: HttpRequest, range: string): HttpRequest => ({
  ...request,
  headers: { ...request.headers, range },
});

/** By events, which cost a fraction of what iterating over the stream does. */
function bytesOf(body: Readable): Promise<Buffer> {
  const parts: Buffer[] = [];
  const timer = setTimeout(() => body.destroy(new Error('It stalled.')), BODY_MS).unref();
  return new Promise((resolve, reject) => {
    body.on('close', () => clearTimeout(timer));
    body.on('data', (part: Buffer) => parts.push(part));
    body.on('end', () => resolve(parts.length === 1 ? parts[0]! : Buffer.concat(parts)));
    body.on('error', reject);
  });
}
