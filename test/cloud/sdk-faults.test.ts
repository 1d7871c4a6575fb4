// The handlers run in this process here, since a mock cannot reach the SDK inside a bundle.
import { BatchWriteItemCommand, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { S3Client } from '@aws-sdk/client-s3';
import { mockClient } from 'aws-sdk-client-mock';
import { expect, onTestFinished, test } from 'vitest';
import { findRow } from '../../lib/pipeline/row-items.ts';
import { setEnv } from '../support/emulators.ts';
import { woods } from '../support/woods.ts';
import { contextOf } from './harness/lambdas.ts';
import { latestCsv, runToEnd, stackWith } from './harness/outcomes.ts';
import { useCloud } from './harness/use-cloud.ts';

const cloud = useCloud();

/** Passes each command on to the emulator, unless `fault` answers it. */
function intercept(Client, fault) {
  const { send } = Client.prototype;
  const mock = mockClient(Client);
  mock.send.callsFake(function (command, ...rest) {
    const pass = (other = command) => send.call(this, other, ...rest);
    return fault(command, pass) ?? pass();
  });
  onTestFinished(() => mock.restore());
}

const awsError = (name, httpStatusCode) =>
  Promise.reject(Object.assign(new Error(name), { name, $metadata: { httpStatusCode } }));

test('throttling, UnprocessedItems and 503s from the SDK change no row', async () => {
  const scene = await woods({ count: 3 });
  const stack = await stackWith(cloud, scene.folder);
  const quiet = { POWERTOOLS_LOG_LEVEL: 'SILENT', POWERTOOLS_METRICS_DISABLED: 'true' };
  stack.beforeInvoke = async (name, event, fn) => {
    if (!['plan', 'evaluate', 'merge', 'publish'].includes(name)) return undefined;
    setEnv({ ...fn.props.Environment.Variables, ...quiet });
    return (await import(`../../functions/${name}.ts`)).handler(event, contextOf(fn));
  };
  const met = { table: 0, bucket: 0, unprocessed: 0 };
  intercept(DynamoDBClient, (command, pass) => {
    if (++met.table % 4 === 0) return awsError('ProvisionedThroughputExceededException', 400);
    if (!(command instanceof BatchWriteItemCommand)) return undefined;
    const [[table, [first, ...left]]] = Object.entries(command.input.RequestItems);
    if (left.length === 0) return undefined;
    met.unprocessed++;
    const done = pass(new BatchWriteItemCommand({ RequestItems: { [table]: [first] } }));
    return done.then(() => ({ UnprocessedItems: { [table]: left } }));
  });
  intercept(S3Client, () => (++met.bucket % 7 === 0 ? awsError('SlowDown', 503) : undefined));

  expect(await runToEnd(stack)).toMatchObject({ status: 'SUCCEEDED' });
  expect(Math.min(met.table / 4, met.bucket / 7, met.unprocessed)).toBeGreaterThan(1);
  await scene.run();
  expect(await latestCsv(stack, 'gaps')).toBe(scene.csv('gaps'));
  for (const { id, gap } of scene.rows('gaps')) {
    expect((await findRow(stack.store.table, 'gaps', id)).values.gap).toBe(Number(gap));
  }
});
