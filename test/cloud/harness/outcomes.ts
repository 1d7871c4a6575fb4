import { expect } from 'vitest';
import { listRuns } from '../../../lib/pipeline/runs.ts';

/** Publishes a folder with the command, and gives what it printed. */
export async function publish(stack, folder, ...flags) {
  const { code, stdout, stderr } = await stack.cli(['publish', folder, '--json', ...flags]);
  expect({ code, stderr: code === 0 ? '' : stderr }).toEqual({ code: 0, stderr: '' });
  return JSON.parse(stdout);
}

/** A new stack that has the project and its tiles, and has had no event of them. */
export async function stackWith(cloud, folder, options?) {
  const stack = await cloud.deploy(options);
  await publish(stack, folder);
  await stack.takeUploadEvents();
  return stack;
}

/** Starts a run, and gives its execution when that has ended. */
export async function runToEnd(stack, input = {}) {
  const execution = stack.start('Runs', input);
  await execution.ended;
  return execution;
}

/** Oldest first. */
export async function runsOf({ store }) {
  const runs = [];
  for await (const run of listRuns(store.table)) runs.unshift(run);
  return runs;
}

export const latestCsv = (stack, report) => stack.text(`latest/${report}.csv`);

export const isWrite = ({ needs }) =>
  needs.some(({ action }) => /Put|Write|Delete|Create|Update|Publish|Start/.test(action));

/** Something that a test can hold a step at: `reached` says that it has come, `open` lets it go. */
export function gate() {
  const parts = {};
  const opened = new Promise((open) => Object.assign(parts, { open }));
  parts.reached = new Promise((reach) => {
    parts.hold = () => (reach(), opened.then(() => undefined));
  });
  return parts;
}
