import { Option } from 'commander';
import { command, projectOption, stackOption } from '../program.ts';

const description = 'run a SELECT, UPDATE, DELETE or UNDELETE; "-" reads it from stdin';

command('query <statement>', description, async () => (await import('../commands/query.ts')).query)
  .addOption(projectOption())
  .addOption(
    new Option('--format <format>', 'how to print the rows (default: table)').choices([
      'table',
      'csv',
      'json',
    ]),
  )
  .option('--dry-run', 'show what would change, and change nothing')
  .addOption(stackOption());
