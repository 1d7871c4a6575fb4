// Makes docs/images/viewer.png from a fresh demo. It needs a build, and chromium on the PATH.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import UPNG from 'upng-js';

const SIZE = { width: 1500, height: 860 };
const VIEW = '#report=clearance&sort=rank';

process.chdir(join(import.meta.dirname, '..'));
// As deep as its source, so that paths relative to the module still hold.
await build({
  entryPoints: ['test/support/viewer.ts'],
  outdir: '.cache/pictures',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
});
const { launchChromium, openPage, serve, settled } = await import('../.cache/pictures/viewer.js');

const scratch = mkdtempSync(join(tmpdir(), 'wayleave-picture-'));
const demo = join(scratch, 'demo');
let viewer, browser;
try {
  execFileSync(process.execPath, ['dist/wayleave.js', 'init', demo, '--demo']);
  execFileSync(process.execPath, ['dist/wayleave.js', 'run', demo]);
  viewer = await serve([demo]);
  browser = await launchChromium();
  const page = await openPage(browser, viewer.url + VIEW, SIZE);
  await page.getByRole('rowheader').first().click();
  await settled(page);
  await page.getByRole('application').press('+');
  await page.getByRole('application').blur();
  await settled(page);
  if (page.faults.length > 0) throw new Error(page.faults.join('\n'));
  // A palette of 256 colours makes the file a third of the size.
  const pixels = UPNG.toRGBA8(UPNG.decode(await page.screenshot()));
  const png = UPNG.encode(pixels, SIZE.width, SIZE.height, 256);
  writeFileSync('docs/images/viewer.png', Buffer.from(png));
} finally {
  await Promise.all([browser?.close(), viewer?.stop()]);
  rmSync(scratch, { recursive: true });
}
