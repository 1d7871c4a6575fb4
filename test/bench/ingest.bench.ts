// Converting LAZ 1.4 to COPC, against copc.js merely decoding the same points.
// WAYLEAVE_BENCH_POINTS=100000000 also converts a LAS file of that size, for its peak memory.
import { Las } from 'copc';
import { readdirSync, readFileSync } from 'node:fs';
import { ingestTile } from '../../lib/lidar/ingest/ingest.ts';
import { openLas } from '../../lib/lidar/las/las-file.ts';
import { sourceOf } from '../lidar/ingest/converted.ts';
import { openWithCopcJs } from '../support/laz-perf.ts';
import { plainLas } from '../support/plain-las.ts';
import { hasSharedData, sharedPath } from '../support/shared-data.ts';
import { surveyPoints } from '../support/survey.ts';
import { cpuSeconds, geometricMean, madeUpTile } from './lidar-bench.ts';

const discard = async (bytes) => {
  for await (const part of bytes) void part;
};

if (process.env.WAYLEAVE_BENCH_POINTS) await measureMemory(+process.env.WAYLEAVE_BENCH_POINTS);
await measureSpeed();

async function measureSpeed() {
  const inFolder = (folder, pattern) =>
    readdirSync(sharedPath('data', folder))
      .filter((name) => pattern.test(name))
      .map((name) => [name, readFileSync(sharedPath('data', folder, name))]);
  const real = hasSharedData
    ? [...inFolder('formats/las', /^test_data_770/), ...inFolder('corridor/lidar', /laz$/)]
    : [];

  const rows = {};
  for (const [name, bytes] of [...real, ['synthetic.copc.laz', madeUpTile(1_000_000)]]) {
    const { pointCount } = (await openLas(sourceOf(bytes))).header;
    const copc = name.includes('.copc.') && (await openWithCopcJs(bytes));
    const theirs = await cpuSeconds(async () => {
      if (copc) for (const node of copc.nodes) await copc.view(node);
      else await Las.PointData.decompressFile(bytes);
    });
    let size;
    const ours = await cpuSeconds(async () => {
      size = (await ingestTile(sourceOf(bytes), discard)).bytes;
    });
    rows[name] = {
      'copc.js decodes, M/s': +(pointCount / theirs / 1e6).toFixed(2),
      'we convert, M/s': +(pointCount / ours / 1e6).toFixed(2),
      times: +(theirs / ours).toFixed(2),
      'size against input': +(size / bytes.length).toFixed(2),
    };
  }
  console.table(rows);
  const mean = geometricMean(Object.values(rows).map(({ times }) => times));
  console.log(`Geometric mean: ${mean.toFixed(2)} times (target 1)`);
}

/** The file is never stored: it is one patch of survey laid side by side, made as it is read. */
async function measureMemory(count) {
  const [patchPoints, patchWidth, length] = [100_000, 70_000, 36];
  const file = plainLas([...surveyPoints(patchPoints)], { format: 7 });
  const patch = file.subarray(375);
  const across = Math.ceil(Math.sqrt(count / patchPoints));
  file.writeBigUInt64LE(BigInt(count), 247);
  const get = async (start, end) => {
    if (start < 375) return file.subarray(start, end);
    const bytes = Buffer.alloc(end - start);
    for (let at = 0; at < bytes.length; at += length) {
      const point = (start - 375 + at) / length;
      const [from, place] = [(point % patchPoints) * length, Math.floor(point / patchPoints)];
      patch.copy(bytes, at, from, from + length);
      bytes.writeInt32LE(patch.readInt32LE(from) + (place % across) * patchWidth, at);
      const north = Math.floor(place / across) * patchWidth;
      bytes.writeInt32LE(patch.readInt32LE(from + 4) + north, at + 4);
    }
    return bytes;
  };
  const source = { name: 'large.las', size: 375 + count * length, get };
  const { pointCount, bytes } = await ingestTile(source, discard);
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  console.log(
    `${pointCount} points to ${(bytes / 1e6).toFixed(0)} MB in ` +
      `${((userCPUTime + systemCPUTime) / 1e6).toFixed(0)} CPU-seconds, making them included; ` +
      `peak memory ${((maxRSS * 1024) / 1e9).toFixed(2)} GB (limit 2)`,
  );
}
