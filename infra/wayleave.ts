import { Stack } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import type { IManagedPolicy } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { StringParameter } from 'aws-cdk-lib/aws-ssm';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { FORMAT } from '../lib/pipeline/stored.ts';
import type { StackAddress } from '../lib/stack/address.ts';
import { addressParameter } from '../lib/stack/layout.ts';
import { Bi } from './bi.ts';
import { Dataloads } from './dataloads.ts';
import { Foundation } from './foundation.ts';
import { Monitoring } from './monitoring.ts';
import { operatorPolicy } from './operator-policy.ts';
import { settingsOf } from './props.ts';
import type { WayleaveProps } from './props.ts';
import { runFunctions } from './run-functions.ts';
import { runMachine } from './run-machine.ts';
import { Schedules } from './schedules.ts';
import { Uploads } from './uploads.ts';

/** Set here and not in cdk.json, so that they hold in any app. */
const FEATURE_FLAGS = [
  // Without it, a Map's ResultWriter is dropped with no warning.
  '@aws-cdk/aws-stepfunctions:useDistributedMapResultWriterV2',
  '@aws-cdk/aws-s3:serverAccessLogsUseBucketPolicy',
];

/** The whole pipeline for one project. */
export class Wayleave extends Construct {
  /** What `--stack` calls it. */
  readonly name: string;
  /** Tiles go here, by the paths that they have in the project's folder. */
  readonly uploadBucket: IBucket;
  /** Holds `latest/`, `history/`, and the pipeline's own files. */
  readonly storeBucket: IBucket;
  readonly table: ITable;
  readonly runMachine: IStateMachine;
  readonly dataloadMachine: IStateMachine;
  /** Gets the notices and the alarms. */
  readonly topic: ITopic;
  readonly deadLetterQueue: IQueue;
  readonly databaseName: string;
  readonly workGroupName: string;
  /** For those who use the `wayleave` commands with `--stack`. */
  readonly operatorPolicy: IManagedPolicy;
  /** For BI and GIS tools. */
  readonly readerPolicy: IManagedPolicy;

  constructor(scope: Construct, id: string, props: WayleaveProps = {}) {
    super(scope, id);
    for (const flag of FEATURE_FLAGS) this.node.setContext(flag, true);
    const settings = settingsOf(props, Stack.of(this).stackName);
    const foundation = new Foundation(this, 'Data', settings);
    const bi = new Bi(this, 'Bi', foundation);
    const functions = runFunctions(this, foundation, bi);
    const runs = runMachine(this, foundation, functions);
    const uploads = new Uploads(this, 'Uploads', foundation, runs);
    const schedules = new Schedules(this, 'Schedules', settings.name);
    const dataloads = new Dataloads(this, 'Dataloads', foundation).machine;
    const machines = [runs, dataloads];
    for (const machine of machines) schedules.allowToStart(machine);
    new Monitoring(this, 'Monitoring', { foundation, runMachine: runs, functions, uploads });

    const content: StackAddress = {
      format: FORMAT,
      name: settings.name,
      uploadBucket: foundation.uploadBucket.bucketName,
      storeBucket: foundation.storeBucket.bucketName,
      table: foundation.table.tableName,
      runMachine: runs.stateMachineArn,
      dataloadMachine: dataloads.stateMachineArn,
      topic: foundation.topic.topicArn,
      scheduleGroup: schedules.groupName,
      scheduleRole: schedules.role.roleArn,
      lidarBuckets: settings.lidarBuckets.map(({ bucketName }) => bucketName),
      secretPrefix: settings.secretPrefix,
    };
    const address = new StringParameter(this, 'Address', {
      parameterName: addressParameter(settings.name),
      description: 'Where the wayleave command finds the parts of this stack',
      stringValue: Stack.of(this).toJsonString(content),
    });

    this.name = settings.name;
    this.uploadBucket = foundation.uploadBucket;
    this.storeBucket = foundation.storeBucket;
    this.table = foundation.table;
    this.runMachine = runs;
    this.dataloadMachine = dataloads;
    this.topic = foundation.topic;
    this.deadLetterQueue = uploads.deadLetterQueue;
    this.databaseName = bi.databaseName;
    this.workGroupName = bi.workGroupName;
    this.operatorPolicy = operatorPolicy(this, { foundation, schedules, address, machines });
    this.readerPolicy = bi.readerPolicy;
  }
}
