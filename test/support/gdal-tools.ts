import { execFileSync, spawnSync } from 'node:child_process';

/** In CI a missing GDAL fails the tests that need it. */
export const lacksGdal =
  !process.env.CI && spawnSync('gdalsrsinfo', ['--version']).error !== undefined;

export const runGdal = (tool, args, input = '') =>
  execFileSync(tool, args, {
    input,
    env: { ...process.env, PROJ_NETWORK: 'OFF' },
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
  })
    .toString()
    .trim();
