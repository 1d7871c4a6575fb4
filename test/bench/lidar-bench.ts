// What the decode and ingest benchmarks share.
import { copcFromPoints } from '../../lib/lidar/ingest/write-points.ts';
import { surveyPoints } from '../support/survey.ts';

/** The least processor time of several runs, which leaves out compiling and other processes. */
export async function cpuSeconds(work) {
  const times = [];
  for (let spent = 0; times.length < 3 || spent < 0.4; spent += times.at(-1)) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    times.push((user + system) / 1e6);
  }
  return Math.min(...times);
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const madeUpTile = (count) => copcFromPoints(surveyPoints(count), { format: 7 });
