import { command, wholeNumber } from '../program.ts';

command('init [dir]', 'write a starter project, or a synthetic one to try', async () => {
  return (await import('../commands/init.ts')).init;
})
  .option('--demo', 'a made-up feeder with its LiDAR, ready to run')
  .option('--rules <name>', 'the rule pack (default: generic)')
  .option('--spans <count>', "the demo's size (default: 40)", wholeNumber(1))
  .option('--seed <number>', 'makes another demo (default: 1)', wholeNumber(0, 2 ** 32 - 1));
