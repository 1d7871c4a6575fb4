import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { isZip, openZip } from '../lib/zip.ts';

const text = 'pole,'.repeat(1000);
const archive = (level = 6) =>
  Buffer.from(
    zipSync({ 'é/a.csv': strToU8(text), '__MACOSX/._a.csv': strToU8('x'), empty: {} }, { level }),
  );

it.each([0, 6])(
  'reads files at level %i, and leaves out folders and macOS litter',
  async (level) => {
    const entries = await openZip(archive(level), 'a.zip');
    expect(
      entries.map((entry) => [entry.name, entry.size, Buffer.from(entry.read()).toString()]),
    ).toEqual([['é/a.csv', 5000, text]]);
    expect([isZip(archive()), isZip(strToU8('PKs'))]).toEqual([true, false]);
  },
);

it('refuses past its limits before unzipping', async () => {
  await expect(openZip(archive(), 'a.zip', { entries: 2, unzippedBytes: 1e9 })).rejects.toThrow(
    'a.zip holds 3 files, and the limit is 2.',
  );
  await expect(openZip(archive(), 'a.zip', { entries: 9, unzippedBytes: 4000 })).rejects.toThrow(
    /a.zip unzips to/,
  );
});

it('does not unzip more than an entry lists', async () => {
  const bytes = archive();
  bytes.writeUInt32LE(10, bytes.indexOf('PK\x01\x02') + 24);
  const [entry] = await openZip(bytes, 'a.zip');
  expect(() => entry.read()).toThrow(/a.csv in a.zip is damaged/);
});

it('names a changed byte, a cut file and a password', async () => {
  const changed = archive(0);
  changed[100] ^= 1;
  expect((await openZip(changed, 'a.zip'))[0].read).toThrow(/checksum/);
  await expect(openZip(archive().subarray(0, 90), 'a.zip')).rejects.toThrow(
    /a.zip is not a whole zip archive/,
  );
  const locked = archive();
  locked[locked.indexOf('PK\x01\x02') + 8] |= 1;
  expect((await openZip(locked, 'a.zip'))[0].read).toThrow(/password/);
});
