import fc from 'fast-check';
import { randomUUID } from 'node:crypto';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFileAtomically } from '../../lib/storage/atomic-file.ts';
import { keyPartOf, namesOfKey } from '../../lib/storage/embedded/key-paths.ts';
import { scratchFolder } from '../support/scratch.ts';

test('any key has a safe path that leads back to it', () => {
  const unit = fc.constantFrom(...'aA./\\%^+~ é😀\0', '..', '%2E', 'con', 'x'.repeat(99));
  const property = fc.property(fc.string({ unit, minLength: 1 }), (key) => {
    const names = namesOfKey(key);
    for (const name of names) expect(name).toMatch(/^(?!con(\.|$))[^./\\][^/\\]{0,254}$/);
    expect(names.map((name, at) => keyPartOf(name, at < names.length - 1)).join('')).toBe(key);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('an abandoned draft is removed, and one that may be in use is not', async () => {
  const folder = scratchFolder();
  const [old, young] = [1, 2].map((pid) => `.draft-00000000-${pid}-${randomUUID()}`);
  for (const name of [old, young]) writeFileSync(join(folder, name), '');
  utimesSync(join(folder, old), 0, 0);
  await writeFileAtomically(join(folder, 'file'), Buffer.from('x'));
  expect(readdirSync(folder).sort()).toEqual([young, 'file']);
});
