import { expect, onTestFinished, test, vi } from 'vitest';
import { ingest } from '../../lib/cli/commands/ingest.ts';
import { scratchFolder } from '../support/scratch.ts';

test("a file's name cannot give orders to the terminal", async () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  expect(await ingest(['\x1bcabsent.las'], { out: scratchFolder() })).toBe(1);
  const said = write.mock.calls.map(([text]) => text).join('');
  expect(said).toContain('\uFFFDcabsent.las');
  expect(said).not.toContain('\x1b');
});
