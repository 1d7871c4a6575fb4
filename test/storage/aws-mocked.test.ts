// Answers that the emulators never give.
import {
  BatchGetItemCommand,
  BatchWriteItemCommand,
  DynamoDBClient,
} from '@aws-sdk/client-dynamodb';
import * as S3 from '@aws-sdk/client-s3';
import { mockClient } from 'aws-sdk-client-mock';
import { beforeEach, expect, test, vi } from 'vitest';
import { TransientError } from '../../lib/errors.ts';
import { DynamoTable } from '../../lib/storage/aws/dynamo-table.ts';
import { copyWithin } from '../../lib/storage/aws/s3-upload.ts';
import { S3Blobs } from '../../lib/storage/aws/s3-blobs.ts';

const [dynamo, s3] = [mockClient(DynamoDBClient), mockClient(S3.S3Client)];
const [table, blobs] = [new DynamoTable('t'), new S3Blobs('b')];
const ITEMS = Array.from({ length: 40 }, (_, at) => ({ pk: 'p', sk: `${at + 10}`, data: null }));

beforeEach(() => {
  dynamo.reset();
  s3.reset();
  vi.spyOn(Math, 'random').mockReturnValue(0);
});

test('unprocessed items are sent again until each is written once', async () => {
  const written = [];
  dynamo.on(BatchWriteItemCommand).callsFake(({ RequestItems: { t } }) => {
    written.push(t[0].PutRequest.Item.sk.S);
    return { UnprocessedItems: { t: t.slice(1) } };
  });
  await table.write({ put: ITEMS });
  expect(written.sort()).toEqual(ITEMS.map(({ sk }) => sk));
});

test('unprocessed keys are not taken for missing items', async () => {
  dynamo.on(BatchGetItemCommand).callsFake(({ RequestItems: { t } }) => ({
    Responses: { t: t.Keys.slice(-3) },
    UnprocessedKeys: { t: { Keys: t.Keys.slice(0, -3) } },
  }));
  expect(await table.getMany(ITEMS)).toEqual(ITEMS);
});

test('a batch that never moves is a passing fault', async () => {
  dynamo
    .on(BatchWriteItemCommand)
    .callsFake(({ RequestItems }) => ({ UnprocessedItems: RequestItems }));
  await expect(table.write({ put: ITEMS })).rejects.toThrow(TransientError);
});

test('a key that S3 failed to delete is retried, then reported', async () => {
  const failure = (Code) => ({ Errors: [{ Key: 'k', Code, Message: 'no' }] });
  s3.on(S3.DeleteObjectsCommand)
    .resolvesOnce(failure('InternalError'))
    .resolves(failure('AccessDenied'));
  await expect(blobs.delete(['k'])).rejects.toThrow('k: no (AccessDenied)');
});

test('a copy of 6 GB goes in parts that cover one version of the source', async () => {
  s3.on(S3.HeadObjectCommand).resolves({ ContentLength: 6e9, ETag: 'v1' });
  s3.on(S3.CreateMultipartUploadCommand).resolves({ UploadId: 'u' });
  s3.on(S3.UploadPartCopyCommand).callsFake(({ CopySourceRange, CopySourceIfMatch }) => ({
    CopyPartResult: { ETag: `${CopySourceIfMatch} ${CopySourceRange}` },
  }));
  s3.on(S3.CompleteMultipartUploadCommand).resolves({});
  await blobs.copy('from', 'to');
  const [{ args }] = s3.commandCalls(S3.CompleteMultipartUploadCommand);
  let next = 0;
  for (const { ETag } of args[0].input.MultipartUpload.Parts) {
    expect(ETag).toMatch(`v1 bytes=${next}-`);
    next = Number(ETag.split('-')[1]) + 1;
  }
  expect(next).toBe(6e9);
});

test.each([
  [10, S3.CopyObjectCommand],
  [6e9, S3.CompleteMultipartUploadCommand],
])('a copy of %i bytes puts its condition on the request that replaces', async (size, Command) => {
  s3.resolves({});
  const [source, to] = [
    { key: 'from', size },
    { Bucket: 'b', Key: 'to' },
  ];
  await copyWithin(new S3.S3Client({}), source, to, { IfMatch: 'old' });
  expect(s3.commandCalls(Command, { IfMatch: 'old' })).toHaveLength(1);
});
