import { command, stackOption } from '../program.ts';

command('publish [project]', 'check a project and upload it to a stack', async () => {
  return (await import('../commands/publish.ts')).publish;
})
  .addOption(stackOption().makeOptionMandatory())
  .option('--no-tiles', 'neither check the tiles nor upload those on this machine');
