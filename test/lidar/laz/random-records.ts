import fc from 'fast-check';
import { randomNumbers } from '../../support/survey.ts';

/** Fields as [offset, size]. The flags are apart from the channel's bits, which share their byte. */
const FIELDS = [0, 4, 8, 12, 14, 15, 16, 17, 18, 20, 22, 30, 32, 34, 36, 38]
  .map((offset, index, all) => [offset, all[index + 1] - offset])
  .slice(0, -1);

export const recordSets = (maxCount) =>
  fc
    .record({
      seed: fc.nat(),
      format: fc.constantFrom(6, 7, 8),
      extraBytes: fc.constantFrom(0, 0, 1, 5, 11),
      channels: fc.integer({ min: 1, max: 4 }),
      count: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 5, max: maxCount })),
    })
    .map(randomRecords);

/** Each field is constant, drifts, jumps or is noise, so that every branch of a layer is taken. */
export function randomRecords({ seed, format, extraBytes = 0, channels = 1, count }) {
  const random = randomNumbers(seed);
  const below = (limit) => Math.floor(random() * limit);
  const standard = { 6: 30, 7: 36, 8: 38 }[format];
  const recordLength = standard + extraBytes;
  const records = Buffer.alloc(count * recordLength);
  const fields = [
    ...FIELDS.filter(([offset]) => offset < standard && offset !== 22),
    ...Array.from({ length: extraBytes }, (_, index) => [standard + index, 1]),
  ];
  for (const [offset, size] of fields) {
    const [chance, range] = [[0, 0.03, 0.5, 1, 1][below(5)], 2 ** (8 * size)];
    const reach = 2 ** below(8 * size + 3);
    for (let point = 0, value = below(range); point < count; point++) {
      if (random() < chance) value += random() < 0.02 ? range / 2 : below(reach + 1) - (reach >> 1);
      value = ((value % range) + range) % range;
      records.writeUIntLE(value, point * recordLength + offset, size);
    }
  }

  const clocks = Array.from({ length: 1 + below(6) }, () => 1e5 + 1e8 * random());
  const [timeChance, switchChance] = [[0, 0.6, 1, 1][below(4)], [0.02, 0.5][below(2)]];
  let [clock, channel] = [0, below(4)];
  const firstChannel = channel;
  for (let at = 0; at < records.length; at += recordLength) {
    if (random() < timeChance) {
      if (random() < 0.1) clock = below(clocks.length);
      clocks[clock] += 1e-5 * [1, 1, 1, 2, 9, 70, 900, 0.1, -1, -4, -40, 1e9][below(12)];
    }
    records.writeDoubleLE(clocks[clock], at + 22);
    if (random() < switchChance) channel = (firstChannel + below(channels)) % 4;
    records[at + 15] = (records[at + 15] & 0xcf) | (channel << 4);
    if (format > 6 && seed % 3 === 0 && random() < 0.5) {
      records.fill(records.subarray(at + 30, at + 32), at + 32, at + 36);
    }
  }
  return { records, layout: { format, recordLength }, count };
}
