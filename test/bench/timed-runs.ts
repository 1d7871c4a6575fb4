// Whole commands, each in a process of its own: start-up, planning and the output files all count.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

export const ROUNDS = Number(process.env.WAYLEAVE_BENCH_ROUNDS ?? 3);

export const scratch = mkdtempSync(join(tmpdir(), 'wayleave-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const REPORT_USAGE = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** Seconds on the clock, seconds of CPU on all threads, peak memory in GB, and what it printed. */
export async function timed(args, env = {}) {
  const started = performance.now();
  const child = spawn(process.execPath, ['--import', REPORT_USAGE, ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    env: { ...process.env, ...env },
  });
  const streams = Promise.all(child.stdio.slice(1).map((stream) => text(stream)));
  const [status] = await once(child, 'exit');
  const seconds = (performance.now() - started) / 1000;
  const [printed, complaint, usage] = await streams;
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${complaint}${printed}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(usage);
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  return { seconds, cpu, memory: (maxRSS * 1024) / 1e9, printed: JSON.parse(printed) };
}

/** The clearance report, from an empty store unless `again`. */
export async function timedRun(project, { workers = 1, again = false, env = {} } = {}) {
  const [data, out] = [join(scratch, 'data'), join(scratch, 'out')];
  if (!again) for (const folder of [data, out]) rmSync(folder, { recursive: true, force: true });
  const options = ['--workers', `${workers}`, '--data', data, '--out', out, '--json'];
  const run = await timed(
    ['dist/wayleave.js', 'run', project, '--report', 'clearance', ...options],
    env,
  );
  return { ...run, csv: readFileSync(join(out, 'clearance.csv'), 'utf8') };
}

/** For each piece of work, its median run. They take turns, so that a busy spell slows them all. */
export async function medians(works) {
  const runs = Object.keys(works).map((name) => [name, []]);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, made] of runs) made.push(await works[name]());
  }
  const middle = (made) => made.sort((a, b) => a.seconds - b.seconds)[made.length >> 1];
  return Object.fromEntries(runs.map(([name, made]) => [name, middle(made)]));
}

export function sameRows(run, other, what) {
  if (run.csv !== other.csv) throw new Error(`The rows differ ${what}.`);
}

export const figure = (value, places = 2) => Number(value.toFixed(places));
