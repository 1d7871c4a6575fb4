import fc from 'fast-check';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { chunkHeadLength, leadingBytesFor } from '../../../lib/lidar/laz/chunk-layout.ts';
import { decodeInPlace, decodeRecords } from '../../../lib/lidar/laz/decode.ts';
import { encodeChunk } from '../../../lib/lidar/laz/encode.ts';
import { lazPerfRecords, openWithCopcJs } from '../../support/laz-perf.ts';
import { hasSharedData, sharedPath } from '../../support/shared-data.ts';
import { randomRecords, recordSets } from './random-records.ts';

const PLACES = {
  z: [8, 12],
  classification: [16, 17],
  flags: [15, 16],
  intensity: [12, 14],
  scanAngle: [18, 20],
  userData: [17, 18],
  pointSourceId: [20, 22],
  gpsTime: [22, 30],
  rgb: [30, 36],
  nir: [36, 38],
};
const FIELDS = [...Object.keys(PLACES), 'extraBytes'];

/** Quicker than toEqual on megabytes, and says where. */
function expectSameBytes(actual, expected, recordLength) {
  expect(actual.length).toBe(expected.length);
  if (Buffer.compare(actual, expected) === 0) return;
  const at = actual.findIndex((byte, index) => byte !== expected[index]);
  expect.fail(`byte ${at % recordLength} of point ${Math.floor(at / recordLength)} differs`);
}

function columnOf(records, { format, recordLength }, field) {
  const standard = { 6: 30, 7: 36, 8: 38 }[format];
  const places = { ...PLACES, x: [0, 4], y: [4, 8], returns: [14, 15] };
  const [from, to] = places[field] ?? [standard, recordLength];
  const parts = [];
  for (let at = 0; at < records.length; at += recordLength) {
    const lacking = field in places && from >= standard;
    parts.push(lacking ? Buffer.alloc(to - from) : records.subarray(at + from, at + to));
  }
  return Buffer.concat(parts);
}

describe('the LAZ codec', () => {
  test('writes chunks that laz-perf and our decoder both read back', async () => {
    await fc.assert(
      fc.asyncProperty(recordSets(1500), async ({ records, layout, count }) => {
        const chunk = encodeChunk(records, layout);
        expectSameBytes(await lazPerfRecords(chunk, layout, count), records, layout.recordLength);
        expectSameBytes(decodeRecords(chunk, layout, count), records, layout.recordLength);
      }),
      { seed: 1, numRuns: 200, endOnFailure: true },
    );
  });

  test('agrees with laz-perf on chunks long enough for models to halve their counts', async () => {
    for (const channels of [1, 3]) {
      const { records, layout, count } = randomRecords({
        seed: channels,
        format: 8,
        extraBytes: 2,
        channels,
        count: 90_000,
      });
      const chunk = encodeChunk(records, layout);
      expectSameBytes(await lazPerfRecords(chunk, layout, count), records, layout.recordLength);
      expectSameBytes(decodeRecords(chunk, layout, count), records, layout.recordLength);
    }
  });

  test('has room for pure noise, which uses every model and does not compress', async () => {
    const layout = { format: 8, recordLength: 40 };
    const noise = fc.uint8Array({ minLength: 800_000, maxLength: 800_000 });
    const [records] = fc.sample(fc.noBias(noise), { seed: 1, numRuns: 1 });
    const chunk = encodeChunk(records, layout);
    expect(chunk.length).toBeGreaterThan(records.length);
    expectSameBytes(await lazPerfRecords(chunk, layout, 20_000), records, 40);
    expectSameBytes(decodeRecords(chunk, layout, 20_000), records, 40);
  });

  test('reads a million copies of one point, the cheapest that points can be', () => {
    const { records, layout } = randomRecords({ seed: 4, format: 6, count: 1 });
    const copies = Buffer.alloc(30e6, records);
    expectSameBytes(decodeRecords(encodeChunk(copies, layout), layout, 1e6), copies, 30);
  });

  test('keeps the bits of times that compare oddly as numbers', () => {
    const layout = { format: 6, recordLength: 30 };
    const times = [0, -0, NaN, NaN, Infinity, -1, 5e-324];
    const records = Buffer.alloc(30 * times.length);
    times.forEach((time, index) => records.writeDoubleLE(time, 30 * index + 22));
    expectSameBytes(decodeRecords(encodeChunk(records, layout), layout, 7), records, 30);
  });

  test('decodes any choice of fields from just the leading bytes that it asks for', () => {
    fc.assert(
      fc.property(recordSets(200), fc.subarray(FIELDS), ({ records, layout, count }, fields) => {
        const chunk = encodeChunk(records, layout);
        const needed = leadingBytesFor(chunk.subarray(0, chunkHeadLength(layout)), layout, fields);
        const decoded = decodeInPlace(chunk.subarray(0, needed), layout, count, fields).records;
        for (const field of ['x', 'y', 'returns', ...fields]) {
          expectSameBytes(columnOf(decoded, layout, field), columnOf(records, layout, field), 1);
        }
      }),
      { seed: 2, numRuns: 200, endOnFailure: true },
    );
  });

  test('needs only the first layers for position and class', () => {
    const { records, layout } = randomRecords({ seed: 8, format: 7, count: 2000 });
    const chunk = encodeChunk(records, layout);
    const sizes = new Uint32Array(chunk.slice(40, 80).buffer);
    expect(leadingBytesFor(chunk, layout, ['z', 'classification'])).toBe(
      80 + sizes[0] + sizes[1] + sizes[2],
    );
    expect(leadingBytesFor(chunk, layout, FIELDS)).toBe(chunk.length);
  });
});

describe.skipIf(!hasSharedData)('the LAZ codec, on public COPC files', () => {
  const files = ['formats/copc', 'corridor/lidar', 'village/lidar'].flatMap((folder) =>
    hasSharedData ? readdirSync(sharedPath('data', folder)).map((name) => `${folder}/${name}`) : [],
  );

  test.each(files)('agrees with laz-perf on every byte of %s, both ways', async (file) => {
    const { nodes, layout } = await openWithCopcJs(sharedPath('data', file));
    expect(nodes.length).toBeGreaterThan(0);
    for (const { chunk, pointCount } of nodes) {
      const expected = await lazPerfRecords(chunk, layout, pointCount);
      expectSameBytes(decodeRecords(chunk, layout, pointCount), expected, layout.recordLength);
      const ours = encodeChunk(expected, layout);
      if (Buffer.compare(ours, chunk) === 0) continue;
      expectSameBytes(
        await lazPerfRecords(ours, layout, pointCount),
        expected,
        layout.recordLength,
      );
    }
  });
});
