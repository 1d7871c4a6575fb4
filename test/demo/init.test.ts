import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeNewFiles } from '../../lib/demo/new-files.ts';
import { RULE_PACK_NAMES } from '../../lib/demo/rules/rule-packs.ts';
import { wayleave } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';

describe('wayleave init', () => {
  it.each(RULE_PACK_NAMES)(
    'writes a %s starter that passes check, and is not clear without LiDAR',
    async (rules) => {
      const cwd = scratchFolder();
      expect((await wayleave(['init', '--rules', rules], { cwd })).code).toBe(0);
      expect(await wayleave(['check'], { cwd })).toMatchObject({
        code: 0,
        stdout: 'No mistakes found.\n',
      });
      await wayleave(['run', '--workers', '1'], { cwd });
      const report = readFileSync(join(cwd, 'out/clearance.csv'), 'utf8');
      expect(report).toMatch(/^S1,not surveyed,/m);
    },
  );

  it('writes the same demo for the same seed, in a folder that it makes', async () => {
    const cwd = scratchFolder();
    const bytes = async (folder) => {
      const { stdout } = await wayleave(
        ['init', folder, '--demo', '--spans', '1', '--seed', '5', '--json'],
        { cwd },
      );
      return JSON.parse(stdout).files.map((name) =>
        readFileSync(join(cwd, folder, name), 'base64'),
      );
    };
    const first = await bytes('a/b');
    expect(first.length).toBeGreaterThan(4);
    expect(await bytes('c')).toEqual(first);
  });

  it.each([[[]], [['--demo']]])('writes nothing where a file is in the way (%j)', async (flags) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'spans.csv'), 'mine');
    const { code, stderr } = await wayleave(['init', ...flags], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining('already has spans.csv')]);
    expect(readdirSync(cwd)).toEqual(['spans.csv']);
    expect(readFileSync(join(cwd, 'spans.csv'), 'utf8')).toBe('mine');
  });

  it.each([
    [['--rules', 'generik'], 'Did you mean "generic"?'],
    [['--spans', '5'], 'Add --demo'],
    [['--demo', '--spans', '1000000'], '1 to 20,000 spans'],
  ])('refuses %j', async (flags, message) => {
    const cwd = scratchFolder();
    const { code, stderr } = await wayleave(['init', ...flags], { cwd });
    expect([code, stderr, readdirSync(cwd)]).toEqual([2, expect.stringContaining(message), []]);
  });

  it('takes back its files when one cannot be made', async () => {
    const folder = scratchFolder();
    const fail = () => {
      throw new Error('The disk is full.');
    };
    const files = new Map(Object.entries({ 'a.csv': 'text', 'b.laz': fail }));
    await expect(writeNewFiles(folder, files)).rejects.toThrow('full');
    expect(existsSync(join(folder, 'a.csv'))).toBe(false);
  });
});
