import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

export const BINARY = join(import.meta.dirname, '../../dist/wayleave.js');

/** Runs the built command, and gives its exit code and what it printed. */
export async function wayleave(args, { cwd, input = '', env } = {}) {
  const child = spawn(process.execPath, [BINARY, ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
  }
  child.stdin.on('error', () => {}).end(input);
  const [code] = await once(child, 'close');
  return { code, ...printed };
}
