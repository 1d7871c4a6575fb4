import { command, projectOption, stackOption } from '../program.ts';

command('load <file>', 'run a dataload, or finish one that was interrupted', async () => {
  return (await import('../commands/load.ts')).load;
})
  .addOption(projectOption())
  .addOption(stackOption())
  .option('--dry-run', 'show what would happen, and change nothing')
  .option('--step <name>', 'only this step; may be repeated', (name, names?: string[]) => [
    ...(names ?? []),
    name,
  ])
  .option('--input <file>', "read this in place of the step's input, such as its failed rows")
  .option('--restart', 'start a new job, even if the last one did not finish');
