import { Duration, RemovalPolicy, Stack } from 'aws-cdk-lib';
import { AttributeType, BillingMode, Table, TableEncryption } from 'aws-cdk-lib/aws-dynamodb';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { BlockPublicAccess, Bucket, BucketEncryption } from 'aws-cdk-lib/aws-s3';
import type { BucketProps, CfnBucket } from 'aws-cdk-lib/aws-s3';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { Construct } from 'constructs';
import { PREFIXES } from '../lib/stack/layout.ts';
import type { Settings } from './props.ts';

/** What outlives any run, and every other part stands on. */
export class Foundation extends Construct {
  readonly settings: Settings;
  readonly uploadBucket: Bucket;
  readonly storeBucket: Bucket;
  readonly table: Table;
  readonly topic: Topic;
  readonly topicKey: Key;
  readonly #accessLogs: Bucket;

  constructor(scope: Construct, id: string, settings: Settings) {
    super(scope, id);
    this.settings = settings;
    this.#accessLogs = new Bucket(this, 'AccessLogs', {
      ...PRIVATE,
      lifecycleRules: [{ expiration: Duration.days(90) }],
    });

    this.uploadBucket = this.addBucket('Uploads', {
      versioned: true,
      lifecycleRules: [replacedVersionsGoAfter(30)],
    });
    // The bucket's own property would bring a custom resource, with a Lambda and a broad role.
    (this.uploadBucket.node.defaultChild as CfnBucket).notificationConfiguration = {
      eventBridgeConfiguration: { eventBridgeEnabled: true },
    };
    this.storeBucket = this.addBucket('Store', {
      versioned: true,
      lifecycleRules: [
        replacedVersionsGoAfter(7),
        { prefix: PREFIXES.scratch, expiration: Duration.days(14) },
      ],
    });

    this.table = new Table(this, 'Table', {
      partitionKey: { name: 'pk', type: AttributeType.STRING },
      sortKey: { name: 'sk', type: AttributeType.STRING },
      billingMode: BillingMode.PAY_PER_REQUEST,
      encryption: TableEncryption.AWS_MANAGED,
      pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
      removalPolicy: RemovalPolicy.RETAIN,
    });

    // CloudWatch cannot publish to a topic under the key that AWS manages.
    this.topicKey = new Key(this, 'TopicKey', {
      enableKeyRotation: true,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    this.topic = new Topic(this, 'Topic', { masterKey: this.topicKey, enforceSSL: true });
    const forAlarms = (actions: string[], resource: string) =>
      new PolicyStatement({
        principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
        actions,
        resources: [resource],
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      });
    this.topicKey.addToResourcePolicy(forAlarms(['kms:Decrypt', 'kms:GenerateDataKey*'], '*'));
    this.topic.addToResourcePolicy(forAlarms(['sns:Publish'], this.topic.topicArn));
  }

  /** Private, encrypted, logged, reached only over TLS, and kept when the stack is deleted. */
  addBucket(id: string, props: BucketProps): Bucket {
    const logs = { serverAccessLogsBucket: this.#accessLogs, serverAccessLogsPrefix: `${id}/` };
    return new Bucket(this, id, { ...PRIVATE, ...logs, ...props });
  }
}

const PRIVATE: BucketProps = {
  blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
  encryption: BucketEncryption.S3_MANAGED,
  enforceSSL: true,
  minimumTLSVersion: 1.2,
  removalPolicy: RemovalPolicy.RETAIN,
};

const replacedVersionsGoAfter = (days: number) => ({
  noncurrentVersionExpiration: Duration.days(days),
  expiredObjectDeleteMarker: true,
  abortIncompleteMultipartUploadAfter: Duration.days(2),
});
