import { ManagedPolicy } from 'aws-cdk-lib/aws-iam';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import type { IParameter } from 'aws-cdk-lib/aws-ssm';
import type { Construct } from 'constructs';
import { DATALOAD_PREFIXES } from '../lib/stack/dataloads/prefixes.ts';
import { PREFIXES } from '../lib/stack/layout.ts';
import { allow, statementsFor } from './access.ts';
import { acknowledge } from './acknowledge.ts';
import type { Foundation } from './foundation.ts';
import type { Schedules } from './schedules.ts';

interface Parts {
  foundation: Foundation;
  schedules: Schedules;
  address: IParameter;
  machines: StateMachine[];
}

/** What the `wayleave` commands need with `--stack`. */
export function operatorPolicy(scope: Construct, parts: Parts): ManagedPolicy {
  const { foundation, schedules, address, machines } = parts;
  const policy = new ManagedPolicy(scope, 'OperatorPolicy', {
    description: `Publishes to ${foundation.settings.name}, runs it, and edits its network`,
    statements: [
      ...statementsFor(foundation, {
        tiles: true,
        secrets: true,
        read: [''],
        write: [PREFIXES.project, DATALOAD_PREFIXES.requests, 'snapshots/', 'statements/'],
        delete: ['statements/'],
        writeItems: ['*'],
      }),
      ...allow(
        ['s3:PutObject', 's3:AbortMultipartUpload'],
        [foundation.uploadBucket.arnForObjects('*')],
      ),
      ...allow(['ssm:GetParameter'], [address.parameterArn]),
      ...allow(['sns:Subscribe'], [foundation.topic.topicArn]),
      ...schedules.statements,
    ],
  });
  for (const machine of machines) {
    machine.grantStartExecution(policy);
    machine.grantExecution(policy, 'states:DescribeExecution');
  }
  acknowledge(
    policy,
    'IAM5',
    'Keys, executions and schedules are named at run time, so each grant is of a prefix. ' +
      'Listing schedules takes no resource.',
  );
  return policy;
}
