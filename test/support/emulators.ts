// S3, SQS and SNS (fauxqs) and DynamoDB (dynalite) on 127.0.0.1, for tests and benchmarks. They run
// in a process of their own, so that they answer while this one waits for a child.
import { CreateTableCommand, DynamoDBClient, waitUntilTableExists } from '@aws-sdk/client-dynamodb';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { fork } from 'node:child_process';
import { once } from 'node:events';

// By way of the root, so that it also holds for a benchmark's bundle.
const SCRIPT = new URL('../../test/support/emulator-process.js', import.meta.url);

export async function startEmulators() {
  const child = fork(SCRIPT, { execArgv: [], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  const ended = once(child, 'exit');
  const [ports] = await Promise.race([once(child, 'message'), ended]);
  if (!ports?.fauxqs) throw new Error('The emulators ended before they were listening.');

  const fauxqs = `http://127.0.0.1:${ports.fauxqs}`;
  const dynamodb = `http://127.0.0.1:${ports.dynamo}`;
  const endpoints = { s3: fauxqs, sqs: fauxqs, sns: fauxqs, dynamodb };
  const env = {
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_REGION: 'us-east-1',
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
    // Any other service meets a closed port.
    AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
    AWS_ENDPOINT_URL_S3: fauxqs,
    AWS_ENDPOINT_URL_SQS: fauxqs,
    AWS_ENDPOINT_URL_SNS: fauxqs,
    AWS_ENDPOINT_URL_DYNAMODB: dynamodb,
  };
  const restoreEnv = setEnv(env);
  const s3 = new S3Client({ endpoint: fauxqs, forcePathStyle: true });
  const dynamo = new DynamoDBClient({ endpoint: dynamodb });
  let stores = 0;

  const createBucket = (Bucket) => s3.send(new CreateBucketCommand({ Bucket }));
  return {
    endpoints,
    /** Also set in `process.env` until `stop`. */
    env,
    s3,
    dynamo,
    createBucket,
    /** The address of a new, empty bucket and table. */
    async createStore({ bucket = `bucket-${++stores}`, table = `table-${++stores}` } = {}) {
      await Promise.all([createBucket(bucket), createTable(dynamo, table)]);
      return { kind: 'aws' as const, bucket, table };
    },
    async stop() {
      restoreEnv();
      s3.destroy();
      dynamo.destroy();
      child.kill();
      await ended;
    },
  };
}

/** Gives the function that puts the old values back. */
export function setEnv(values) {
  const before = Object.keys(values).map((name) => [name, process.env[name]]);
  Object.assign(process.env, values);
  return () => {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  };
}

async function createTable(client, TableName) {
  await client.send(
    new CreateTableCommand({
      TableName,
      BillingMode: 'PAY_PER_REQUEST',
      AttributeDefinitions: [
        { AttributeName: 'pk', AttributeType: 'S' },
        { AttributeName: 'sk', AttributeType: 'S' },
      ],
      KeySchema: [
        { AttributeName: 'pk', KeyType: 'HASH' },
        { AttributeName: 'sk', KeyType: 'RANGE' },
      ],
    }),
  );
  await waitUntilTableExists(
    { client, minDelay: 0.02, maxDelay: 1, maxWaitTime: 60 },
    { TableName },
  );
}
