import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PutObjectCommand } from '@aws-sdk/client-s3';
import { beforeAll, describe, expect, test } from 'vitest';
import { getterOf } from '../../../lib/lidar/source/getter.ts';
import { listTiles } from '../../../lib/lidar/source/list-tiles.ts';
import { TileChangedError } from '../../../lib/lidar/source/tile-source.ts';
import { s3Client } from '../../../lib/storage/aws/s3-client.ts';
import { useEmulators } from '../../support/stores.ts';
import { scratchFolder } from '../../support/scratch.ts';

const NAMES = [
  'a/1.laz',
  'a/2.LAZ',
  'a/2.lax',
  'a/deep/3.las',
  'b (new)/forêt +1 %41.laz',
  'b (new)/x[1].laz',
];
const aws = useEmulators();
beforeAll(() => aws.createBucket('survey'));

const onDisk = {
  base: join(scratchFolder(), 'my [project]'),
  async put(name, content) {
    mkdirSync(dirname(join(this.base, name)), { recursive: true });
    writeFileSync(join(this.base, name), content);
  },
};
const inBucket = {
  base: 's3://survey/2024',
  put: (name, Body) =>
    s3Client().send(new PutObjectCommand({ Bucket: 'survey', Key: `2024/${name}`, Body })),
};

describe.each([
  ['on disk', onDisk],
  ['in S3', inBucket],
])('tiles %s', (_, place) => {
  beforeAll(() => Promise.all(NAMES.map((name) => place.put(name, name))));
  const list = async (...patterns) =>
    (await listTiles(patterns, place.base)).map(({ location }) =>
      location.slice(place.base.length + 1),
    );

  test('match globs in any case, once each and in order', async () => {
    expect(await list('a/2.*Z', 'a/*.laz')).toEqual(['a/1.laz', 'a/2.LAZ']);
    expect(await list('**/*.{las,lax}')).toEqual(['a/2.lax', 'a/deep/3.las']);
    expect(await list('nowhere/*.laz')).toEqual([]);
  });

  test('are told from other files in a folder or under an open glob', async () => {
    expect(await list('a/')).toEqual(['a/1.laz', 'a/2.LAZ']);
    expect(await list('a/**')).toEqual(['a/1.laz', 'a/2.LAZ', 'a/deep/3.las']);
  });

  test('may have spaces, signs, accents and brackets in their names', async () => {
    expect(await list('* (new)/*.laz')).toEqual(NAMES.slice(4));
    expect(await list(NAMES[5])).toEqual([NAMES[5]]);
    const [source] = await listTiles([NAMES[4]], place.base);
    expect(Buffer.from(await getterOf(source)(8, source.size)).toString()).toBe('forêt +1 %41.laz');
  });

  test('that are named outright must exist', async () => {
    await expect(list('a/9.laz')).rejects.toThrow('9.laz: there is no such file');
  });

  test('are pinned to the version that was listed', async () => {
    await place.put('c/4.copc', 'the first');
    const [source] = await listTiles(['c/*.copc'], place.base);
    expect(await listTiles(['c/4.copc'], place.base)).toEqual([source]);
    await place.put('c/4.copc', 'the second');
    await expect(getterOf(source)(0, 3)).rejects.toThrow(TileChangedError);
  });
});

test('other schemes are refused', async () => {
  await expect(listTiles(['gs://survey/*.laz'], '.')).rejects.toThrow('s3:// and https:// only');
});
