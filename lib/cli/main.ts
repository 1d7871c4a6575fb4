#!/usr/bin/env node
import { CommanderError, Option } from 'commander';
import { command, program, projectOption, stackOption, wholeNumber } from './program.ts';
import { reportFailure } from './terminal.ts';
import './usage/init.ts';
import './usage/query.ts';
import './usage/load.ts';
import './usage/fit.ts';
import './usage/view.ts';
import './usage/publish.ts';

command('check [project]', 'find every mistake that can be found without running', async () => {
  return (await import('./commands/check.ts')).check;
});

command('run [project]', 'evaluate the reports and write their files', async () => {
  return (await import('./commands/run.ts')).run;
})
  .option('--report <name>', 'only this report; may be repeated', (name, names?: string[]) => [
    ...(names ?? []),
    name,
  ])
  .option('--out <dir>', 'where the files go (default: out beside the project file)')
  .option('--cell-size <length>', 'the side of a grid cell (default: 500m)')
  .option('--workers <count>', 'threads (default: one for each core)', wholeNumber(1, 1024))
  .option('--full', 'evaluate every cell, even where nothing has changed')
  .addOption(
    new Option('--resume <run>', 'finish a run that failed or was killed')
      .argParser(wholeNumber(1))
      .conflicts(['report', 'cellSize', 'full']),
  )
  .addOption(stackOption());

command('eval [formula]', 'evaluate a formula; "-" reads one a line from stdin', async () => {
  return (await import('./commands/eval.ts')).evaluate;
})
  .addOption(projectOption())
  .option('--on <type:id>', 'the object to evaluate it on, such as Spans:S1')
  .addOption(
    new Option('--dialect <name>', 'the argument order of contains').choices([
      'network',
      'records',
    ]),
  )
  .helpOption(false)
  .option('-h, --help [function]', 'show this help, or the reference entry of a function')
  // A formula may start with a minus sign.
  .allowUnknownOption()
  .addOption(stackOption());

command('ingest <files...>', 'convert LAS and LAZ files to COPC', async () => {
  return (await import('./commands/ingest.ts')).ingest;
})
  .requiredOption('--out <dir>', 'where the .copc.laz files go')
  .option('--crs <crs>', 'the CRS of files that declare none');

command('runs [project]', 'list the runs, newest first', async () => {
  return (await import('./commands/runs.ts')).runs;
})
  .option('--limit <count>', 'how many to list', wholeNumber(1), 20)
  .addOption(stackOption());

// A reader such as `head` may stop listening.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit(process.exitCode ?? 0);
  throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = reportFailure(error);
}
