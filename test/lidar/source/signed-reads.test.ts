import { PutObjectCommand } from '@aws-sdk/client-s3';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { getterOf, sourceAt } from '../../../lib/lidar/source/getter.ts';
import { TileChangedError } from '../../../lib/lidar/source/tile-source.ts';
import { requestCounts } from '../../../lib/storage/requests.ts';
import { setEnv } from '../../support/emulators.ts';
import { startProxy } from '../../support/proxy.ts';
import { useEmulators } from '../../support/stores.ts';

const CONTENT = Buffer.from(Array.from({ length: 200_000 }, (_, at) => (at * 7) % 251));
const aws = useEmulators();
let proxy;
let restore;
beforeAll(async () => {
  await aws.createBucket('survey');
  proxy = await startProxy(aws.endpoints.s3);
  restore = setEnv({ AWS_ENDPOINT_URL_S3: proxy.url });
});
afterEach(() => {
  proxy.fault = undefined;
  vi.restoreAllMocks();
});
afterAll(async () => {
  restore();
  await proxy.stop();
});

const put = (Key, Body) => aws.s3.send(new PutObjectCommand({ Bucket: 'survey', Key, Body }));

/** A tile that has been read once. The SDK gives each request that it builds an id of its own. */
async function opened(key) {
  await put(key, CONTENT);
  const get = getterOf(await sourceAt(`s3://survey/${key}`));
  proxy.requests.length = 0;
  await get(0, 10);
  const ids = () => proxy.requests.map(({ headers }) => headers['amz-sdk-invocation-id']);
  const expectBytes = async (start, end) =>
    expect(Buffer.compare(await get(start, end), CONTENT.subarray(start, end))).toBe(0);
  return { get, expectBytes, built: () => new Set(ids()).size };
}

test('one signature, which leaves the range out, serves all the reads of a tile', async () => {
  const { expectBytes, built } = await opened('forêt +1.laz');
  const before = requestCounts.s3Get;
  await Promise.all([expectBytes(5, 6), expectBytes(100, 190_000), expectBytes(199_999, 200_000)]);
  expect([proxy.requests.length, built(), requestCounts.s3Get - before]).toEqual([4, 1, 3]);
  for (const { headers } of proxy.requests) {
    const signed = /SignedHeaders=([^,]*)/.exec(headers.authorization)[1].split(';');
    expect(signed).toContain('if-match');
    expect(signed).not.toContain('range');
    expect(signed.filter((name) => !(name in headers))).toEqual([]);
  }
});

test('a signature is renewed long before it runs out', async () => {
  const { expectBytes, built } = await opened('old.laz');
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 120_000);
  await expectBytes(10, 20);
  expect([proxy.requests.length, built()]).toEqual([2, 2]);
});

test.each([
  ['a refusal', { status: 403, code: 'ExpiredToken' }],
  ['throttling', { status: 503, code: 'SlowDown' }],
  ['an answer that is cut short', { cutAfter: 100 }],
  ['an answer that is lost', { loseAnswer: true }],
])('after %s the read is signed afresh, and is whole', async (name, fault) => {
  const { expectBytes, built } = await opened(name);
  proxy.fault = () => (proxy.requests.length === 2 ? fault : undefined);
  await expectBytes(1000, 50_000);
  expect([proxy.requests.length, built()]).toEqual([3, 2]);
});

test('a tile that is replaced between two reads is noticed', async () => {
  const { get } = await opened('replaced.laz');
  await put('replaced.laz', Buffer.alloc(CONTENT.length));
  await expect(get(10, 20)).rejects.toThrow(TileChangedError);
});
