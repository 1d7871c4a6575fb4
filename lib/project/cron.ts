import { messageOf, WayleaveError } from '../errors.ts';
import type { Problem } from '../errors.ts';
import type { Project } from './project.ts';

/** The values that each field allows, in order. Undefined stands for any. Sunday is 0. */
export type CronFields = Record<'minute' | 'hour' | 'day' | 'month' | 'weekday', Values>;

type Values = number[] | undefined;

const NAMES = /jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|sun|mon|tue|wed|thu|fri|sat/gi;

/** Reads the five fields of a Unix cron line. */
export async function parseCron(cron: string): Promise<CronFields> {
  const [odd] = /[^\d\s*,/-]/.exec(cron.replace(NAMES, '')) ?? [];
  if (odd) throw new WayleaveError(`Use numbers, names such as MON, and * , - /, not "${odd}".`);
  const { CronExpressionParser } = await import('cron-parser');
  try {
    const { fields } = CronExpressionParser.parse(cron.trim());
    const valuesOf = (field: { isWildcard: boolean; values: unknown[] }, cycle = Infinity) =>
      field.isWildcard
        ? undefined
        : [...new Set(field.values.map((value) => Number(value) % cycle))].sort((a, b) => a - b);
    return {
      minute: valuesOf(fields.minute),
      hour: valuesOf(fields.hour),
      day: valuesOf(fields.dayOfMonth),
      month: valuesOf(fields.month),
      weekday: valuesOf(fields.dayOfWeek, 7),
    };
  } catch (error) {
    throw new WayleaveError(`"${cron}" is not a schedule: ${messageOf(error)}.`);
  }
}

export async function scheduleProblems({ settings, yaml }: Project): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [name, { schedule }] of Object.entries(settings.reports)) {
    if (!schedule) continue;
    await parseCron(schedule.cron).catch((error: unknown) => {
      problems.push(yaml.problem(['reports', name, 'schedule'], messageOf(error)));
    });
  }
  return problems;
}
