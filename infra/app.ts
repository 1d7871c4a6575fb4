// The app that `npx cdk deploy` runs. Each of the construct's props can be given as `-c name=value`.
import { App, CfnOutput, Duration, Stack } from 'aws-cdk-lib';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Wayleave } from './wayleave.ts';

export const app = new App({ analyticsReporting: false });

function context<Value>(key: string, read: (text: string) => Value): Value | undefined {
  const value = app.node.tryGetContext(key) as string | number | string[] | undefined;
  return value === undefined ? undefined : read(String(value));
}

const seconds = (text: string) => Duration.seconds(Number(text));

const stack = new Stack(app, context('name', String) ?? 'wayleave', {
  description: 'Wayleave: clearance rules for power lines, evaluated on LiDAR',
});
const buckets = (key: string) =>
  context(key, (names) =>
    names.split(',').map((name, at) => Bucket.fromBucketName(stack, `${key}${at}`, name.trim())),
  );
const wayleave = new Wayleave(stack, 'Wayleave', {
  lidarBuckets: buckets('lidarBuckets'),
  dataloadBuckets: buckets('dataloadBuckets'),
  secretPrefix: context('secretPrefix', String),
  maxConcurrency: context('maxConcurrency', Number),
  memorySize: context('memorySize', Number),
  pointsPerWorkItem: context('pointsPerWorkItem', Number),
  uploadQuietPeriod: context('uploadQuietPeriod', seconds),
  uploadMaxWait: context('uploadMaxWait', seconds),
});

const outputs = {
  UploadBucket: wayleave.uploadBucket.bucketName,
  StoreBucket: wayleave.storeBucket.bucketName,
  Table: wayleave.table.tableName,
  Topic: wayleave.topic.topicArn,
  DeadLetterQueue: wayleave.deadLetterQueue.queueUrl,
  AthenaDatabase: wayleave.databaseName,
  AthenaWorkGroup: wayleave.workGroupName,
  OperatorPolicy: wayleave.operatorPolicy.managedPolicyArn,
  ReaderPolicy: wayleave.readerPolicy.managedPolicyArn,
};
for (const [name, value] of Object.entries(outputs)) new CfnOutput(stack, name, { value });
