// MinIO on 127.0.0.1. Unlike the emulators, it checks each request's signature as S3 does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { scratchFolder } from './scratch.ts';

const PROGRAM = process.env.WAYLEAVE_TEST_MINIO;
const [USER, SECRET] = ['test', 'test-secret'];

export const lacksMinio = !PROGRAM;

export async function startMinio() {
  const [folder, address] = [scratchFolder(), `127.0.0.1:${await freePort()}`];
  const options = ['--quiet', '--address', address, '--certs-dir', join(folder, 'certs')];
  const child = spawn(PROGRAM, ['server', ...options, join(folder, 'data')], {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: {
      HOME: folder,
      MINIO_ROOT_USER: USER,
      MINIO_ROOT_PASSWORD: SECRET,
      // It would otherwise look for a new release, and serve a console on every interface.
      MINIO_UPDATE: 'off',
      MINIO_BROWSER: 'off',
    },
  });
  await once(child, 'spawn');
  const ended = once(child, 'exit');
  const url = `http://${address}`;
  const stop = () => (child.kill('SIGKILL'), ended);
  try {
    const status = async () => (await fetch(`${url}/minio/health/cluster`)).status;
    await vi.waitFor(async () => expect(await status()).toBe(200), { timeout: 60_000 });
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, credentials: { AWS_ACCESS_KEY_ID: USER, AWS_SECRET_ACCESS_KEY: SECRET }, stop };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
