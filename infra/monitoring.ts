import { Duration } from 'aws-cdk-lib';
import * as cloudwatch from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { METRICS_NAMESPACE } from '../lib/stack/layout.ts';
import type { Foundation } from './foundation.ts';
import type { RunFunctions } from './run-functions.ts';
import type { Uploads } from './uploads.ts';

interface MonitoringProps {
  foundation: Foundation;
  runMachine: IStateMachine;
  functions: RunFunctions;
  uploads: Uploads;
}

/** Alarms, which go to the stack's topic, and a dashboard. */
export class Monitoring extends Construct {
  constructor(scope: Construct, id: string, props: MonitoringProps) {
    super(scope, id);
    const { foundation, runMachine, functions, uploads } = props;
    const { name } = foundation.settings;
    const own = (metricName: string) =>
      new cloudwatch.Metric({
        namespace: METRICS_NAMESPACE,
        metricName,
        dimensionsMap: { service: name },
        statistic: cloudwatch.Stats.SUM,
      });
    const alarm = (id: string, metric: cloudwatch.IMetric, description: string) => {
      const made = new cloudwatch.Alarm(this, id, {
        metric,
        alarmDescription: `${name}: ${description}`,
        threshold: 1,
        evaluationPeriods: 1,
        treatMissingData: cloudwatch.TreatMissingData.NOT_BREACHING,
      });
      made.addAlarmAction(new SnsAction(foundation.topic));
      return made;
    };

    const failedRuns = new cloudwatch.MathExpression({
      label: 'Failed runs',
      expression: 'FILL(failed, 0) + FILL(timedOut, 0)',
      usingMetrics: { failed: runMachine.metricFailed(), timedOut: runMachine.metricTimedOut() },
      period: Duration.minutes(5),
    });
    const waiting = uploads.queue.metricApproximateNumberOfMessagesVisible({ label: 'Waiting' });
    const deadLetters = uploads.deadLetterQueue.metricApproximateNumberOfMessagesVisible({
      label: 'Dead letters',
    });
    const alarms = [
      alarm('FailedRuns', failedRuns, `a run failed. See \`wayleave runs --stack ${name}\`.`),
      alarm('DeadLetters', deadLetters, 'an upload was set aside in the dead-letter queue.'),
      alarm('NoticesLost', own('NoticesLost'), 'a notification could not be sent.'),
    ];

    const graph = (title: string, left: cloudwatch.IMetric[], right?: cloudwatch.IMetric[]) =>
      new cloudwatch.GraphWidget({ title, left, right, width: 8 });
    const steps = Object.entries(functions);
    new cloudwatch.Dashboard(this, 'Dashboard', {
      widgets: [
        [new cloudwatch.AlarmStatusWidget({ alarms, width: 24, height: 2 })],
        [
          graph('Executions', [runMachine.metricSucceeded(), failedRuns]),
          graph('Rows published', ['Rows', 'RowsWithErrors', 'RowsWithoutFullLidar'].map(own)),
          graph('Uploads', [own('TilesChanged'), own('TilesRefused'), waiting, deadLetters]),
        ],
        [
          graph('Work', [own('CellsEvaluated')], [own('PointsDecoded')]),
          graph(
            'Slowest Lambda',
            steps.map(([label, step]) => step.metricDuration({ label, statistic: 'max' })),
          ),
          graph(
            'Lambda errors and throttles',
            steps.map(([label, step]) => step.metricErrors({ label })),
            [functions.evaluate.metricThrottles({ label: 'throttled' })],
          ),
        ],
      ],
    });
  }
}
