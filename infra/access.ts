import { ArnFormat, Stack } from 'aws-cdk-lib';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { PARTITIONS, PREFIXES } from '../lib/stack/layout.ts';
import { OWN_PARTITION } from '../lib/storage/store.ts';
import type { Foundation } from './foundation.ts';

/** What one function, or one kind of user, may do. */
export interface Access {
  /** Prefixes of keys in the store bucket. */
  read?: string[];
  write?: string[];
  delete?: string[];
  /** Patterns of partition keys in the table. What may be written may be read. */
  readItems?: string[];
  writeItems?: string[];
  /** Read the published project. */
  project?: boolean;
  /** Read the upload bucket and the `lidarBuckets`. */
  tiles?: boolean;
  secrets?: boolean;
  /** Send notices, by the channels that the project names. */
  notify?: boolean;
}

/** Where values too large for an item go. */
const SPILL = 'spill/';

export function statementsFor(foundation: Foundation, access: Access): PolicyStatement[] {
  const { storeBucket, uploadBucket, table, topic, topicKey, settings } = foundation;
  const { read = [], write = [], delete: remove = [], readItems = [], writeItems = [] } = access;
  const { notify = false, project = notify, secrets = notify, tiles = false } = access;
  const objects = (...prefixes: string[]) =>
    [...new Set(prefixes)].map((prefix) => storeBucket.arnForObjects(`${prefix}*`));
  const items = (actions: string[], ...partitions: string[]) =>
    new PolicyStatement({
      actions: actions.map((action) => `dynamodb:${action}`),
      resources: [table.tableArn],
      conditions: { 'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': partitions } },
    });
  const written = [OWN_PARTITION, ...writeItems, ...when(notify, PARTITIONS.notices)];
  const lidar = when(tiles, uploadBucket, ...settings.lidarBuckets);
  const secretArn = Stack.of(foundation).formatArn({
    service: 'secretsmanager',
    resource: 'secret',
    resourceName: `${settings.secretPrefix}*`,
    arnFormat: ArnFormat.COLON_RESOURCE_NAME,
  });

  return [
    // Without this, S3 answers 403 for a key that is merely missing.
    ...allow(
      ['s3:ListBucket'],
      [storeBucket, ...lidar].map(({ bucketArn }) => bucketArn),
    ),
    ...allow(
      ['s3:GetObject'],
      [
        ...objects(SPILL, ...read, ...when(project, PREFIXES.project)),
        ...lidar.map((bucket) => bucket.arnForObjects('*')),
      ],
    ),
    ...allow(['s3:PutObject', 's3:AbortMultipartUpload'], objects(SPILL, ...write)),
    ...allow(['s3:DeleteObject'], objects(...remove)),
    items(
      ['GetItem', 'BatchGetItem', 'Query'],
      ...written,
      ...readItems,
      ...when(project, PARTITIONS.project),
    ),
    items(['PutItem', 'DeleteItem', 'BatchWriteItem'], ...written),
    ...allow(['secretsmanager:GetSecretValue'], when(secrets, secretArn)),
    ...allow(['sns:Publish'], when(notify, topic.topicArn)),
    ...allow(['kms:Decrypt', 'kms:GenerateDataKey'], when(notify, topicKey.keyArn)),
    ...allow(
      ['kms:Decrypt'],
      lidar.flatMap(({ encryptionKey }) => encryptionKey?.keyArn ?? []),
    ),
  ];
}

/** Nothing, when there are no resources. */
export const allow = (actions: string[], resources: string[]): PolicyStatement[] =>
  resources.length > 0 ? [new PolicyStatement({ actions, resources })] : [];

const when = <Item>(condition: boolean, ...items: Item[]) => (condition ? items : []);
