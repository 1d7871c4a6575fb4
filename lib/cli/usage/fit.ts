import { command, stackOption } from '../program.ts';

command('fit [project]', 'write a wires table fitted to the LiDAR', async () => {
  return (await import('../commands/fit.ts')).fit;
})
  .requiredOption('--out <file>', 'the CSV file to write')
  .addOption(stackOption());
