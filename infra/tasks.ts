import { Duration } from 'aws-cdk-lib';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import * as sfn from 'aws-cdk-lib/aws-stepfunctions';
import { LambdaInvoke } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import type { Construct } from 'constructs';
import { PREFIXES } from '../lib/stack/layout.ts';
import { acknowledge } from './acknowledge.ts';
import type { Foundation } from './foundation.ts';

/** Errors that would only come again. */
const LASTING = ['WayleaveError', 'UsageError', 'InvalidProjectError', 'TileChangedError'];

/** Errors that say nothing of the work itself. CDK's own list lacks the first. */
const PASSING = [
  'Lambda.TooManyRequestsException',
  'Lambda.ServiceException',
  'Lambda.AWSLambdaException',
  'Lambda.SdkClientException',
  'Lambda.ClientExecutionTimeoutException',
  'TransientError',
];

/** Retries sit here and not on a Map, where they would run every item again. */
export function lambdaTask(
  scope: Construct,
  name: string,
  lambdaFunction: IFunction,
  { payload, resultPath }: { payload?: Record<string, unknown>; resultPath?: string } = {},
): LambdaInvoke {
  const task = new LambdaInvoke(scope, name, {
    lambdaFunction,
    payload: payload && sfn.TaskInput.fromObject(payload),
    resultPath,
    payloadResponseOnly: true,
    retryOnServiceExceptions: false,
  });
  const backoff = {
    interval: Duration.seconds(2),
    backoffRate: 2,
    maxDelay: Duration.minutes(2),
    jitterStrategy: sfn.JitterType.FULL,
  };
  task.addRetry({ errors: LASTING, maxAttempts: 0 });
  task.addRetry({ errors: PASSING, maxAttempts: 10, ...backoff });
  // A timeout or a crash.
  task.addRetry({ errors: [sfn.Errors.ALL], maxAttempts: 2, ...backoff });
  return task;
}

/** Over a JSON array in the store bucket. Its results go there too, so no payload grows. */
export function distributedMap(
  scope: Construct,
  name: string,
  props: { foundation: Foundation; itemsKeyPath: string; maxConcurrency: number },
): sfn.DistributedMap {
  const bucket = props.foundation.storeBucket;
  return new sfn.DistributedMap(scope, name, {
    label: name.replace(/\W/g, '-'),
    // An Express child has five minutes, and a Lambda may take fifteen.
    mapExecutionType: sfn.StateMachineType.STANDARD,
    maxConcurrency: props.maxConcurrency,
    itemReader: new sfn.S3JsonItemReader({
      bucket,
      key: sfn.JsonPath.stringAt(props.itemsKeyPath),
    }),
    resultWriterV2: new sfn.ResultWriterV2({ bucket, prefix: `${PREFIXES.scratch}maps` }),
    resultPath: sfn.JsonPath.DISCARD,
  });
}

export function loggedStateMachine(
  scope: Construct,
  id: string,
  { start, timeout }: { start: sfn.IChainable; timeout: Duration },
): sfn.StateMachine {
  const destination = new LogGroup(scope, `${id}Logs`, { retention: RetentionDays.ONE_MONTH });
  const machine = new sfn.StateMachine(scope, id, {
    stateMachineType: sfn.StateMachineType.STANDARD,
    definitionBody: sfn.DefinitionBody.fromChainable(start),
    timeout,
    tracingEnabled: true,
    // Without the data, which may hold a signed address.
    logs: { destination, level: sfn.LogLevel.ALL, includeExecutionData: false },
  });
  acknowledge(
    machine,
    'IAM5',
    'Log delivery and X-Ray take no resource. The other wildcards are the versions of its ' +
      'functions, its own executions, and the lists and results of its Maps in the store bucket.',
  );
  return machine;
}
