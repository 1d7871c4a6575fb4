import {
  CreateScheduleCommand,
  DeleteScheduleCommand,
  paginateListSchedules,
  SchedulerClient,
} from '@aws-sdk/client-scheduler';
import { digest } from '../pipeline/stored.ts';
import { parseCron } from '../project/cron.ts';
import type { Project } from '../project/project.ts';
import { explain, nameOf } from '../storage/aws/faults.ts';
import type { StackAddress } from './address.ts';
import type { RunInput } from './begin-run.ts';

export interface Schedule {
  cron: string;
  timezone: string;
  description: string;
  stateMachine: string;
  input: object;
}

/** Reports that are due together share a run, and so their reading. */
export function schedulesOf({ settings }: Project, stack: StackAddress): Schedule[] {
  const due = new Map<string, { cron: string; timezone: string; reports: string[] }>();
  for (const [report, { schedule }] of Object.entries(settings.reports)) {
    if (!schedule) continue;
    const key = [schedule.timezone, ...schedule.cron.trim().split(/\s+/)].join(' ');
    due.set(key, { ...schedule, reports: [...(due.get(key)?.reports ?? []), report] });
  }
  return [...due.values()].map(({ reports, ...when }) => ({
    ...when,
    description: `Runs ${reports.join(', ')}`,
    stateMachine: stack.runMachine,
    input: { trigger: 'schedule', reports } satisfies RunInput,
  }));
}

/** Makes the stack's group hold these and no others. Each is named by its content. */
export async function syncSchedules(stack: StackAddress, schedules: readonly Schedule[]) {
  const { scheduleGroup: GroupName, scheduleRole: RoleArn } = stack;
  const wanted = new Map<string, CreateScheduleCommand>();
  for (const { cron, timezone, description, stateMachine, input } of schedules) {
    for (const ScheduleExpression of await toEventBridgeCron(cron)) {
      const content = {
        ScheduleExpression,
        ScheduleExpressionTimezone: timezone,
        Description: description.slice(0, 512),
        FlexibleTimeWindow: { Mode: 'OFF' as const },
        Target: { Arn: stateMachine, RoleArn, Input: JSON.stringify(input) },
      };
      const Name = digest(content);
      wanted.set(Name, new CreateScheduleCommand({ GroupName, Name, ...content }));
    }
  }

  const client = new SchedulerClient({});
  const allowing = (name: string) => (error: unknown) => {
    if (nameOf(error) !== name) throw error;
  };
  try {
    const present = new Set<string>();
    for await (const { Schedules = [] } of paginateListSchedules({ client }, { GroupName })) {
      for (const { Name = '' } of Schedules) present.add(Name);
    }
    for (const [name, command] of wanted) {
      if (!present.has(name)) await client.send(command).catch(allowing('ConflictException'));
    }
    for (const Name of [...present].filter((name) => !wanted.has(name))) {
      const command = new DeleteScheduleCommand({ GroupName, Name });
      await client.send(command).catch(allowing('ResourceNotFoundException'));
    }
  } catch (error) {
    throw explain(error, `update the schedules of ${stack.name}`);
  } finally {
    client.destroy();
  }
}

/**
 * EventBridge counts weekdays from 1, and takes a day of the month or of the week but not both.
 * Cron fires on either, so such a line becomes two.
 */
export async function toEventBridgeCron(cron: string): Promise<string[]> {
  const { minute, hour, day, month, weekday } = await parseCron(cron);
  const line = (days: string, weekdays: string) =>
    `cron(${listOf(minute)} ${listOf(hour)} ${days} ${listOf(month)} ${weekdays} *)`;
  return [
    ...(day || !weekday ? [line(listOf(day), '?')] : []),
    ...(weekday ? [line('?', listOf(weekday.map((value) => value + 1)))] : []),
  ];
}

/** Runs become ranges, which keeps any line within EventBridge's 256 characters. */
function listOf(values: readonly number[] | undefined): string {
  if (!values) return '*';
  const firsts = values.filter((value) => !values.includes(value - 1));
  const lasts = values.filter((value) => !values.includes(value + 1));
  return firsts.map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]}`)).join();
}
