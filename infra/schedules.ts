import { Stack } from 'aws-cdk-lib';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { CfnScheduleGroup } from 'aws-cdk-lib/aws-scheduler';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { allow } from './access.ts';

/** The group that `wayleave publish` fills with the project's schedules, and their role. */
export class Schedules extends Construct {
  readonly groupName: string;
  readonly role: Role;

  constructor(scope: Construct, id: string, name: string) {
    super(scope, id);
    this.groupName = new CfnScheduleGroup(this, 'Group', { name: `wayleave-${name}` }).ref;
    this.role = new Role(this, 'Role', {
      assumedBy: new ServicePrincipal('scheduler.amazonaws.com', {
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      }),
    });
  }

  allowToStart(machine: IStateMachine): void {
    machine.grantStartExecution(this.role);
  }

  /** What it takes to keep the group's schedules. */
  get statements(): PolicyStatement[] {
    const resourceName = `${this.groupName}/*`;
    const arn = Stack.of(this).formatArn({
      service: 'scheduler',
      resource: 'schedule',
      resourceName,
    });
    return [
      ...allow(['scheduler:ListSchedules'], ['*']),
      ...allow(['scheduler:CreateSchedule', 'scheduler:DeleteSchedule'], [arn]),
      ...allow(['iam:PassRole'], [this.role.roleArn]),
    ];
  }
}
