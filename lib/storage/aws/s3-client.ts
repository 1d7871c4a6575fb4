import { S3Client } from '@aws-sdk/client-s3';
import { requestCounts } from '../requests.ts';

/** This thread's client. Its endpoint, region and credentials come from the usual AWS settings. */
export function s3Client(): S3Client {
  const endpoint = process.env.AWS_ENDPOINT_URL_S3 || process.env.AWS_ENDPOINT_URL || undefined;
  const client = clients.get(endpoint) ?? createClient(endpoint);
  clients.set(endpoint, client);
  return client;
}

/** A thread asks for over a thousand nodes a second, and each takes some 30 ms to come. */
const AGENT = { maxSockets: 128 };

const clients = new Map<string | undefined, S3Client>();

function createClient(endpoint: string | undefined): S3Client {
  const client = new S3Client({
    endpoint,
    // A server at an address of its own has no host name for each bucket.
    forcePathStyle: endpoint !== undefined,
    followRegionRedirects: true,
    // The signature already covers each body, and a checksum costs as much again.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    requestHandler: {
      connectionTimeout: 10_000,
      socketTimeout: 60_000,
      httpAgent: AGENT,
      httpsAgent: AGENT,
    },
  });
  // This step lies inside the SDK's retries, so that every attempt is counted.
  client.middlewareStack.add(
    (next, { commandName = '' }) =>
      (request) => {
        if (/^(Get|Head)/.test(commandName)) requestCounts.s3Get++;
        else if (!/^(Delete|Abort)/.test(commandName)) requestCounts.s3Put++;
        return next(request);
      },
    { step: 'deserialize', name: 'countRequests' },
  );
  return client;
}
