import { CreateBucketCommand } from '@aws-sdk/client-s3';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { getterOf, sourceAt } from '../../lib/lidar/source/getter.ts';
import { TileChangedError } from '../../lib/lidar/source/tile-source.ts';
import { S3Blobs } from '../../lib/storage/aws/s3-blobs.ts';
import { s3Client } from '../../lib/storage/aws/s3-client.ts';
import { listAll } from '../../lib/storage/blobs.ts';
import { wayleave } from '../support/cli.ts';
import { setEnv } from '../support/emulators.ts';
import { lacksMinio, startMinio } from '../support/minio.ts';
import { startProxy } from '../support/proxy.ts';
import { woods } from '../support/woods.ts';

const ODD_KEYS = ['a b', 'a+b', 'a%20b', 'forêt/線😀', 'a?b#c', 'a&<b>"\'', "(a)!*~,;=@$'"];

describe.skipIf(lacksMinio)('on a server that checks signatures', () => {
  let minio, proxy, restore, blobs;
  beforeAll(async () => {
    minio = await startMinio();
    proxy = await startProxy(minio.url);
    restore = setEnv({ ...minio.credentials, AWS_ENDPOINT_URL_S3: proxy.url });
    await s3Client().send(new CreateBucketCommand({ Bucket: 'survey' }));
    blobs = new S3Blobs('survey');
  });
  beforeEach(() => void (proxy.requests.length = 0));
  afterAll(async () => {
    restore?.();
    await Promise.all([proxy?.stop(), minio?.stop()]);
  });

  test.each(ODD_KEYS)('one signature is taken for every range of %s', async (key) => {
    const content = randomBytes(50_000);
    await blobs.put(key, content);
    const get = getterOf(await sourceAt(`s3://survey/${key}`));
    for (const start of [0, 20_000, 49_000]) {
      expect(content.subarray(start, start + 1000).equals(await get(start, start + 1000))).toBe(
        true,
      );
    }
    const reads = proxy.requests.filter(({ method }) => method === 'GET');
    expect(reads.map(({ status }) => status)).toEqual([206, 206, 206]);
    expect(new Set(reads.map(({ headers }) => headers.authorization)).size).toBe(1);

    await blobs.put(key, randomBytes(50_000));
    await expect(get(0, 10)).rejects.toThrow(TileChangedError);
    expect(proxy.requests.at(-1).status).toBe(412);
  });

  test('a blob in several parts is stored, copied, listed and deleted', async () => {
    const content = randomBytes(17_000_000);
    await blobs.put('large/é +1', Readable.from([content]));
    expect(proxy.requests.filter(({ query }) => query.has('partNumber')).length).toBeGreaterThan(1);
    await blobs.copy('large/é +1', 'large/é +2');
    await blobs.delete(['large/é +1']);
    expect((await buffer(blobs.stream('large/é +2'))).equals(content)).toBe(true);
    expect((await listAll(blobs, 'large/')).map(({ key }) => key)).toEqual(['large/é +2']);
  });

  test('a run gives the rows that it gives from files, and a wrong secret gives none', async () => {
    const scene = await woods();
    await scene.run();
    const fromFiles = scene.csv('gaps');
    for (const name of readdirSync(scene.path('lidar'))) {
      await blobs.put(`tiles/${name}`, readFileSync(scene.path('lidar', name)));
    }
    scene.configure({ lidar: { survey: { files: 's3://survey/tiles/*.laz' } } });

    const refused = await wayleave(['run', scene.folder], { env: { AWS_SECRET_ACCESS_KEY: 'x' } });
    expect([refused.code, refused.stderr]).toEqual([2, expect.stringMatching(/403.*signature/)]);

    proxy.requests.length = 0;
    expect((await wayleave(['run', scene.folder])).code).toBe(0);
    expect(scene.csv('gaps')).toBe(fromFiles);
    expect(new Set(proxy.requests.map(({ status }) => status))).toEqual(new Set([200, 206]));
  });
});
