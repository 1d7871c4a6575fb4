import { Command, InvalidArgumentError, Option } from 'commander';
import { VERSION } from '../build.generated.ts';

// Each command loads its own code, so that a quick one starts quickly.

type Handler = (...args: never[]) => Promise<number>;

export const program = new Command('wayleave')
  .description('Clearance rules for power lines, evaluated on LiDAR.')
  .version(VERSION)
  .exitOverride();

command(
  'init [dir]',
  'write a starter project, or a synthetic one to try',
  async () => (await import('./commands/init.ts')).init,
)
  .option('--demo', 'a made-up feeder with its LiDAR, ready to run')
  .option('--rules <name>', 'the rule pack (default: generic)')
  .option('--spans <count>', "the demo's size (default: 40)", wholeNumber(1))
  .option('--seed <number>', 'makes another demo (default: 1)', wholeNumber(0, 2 ** 32 - 1));

command(
  'check [project]',
  'find every mistake that can be found without running',
  async () => (await import('./commands/check.ts')).check,
);

command(
  'run [project]',
  'evaluate the reports and write their files',
  async () => (await import('./commands/run.ts')).run,
)
  .option('--report <name>', 'only this report; may be repeated', repeated)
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

command(
  'runs [project]',
  'list the runs, newest first',
  async () => (await import('./commands/runs.ts')).runs,
)
  .option('--limit <count>', 'how many to list', wholeNumber(1), 20)
  .addOption(stackOption());

command(
  'eval [formula]',
  'evaluate a formula; "-" reads one a line from stdin',
  async () => (await import('./commands/eval.ts')).evaluate,
)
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

command(
  'query <statement>',
  'run a SELECT, UPDATE, DELETE or UNDELETE; "-" reads it from stdin',
  async () => (await import('./commands/query.ts')).query,
)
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

command(
  'load <file>',
  'run a dataload, or finish one that was interrupted',
  async () => (await import('./commands/load.ts')).load,
)
  .addOption(projectOption())
  .addOption(stackOption())
  .option('--dry-run', 'show what would happen, and change nothing')
  .option('--step <name>', 'only this step; may be repeated', repeated)
  .option('--input <file>', "read this in place of the step's input, such as its failed rows")
  .option('--restart', 'start a new job, even if the last one did not finish');

command(
  'ingest <files...>',
  'convert LAS and LAZ files to COPC',
  async () => (await import('./commands/ingest.ts')).ingest,
)
  .requiredOption('--out <dir>', 'where the .copc.laz files go')
  .option('--crs <crs>', 'the CRS of files that declare none');

command(
  'fit [project]',
  'write a wires table fitted to the LiDAR',
  async () => (await import('./commands/fit.ts')).fit,
)
  .requiredOption('--out <file>', 'the CSV file to write')
  .addOption(stackOption());

command(
  'view [project]',
  'serve a 3D view of the last run, for a browser',
  async () => (await import('./commands/view.ts')).view,
)
  .option('--port <number>', 'the port (default: 4380, or a free one)', wholeNumber(0, 65535))
  .addOption(stackOption());

command(
  'publish [project]',
  'check a project and upload it to a stack',
  async () => (await import('./commands/publish.ts')).publish,
)
  .addOption(stackOption().makeOptionMandatory())
  .option('--no-tiles', 'neither check the tiles nor upload those on this machine');

function command(usage: string, description: string, load: () => Promise<Handler>): Command {
  return program
    .command(usage)
    .description(description)
    .option('--data <dir>', 'the embedded store (default: .wayleave beside the project file)')
    .option('--json', 'print the result as JSON')
    .action(async (...args: unknown[]) => {
      process.exitCode = await (await load())(...(args as never[]));
    });
}

function stackOption(): Option {
  return new Option('--stack <name>', 'use a deployed stack').conflicts('data');
}

function projectOption(): Option {
  return new Option('--project <path>', 'a project file or its folder');
}

function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER) {
  return (text: string) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? '' : ` to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number from ${least}${range}.`);
  };
}

function repeated(name: string, earlier: string[] = []): string[] {
  return [...earlier, name];
}
