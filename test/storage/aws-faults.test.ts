import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { TransientError } from '../../lib/errors.ts';
import { openStore } from '../../lib/storage/open-store.ts';
import { setEnv } from '../support/emulators.ts';
import { startProxy } from '../support/proxy.ts';
import { useEmulators } from '../support/stores.ts';

const aws = useEmulators();
const BYTES = randomBytes(1000);
let s3, dynamo, store, address;

beforeAll(async () => {
  [s3, dynamo] = [await startProxy(aws.endpoints.s3), await startProxy(aws.endpoints.dynamodb)];
  setEnv({ AWS_ENDPOINT_URL_S3: s3.url, AWS_ENDPOINT_URL_DYNAMODB: dynamo.url });
  address = await aws.createStore();
  store = await openStore(address);
  // The waits between attempts are random: this makes them all short.
  vi.spyOn(Math, 'random').mockReturnValue(0);
});
beforeEach(async () => {
  s3.fault = dynamo.fault = undefined;
  await store.blobs.put('k', BYTES);
  s3.requests.length = dynamo.requests.length = 0;
});
afterAll(() => Promise.all([store.close(), s3.stop(), dynamo.stop()]));

/** These faults, one a request, and then none. */
const inTurn =
  (...faults) =>
  () =>
    faults.shift();

describe('S3', () => {
  const SLOW_DOWN = { status: 503, code: 'SlowDown' };

  test('503s are outlasted, beyond what the SDK retries', async () => {
    s3.fault = inTurn(...Array(4).fill(SLOW_DOWN));
    await store.blobs.put('new', BYTES);
    s3.fault = inTurn(...Array(4).fill(SLOW_DOWN));
    expect(await store.blobs.get('new')).toEqual(BYTES);
  });

  test.each(['get', 'head'])(
    'a fault never makes %s say that a blob is missing',
    async (method) => {
      s3.fault = () => SLOW_DOWN;
      await expect(store.blobs[method]('k')).rejects.toThrow(TransientError);
      s3.fault = () => ({ status: 403, code: 'AccessDenied' });
      s3.requests.length = 0;
      await expect(store.blobs[method]('k')).rejects.toThrow(/Cannot read s3:.*\/k: .*403/);
      expect(s3.requests).toHaveLength(1);
    },
  );

  test('a missing bucket is an error', async () => {
    const other = await openStore({ ...address, bucket: 'no-such-bucket' });
    await expect(other.blobs.get('k')).rejects.toThrow('NoSuchBucket');
    await other.close();
  });

  test('a body that is cut short is taken up again', async () => {
    s3.fault = () => ({ cutAfter: 100 });
    expect(await store.blobs.get('k')).toEqual(BYTES);
    expect(await store.blobs.get('k', { start: 50, end: 777 })).toEqual(BYTES.subarray(50, 777));
    expect(s3.requests.at(-1).range).toBe('bytes=750-776');
  });

  test('a body that never comes is an error, not a short blob', async () => {
    s3.fault = () => ({ cutAfter: 0 });
    await expect(store.blobs.get('k')).rejects.toThrow(TransientError);
  });

  test('a blob replaced during a read is never a mix', async () => {
    s3.fault = async ({ method, range }) => {
      if (range) await store.blobs.put('k', randomBytes(1000));
      else if (method === 'GET') return { cutAfter: 100 };
    };
    await expect(store.blobs.get('k')).rejects.toThrow('replaced while it was being read');
  });

  test('a multipart upload survives a lost answer to each of its steps', async () => {
    const [bytes, seen] = [randomBytes(9_000_000), new Set()];
    s3.fault = ({ method, query }) => {
      const step = `${method} ${query.has('uploadId')} ${query.get('partNumber')}`;
      return { loseAnswer: seen.size < seen.add(step).size };
    };
    await store.blobs.put('parts', bytes);
    expect(seen.size).toBeGreaterThanOrEqual(4);
    expect(bytes.equals(await store.blobs.get('parts'))).toBe(true);
  });

  test('an upload that has vanished is not taken for a finished one', async () => {
    s3.fault = ({ method, query }) =>
      method === 'POST' && query.has('uploadId') && { status: 404, code: 'NoSuchUpload' };
    await expect(store.blobs.put('k', Buffer.alloc(9_000_000))).rejects.toThrow('NoSuchUpload');
  });

  test('a part that is refused aborts the upload, and the old blob stays', async () => {
    s3.fault = ({ query }) =>
      query.get('partNumber') === '2' && { status: 403, code: 'AccessDenied' };
    await expect(store.blobs.put('k', Buffer.alloc(9_000_000))).rejects.toThrow('AccessDenied');
    expect(s3.requests.at(-1)).toMatchObject({ method: 'DELETE', status: 204 });
    expect(await store.blobs.get('k')).toEqual(BYTES);
  });
});

describe('DynamoDB', () => {
  const THROTTLED = { status: 400, code: 'ProvisionedThroughputExceededException' };
  const itemOf = (sk) => ({ pk: 'p', sk, revision: 1, data: 'mine' });

  test('throttling and server errors are outlasted, or reported as passing', async () => {
    dynamo.fault = inTurn(THROTTLED, { status: 500, code: 'InternalServerError' }, { status: 503 });
    await store.table.put(itemOf('a'));
    dynamo.fault = inTurn(THROTTLED, { cutAfter: 5 });
    expect(await store.table.get(itemOf('a'))).toEqual(itemOf('a'));
    dynamo.fault = inTurn(THROTTLED);
    expect(await store.table.put(itemOf('a'), 'absent')).toBe(false);
    dynamo.fault = () => THROTTLED;
    await expect(store.table.get(itemOf('a'))).rejects.toThrow(TransientError);
  });

  test('a conditional write whose answer is lost still knows that it won', async () => {
    dynamo.fault = inTurn({ loseAnswer: true });
    expect(await store.table.put(itemOf('b'), 'absent')).toBe(true);
    dynamo.fault = inTurn({ loseAnswer: true });
    expect(await store.table.delete(itemOf('b'), { revision: 1 })).toBe(true);
    expect(dynamo.requests.filter(({ operation }) => operation !== 'GetItem')).toHaveLength(4);
  });

  test('it says that it cannot tell when another writer came between', async () => {
    dynamo.fault = async () => {
      if (dynamo.requests.length === 1) return { loseAnswer: true };
      if (dynamo.requests.length === 2) await store.table.put({ ...itemOf('c'), data: 'theirs' });
    };
    await expect(store.table.put(itemOf('c'), 'absent')).rejects.toThrow('Cannot tell whether');
  });
});
