import { Duration } from 'aws-cdk-lib';
import { Match, Rule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction, SfnStateMachine } from 'aws-cdk-lib/aws-events-targets';
import * as sfn from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { DATALOAD_PREFIXES } from '../lib/stack/dataloads/prefixes.ts';
import { allow } from './access.ts';
import type { Foundation } from './foundation.ts';
import { heavyWork, RECORDS } from './run-functions.ts';
import { lambdaTask, loggedStateMachine } from './tasks.ts';
import { WayleaveFunction } from './wayleave-function.ts';

/** Work gives way after this, which leaves most of a Lambda's time for what cannot be split. */
const TURN = Duration.minutes(3);
/** A day of turns, or of waiting, fits in an execution's 25,000 events. */
const LONGEST = Duration.days(1);
const PAUSE = Duration.minutes(1);

const JOBS = ['dataload#*', 'dataload-execution#*'];

/** Runs a dataload in turns, one Lambda after another, each going on from where the last saved. */
export class Dataloads extends Construct {
  readonly machine: sfn.StateMachine;

  constructor(scope: Construct, id: string, foundation: Foundation) {
    super(scope, id);
    const functions = dataloadFunctions(this, foundation);
    const start = statesOf(this, functions);
    this.machine = loggedStateMachine(this, 'Machine', { start, timeout: LONGEST });

    new Rule(this, 'Inbox', {
      description: 'Starts a dataload for each file that is uploaded to its inbox',
      eventPattern: {
        source: ['aws.s3'],
        detailType: ['Object Created'],
        detail: {
          bucket: { name: [foundation.uploadBucket.bucketName] },
          object: { key: Match.prefix(DATALOAD_PREFIXES.inbox) },
        },
      },
      targets: [new SfnStateMachine(this.machine)],
    });
    new Rule(this, 'Stopped', {
      description: 'Closes a job whose execution ended where no Catch could see it',
      eventPattern: {
        source: ['aws.states'],
        detailType: ['Step Functions Execution Status Change'],
        detail: {
          stateMachineArn: [this.machine.stateMachineArn],
          status: ['FAILED', 'TIMED_OUT', 'ABORTED'],
        },
      },
      targets: [new LambdaFunction(functions.end)],
    });
  }
}

function dataloadFunctions(scope: Construct, foundation: Foundation) {
  const { files, inbox, jobs, requests } = DATALOAD_PREFIXES;
  const { uploadBucket, settings } = foundation;
  const heavy = heavyWork(foundation);
  const begin = new WayleaveFunction(scope, 'Begin', {
    foundation,
    handler: 'dataload-begin',
    description: "Gives an execution its job, once the dataload's last job has ended",
    // It reads the inputs of an unfinished job, to see whether they have changed.
    timeout: heavy.timeout,
    memorySize: 1024,
    access: { project: true, read: [requests], writeItems: JOBS },
  });
  const work = new WayleaveFunction(scope, 'Work', {
    foundation,
    handler: 'dataload-work',
    description: 'Takes one turn at the steps of a job',
    ...heavy,
    environment: { WAYLEAVE_TURN_SECONDS: String(TURN.toSeconds()) },
    access: {
      project: true,
      tiles: true,
      secrets: true,
      read: [jobs, 'statements/', 'snapshots/', 'reports/', 'converted/'],
      write: [jobs, 'statements/', 'snapshots/'],
      delete: [jobs, 'statements/'],
      readItems: ['runs', 'published'],
      writeItems: [...JOBS, ...RECORDS, 'statement#*', 'tile#*'],
    },
  });
  const end = new WayleaveFunction(scope, 'End', {
    foundation,
    handler: 'dataload-end',
    description: 'Tells how a job ended, and closes it',
    access: { notify: true, writeItems: JOBS },
  });

  const others = settings.dataloadBuckets;
  const own = [uploadBucket.arnForObjects(`${files}*`), ...others.map((b) => b.arnForObjects('*'))];
  const keys = others.flatMap(({ encryptionKey }) => encryptionKey?.keyArn ?? []);
  const reading = () => [
    ...allow(
      ['s3:ListBucket'],
      [uploadBucket, ...others].map(({ bucketArn }) => bucketArn),
    ),
    ...allow(['s3:GetObject'], [uploadBucket.arnForObjects(`${inbox}*`), ...own]),
    ...allow(['kms:Decrypt'], keys),
  ];
  // Not the inbox, or an export could start its own dataload for ever.
  const writing = [
    ...allow(['s3:PutObject', 's3:AbortMultipartUpload', 's3:DeleteObject'], own),
    ...allow(['kms:GenerateDataKey'], keys),
  ];
  for (const statement of reading()) begin.addToRolePolicy(statement);
  for (const statement of [...reading(), ...writing]) work.addToRolePolicy(statement);
  return { begin, work, end };
}

function statesOf(scope: Construct, functions: ReturnType<typeof dataloadFunctions>) {
  const { JsonPath, Condition } = sfn;
  const execution = JsonPath.executionName;
  const task = (name: string, step: keyof typeof functions, more = {}) =>
    lambdaTask(scope, name, functions[step], { payload: { execution, ...more } });

  const begin = task('Begin the job', 'begin', { input: JsonPath.executionInput });
  const work = task('Take a turn', 'work');
  const end = task('End the job', 'end');
  const fail = task('End with the failure', 'end', { failure: JsonPath.objectAt('$.failure') });
  const wait = new sfn.Wait(scope, 'Wait for the last job', { time: sfn.WaitTime.duration(PAUSE) });
  const failed = new sfn.Fail(scope, 'Failed', { errorPath: '$.error', causePath: '$.cause' });

  for (const state of [begin, work]) state.addCatch(fail, { resultPath: '$.failure' });
  begin.next(
    new sfn.Choice(scope, 'Is there work?')
      .when(Condition.stringEquals('$.next', 'wait'), wait.next(begin))
      .when(Condition.stringEquals('$.next', 'work'), work)
      .otherwise(new sfn.Succeed(scope, 'Nothing to load')),
  );
  work.next(
    new sfn.Choice(scope, 'Has it finished?')
      .when(Condition.booleanEquals('$.finished', true), end)
      .otherwise(work),
  );
  end.next(
    new sfn.Choice(scope, 'Did it succeed?')
      .when(Condition.stringEquals('$.status', 'succeeded'), new sfn.Succeed(scope, 'Loaded'))
      .otherwise(failed),
  );
  fail.next(failed);
  return begin;
}
