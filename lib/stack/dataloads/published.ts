import { dirname, resolve } from 'node:path';
import { checkDataload } from '../../dataload/definition/check.ts';
import { parseDataload, readDefinition } from '../../dataload/definition/dataload.ts';
import type { Dataload } from '../../dataload/definition/dataload.ts';
import { inputsOf } from '../../dataload/definition/steps.ts';
import { InvalidProjectError, messageOf } from '../../errors.ts';
import { isS3Address } from '../../lidar/source/tile-source.ts';
import { folderFiles } from '../../network/project-files.ts';
import type { ProjectFiles } from '../../network/project-files.ts';
import { sidecarsOf } from '../../network/tables/shapefile.ts';
import { subscribeRecipients } from '../../notify/topic.ts';
import { parseCron } from '../../project/cron.ts';
import type { Project } from '../../project/project.ts';
import type { StackAddress } from '../address.ts';
import type { Schedule } from '../schedules.ts';
import type { DataloadInput } from './begin.ts';
import { filesOnStack } from './places.ts';

/** The dataloads that the project lists, which a schedule or an upload can start. */
export async function dataloadsOf(project: Project): Promise<Dataload[]> {
  const dataloads: Dataload[] = [];
  for (const [at, path] of project.settings.dataloads.entries()) {
    const refuse = (message: string) =>
      new InvalidProjectError([project.yaml.problem(['dataloads', at], message)]);
    if (!(await project.files.stat(path))) throw refuse('There is no such file.');
    const dataload = parseDataload(await readDefinition(project.files, path));
    if (dataloads.some(({ name }) => name === dataload.name)) {
      throw refuse(`Another dataload is named "${dataload.name}". Give one a name of its own.`);
    }
    dataloads.push(dataload);
  }
  return dataloads;
}

/** As `dataloadsOf`, but it refuses any that the stack could not run. */
export async function publishableDataloads(project: Project): Promise<Dataload[]> {
  const dataloads = await dataloadsOf(project);
  for (const dataload of dataloads) {
    const { yaml, schedule } = dataload;
    checkDataload(dataload, project);
    if (!schedule) continue;
    await parseCron(schedule.cron).catch((error: unknown) => {
      throw new InvalidProjectError([yaml.problem(['schedule'], messageOf(error))]);
    });
  }
  return dataloads;
}

/** Sends each listed dataload's inputs, from beside its file. Gives warnings. */
export async function sendListed(stack: StackAddress, { base }: Project, dataloads: Dataload[]) {
  const warnings: string[] = [];
  for (const dataload of dataloads) {
    const here = folderFiles(resolve(base, dirname(dataload.definition.file)));
    warnings.push(...(await sendDataload(stack, dataload, here)));
  }
  return warnings;
}

export function dataloadSchedules(dataloads: readonly Dataload[], stack: StackAddress): Schedule[] {
  return dataloads.flatMap(({ name, schedule }) => {
    const input: DataloadInput = { trigger: 'schedule', dataload: name };
    const target = { description: `Loads ${name}`, stateMachine: stack.dataloadMachine, input };
    return schedule ? [{ ...schedule, ...target }] : [];
  });
}

/** Uploads the inputs that are on this machine, and subscribes its recipients. Gives warnings. */
export async function sendDataload(
  stack: StackAddress,
  dataload: Dataload,
  here: ProjectFiles,
): Promise<string[]> {
  const there = filesOnStack(stack.uploadBucket, dataload.name);
  for (const path of new Set(dataload.steps.flatMap(inputsOf))) {
    if (isS3Address(path) || !(await here.stat(path))) continue;
    for (const file of [path, ...(await sidecarsOf(here, path))]) {
      await there.write(file, here.stream(file));
    }
  }
  return subscribeRecipients(dataload.notify, stack.topic);
}
