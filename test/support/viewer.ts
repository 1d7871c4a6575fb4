import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { BINARY } from './cli.ts';

const chromiumPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/** In CI a missing Chromium fails the tests that need it. */
export const lacksChromium = !process.env.CI && chromiumPath === undefined;

/** Starts the built `wayleave view` on a free port. `stop` gives its exit code. */
export async function serve(args, { binary = BINARY, env = {} } = {}) {
  const child = spawn(process.execPath, [binary, 'view', ...args, '--port', '0', '--json'], {
    env: { ...process.env, ...env },
  });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const closed = once(child, 'close');
  for await (const line of createInterface(child.stdout)) {
    const stop = async () => (child.kill('SIGTERM'), (await closed)[0]);
    return { url: JSON.parse(line).url, stop };
  }
  await closed;
  throw new Error(`wayleave view did not start: ${stderr}`);
}

/** Headless, with WebGL in software, and unable to look up any host. */
export async function launchChromium(args = []) {
  if (!chromiumPath) throw new Error('There is no chromium on the PATH.');
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath: chromiumPath,
    args: [
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ...args,
    ],
  });
}

/** A page whose `faults` lists every console error, uncaught error, dialog and outside request. */
export async function openPage(browser, url, viewport = { width: 1200, height: 700 }) {
  const page = await browser.newPage({ viewport, reducedMotion: 'reduce' });
  page.setDefaultTimeout(150_000);
  const faults = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('dialog', (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
  page.on('request', (request) => {
    if (!/^(data:|http:\/\/127\.0\.0\.1:)/.test(request.url())) faults.push(request.url());
  });
  await page.goto(url);
  return Object.assign(page, { faults });
}

/** Waits until all that was asked for has come and been drawn, for some frames in a row. */
export async function settled(page) {
  await page.locator('.scene').waitFor();
  await page.evaluate(async () => {
    const { document, requestAnimationFrame } = globalThis;
    for (let quiet = 0; quiet < 4;) {
      await new Promise(requestAnimationFrame);
      quiet = document.querySelector('.scene').ariaBusy === 'false' ? quiet + 1 : 0;
    }
  });
}
