import { Duration } from 'aws-cdk-lib';
import { Match, Rule } from 'aws-cdk-lib/aws-events';
import { SqsQueue } from 'aws-cdk-lib/aws-events-targets';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { PARTITIONS, PREFIXES } from '../lib/stack/layout.ts';
import type { Foundation } from './foundation.ts';
import { heavyWork, INGESTING, patienceOf } from './run-functions.ts';
import { LONGEST_LAMBDA, WayleaveFunction } from './wayleave-function.ts';

const ATTEMPTS = 3;
const TILES_AT_ONCE = 50;

/** From a change in the upload bucket to a catalogued tile and a run. */
export class Uploads extends Construct {
  readonly queue: Queue;
  readonly deadLetterQueue: Queue;

  constructor(scope: Construct, id: string, foundation: Foundation, runMachine: IStateMachine) {
    super(scope, id);
    const safe = {
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
      retentionPeriod: Duration.days(14),
    };
    const deadLetterQueue = (this.deadLetterQueue = new Queue(this, 'DeadLetters', safe));
    this.queue = new Queue(this, 'Queue', {
      ...safe,
      // A dead letter keeps its age, so it must have time left when it gets there.
      retentionPeriod: Duration.days(7),
      visibilityTimeout: LONGEST_LAMBDA.plus(Duration.minutes(1)),
      // The handler gives up first, and says why. This is for when it cannot even do that.
      deadLetterQueue: { queue: deadLetterQueue, maxReceiveCount: ATTEMPTS + 2 },
    });

    new Rule(this, 'Changes', {
      description: 'Queues each change to the upload bucket',
      eventPattern: {
        source: ['aws.s3'],
        detailType: ['Object Created', 'Object Deleted'],
        detail: {
          bucket: { name: [foundation.uploadBucket.bucketName] },
          object: { key: Match.anythingButPrefix(PREFIXES.dataloads) },
        },
      },
      targets: [new SqsQueue(this.queue, { deadLetterQueue })],
    });

    const upload = new WayleaveFunction(this, 'Upload', {
      foundation,
      handler: 'upload',
      description: 'Converts and catalogues an uploaded tile, and sees that a run follows',
      ...heavyWork(foundation),
      environment: {
        ...patienceOf(foundation),
        WAYLEAVE_RUN_MACHINE: runMachine.stateMachineArn,
        WAYLEAVE_DEAD_LETTER_QUEUE: deadLetterQueue.queueUrl,
        WAYLEAVE_UPLOAD_ATTEMPTS: String(ATTEMPTS),
      },
      access: {
        ...INGESTING,
        notify: true,
        writeItems: [...INGESTING.writeItems, PARTITIONS.uploadWindows],
      },
    });
    runMachine.grantStartExecution(upload);
    deadLetterQueue.grant(upload, 'sqs:SendMessage');
    upload.addEventSource(
      new SqsEventSource(this.queue, {
        // One tile may take all of a Lambda's time.
        batchSize: 1,
        maxConcurrency: Math.max(2, Math.min(TILES_AT_ONCE, foundation.settings.maxConcurrency)),
        reportBatchItemFailures: true,
      }),
    );
  }
}
