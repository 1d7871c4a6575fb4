import { Duration } from 'aws-cdk-lib';
import { Rule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import * as sfn from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { LONGEST_RUN_MS } from '../lib/pipeline/runs.ts';
import type { Foundation } from './foundation.ts';
import type { RunFunctions } from './run-functions.ts';
import { distributedMap, lambdaTask, loggedStateMachine } from './tasks.ts';

const { JsonPath } = sfn;
const REPORTS_AT_ONCE = 10;
const CAUGHT = { resultPath: '$.failure' };

const nextIs = (step: string) => sfn.Condition.stringEquals('$.next', step);

/** Begin, plan, evaluate the cells, merge, publish, export, notify and tidy. */
export function runMachine(parent: Construct, foundation: Foundation, functions: RunFunctions) {
  const scope = new Construct(parent, 'Runs');
  const execution = JsonPath.executionName;
  const run = JsonPath.numberAt('$.run');
  const failure = JsonPath.objectAt('$.failure');
  const task = (name: string, step: keyof RunFunctions, payload?: Record<string, unknown>) =>
    lambdaTask(scope, name, functions[step], { payload });
  const { maxConcurrency } = foundation.settings;
  const mapOfItems = (name: string) =>
    distributedMap(scope, name, { foundation, itemsKeyPath: '$.items', maxConcurrency });

  const begin = task('Begin', 'begin', { execution, input: JsonPath.executionInput });
  const plan = task('Plan', 'plan', { run });
  const convert = mapOfItems('Convert tiles').itemProcessor(
    task('Convert', 'convert').addCatch(task('Set the tile aside', 'convert'), CAUGHT),
  );
  const evaluate = mapOfItems('Evaluate cells').itemProcessor(
    task('Evaluate', 'evaluate').addCatch(
      task('Record the cause', 'fail', { run, failure }).next(new sfn.Fail(scope, 'Item failed')),
      CAUGHT,
    ),
  );
  const merge = new sfn.Map(scope, 'Merge reports', {
    itemsPath: '$.reports',
    itemSelector: { run, report: JsonPath.stringAt('$$.Map.Item.Value') },
    maxConcurrency: REPORTS_AT_ONCE,
    resultPath: JsonPath.DISCARD,
  }).itemProcessor(task('Merge', 'merge'));
  const publish = task('Publish', 'publish', { run });
  const exportFiles = task('Export', 'export');
  const notify = task('Notify', 'notify');
  const done = new sfn.Succeed(scope, 'Done');
  // The next run clears whatever this one could not.
  const tidy = task('Tidy', 'tidy').addCatch(done, CAUGHT);
  const fail = task('Record the failure', 'fail', { execution, failure });

  const wait = new sfn.Wait(scope, 'Wait for more uploads', {
    time: sfn.WaitTime.timestampPath('$.until'),
  });
  begin.next(
    new sfn.Choice(scope, 'Is it time?')
      .when(nextIs('wait'), wait.next(begin))
      .when(nextIs('stop'), new sfn.Succeed(scope, 'Left to a later run'))
      .otherwise(plan),
  );
  plan.next(
    new sfn.Choice(scope, 'What is there to do?')
      .when(nextIs('convert'), convert.next(plan))
      .when(nextIs('evaluate'), evaluate.next(merge))
      .otherwise(merge),
  );
  merge.next(publish).next(exportFiles).next(notify).next(tidy).next(done);
  fail.next(
    new sfn.Choice(scope, 'Was a tile replaced?')
      .when(nextIs('begin'), begin)
      .otherwise(new sfn.Fail(scope, 'Failed', { errorPath: '$.error', causePath: '$.cause' })),
  );
  for (const state of [begin, plan, convert, evaluate, merge, publish, exportFiles, notify]) {
    state.addCatch(fail, CAUGHT);
  }

  const timeout = Duration.millis(LONGEST_RUN_MS);
  const machine = loggedStateMachine(scope, 'Machine', { start: begin, timeout });
  new Rule(scope, 'Ended', {
    description: 'Records a run that ended where no Catch could see it',
    eventPattern: {
      source: ['aws.states'],
      detailType: ['Step Functions Execution Status Change'],
      detail: {
        stateMachineArn: [machine.stateMachineArn],
        status: ['FAILED', 'TIMED_OUT', 'ABORTED'],
      },
    },
    targets: [new LambdaFunction(functions.fail)],
  });
  return machine;
}
