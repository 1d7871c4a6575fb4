import { Command, InvalidArgumentError, Option } from 'commander';
import { VERSION } from '../build.generated.ts';

// Each command loads its own code, so that a quick one starts quickly.

type Handler = (...args: never[]) => Promise<number>;

export const program = new Command('wayleave')
  .description('Clearance rules for power lines, evaluated on LiDAR.')
  .version(VERSION)
  .exitOverride();

export function command(usage: string, description: string, load: () => Promise<Handler>): Command {
  return program
    .command(usage)
    .description(description)
    .option('--data <dir>', 'the embedded store (default: .wayleave beside the project file)')
    .option('--json', 'print the result as JSON')
    .action(async (...args: unknown[]) => {
      process.exitCode = await (await load())(...(args as never[]));
    });
}

export const stackOption = () =>
  new Option('--stack <name>', 'use a deployed stack').conflicts('data');
export const projectOption = () => new Option('--project <path>', 'a project file or its folder');

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER) {
  return (text: string) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? '' : ` to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number from ${least}${range}.`);
  };
}
