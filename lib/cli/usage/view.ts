import { command, stackOption, wholeNumber } from '../program.ts';

command('view [project]', 'serve a 3D view of the last run, for a browser', async () => {
  return (await import('../commands/view.ts')).view;
})
  .option('--port <number>', 'the port (default: 4380, or a free one)', wholeNumber(0, 65535))
  .addOption(stackOption());
