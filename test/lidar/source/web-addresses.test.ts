import { afterEach, expect, test, vi } from 'vitest';
import { sourceAt } from '../../../lib/lidar/source/getter.ts';

afterEach(() => vi.unstubAllGlobals());

test.each([
  ['http://tiles.invalid/a.laz', /not encrypted/],
  ['http://127.0.0.1.invalid/a.laz', /not encrypted/],
  ['https://me:secret@tiles.invalid/a.laz', /^https:\/\/tiles.invalid\/a.laz: .*password/],
  ['https://', /not a valid address/],
])('%s is refused before any request', async (address, cause) => {
  const fetch = vi.fn();
  vi.stubGlobal('fetch', fetch);
  await expect(sourceAt(address)).rejects.toThrow(cause);
  expect(fetch).not.toHaveBeenCalled();
});
