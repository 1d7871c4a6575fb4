import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, test } from 'vitest';
import { wayleave } from '../support/cli.ts';
import { serve } from '../support/viewer.ts';
import { woods } from '../support/woods.ts';
import { viewerOf } from './viewed.ts';

let scene, viewer, port;
beforeAll(async () => {
  scene = await woods({ count: 1 });
  await scene.run();
  viewer = await viewerOf(scene);
  port = new URL(viewer.url).port;
});

/** Unlike fetch, this sends the path and headers exactly as they are given. */
async function send(path, { body, ...options } = {}) {
  const [response] = await once(
    request({ host: '127.0.0.1', port, path, ...options }).end(body),
    'response',
  );
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const JSON_TYPE = { 'content-type': 'application/json' };

test('it answers to its own two names, and to no other', async () => {
  const statusAs = async (host) => (await send('/api/project', { headers: { host } })).status;
  expect(await statusAs(`127.0.0.1:${port}`)).toBe(200);
  expect(await statusAs(`localhost:${port}`)).toBe(200);
  for (const host of [`other.test:${port}`, `localhost.other.test:${port}`, '127.0.0.1:1']) {
    expect(await statusAs(host), host).toBe(403);
  }
  expect((await send('/', { headers: { host: `other.test:${port}` } })).status).toBe(403);
});

test('another site can open the page, and can neither read nor write', async () => {
  const before = await viewer.get('visibility');
  const body = JSON.stringify({ ...before, entries: [{ label: 'near', hidden: true }] });
  for (const foreign of [
    { origin: 'http://other.test' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
  ]) {
    expect((await send('/api/rows?report=gaps', { headers: foreign })).status).toBe(403);
    const headers = { ...JSON_TYPE, ...foreign };
    expect((await send('/api/visibility', { method: 'PUT', headers, body })).status).toBe(403);
  }
  expect(await viewer.get('visibility')).toEqual(before);
  const page = await send('/', { headers: { 'sec-fetch-site': 'cross-site' } });
  expect(page.status).toBe(200);
  expect(page.headers['content-security-policy']).toContain("default-src 'self'");
  expect(page.headers).not.toHaveProperty('access-control-allow-origin');
});

test('no path or parameter reaches a file', async () => {
  const tile = encodeURIComponent(scene.path('lidar/t1.copc.laz'));
  for (const path of [
    '/wayleave.yaml',
    '/../wayleave.yaml',
    '/%2e%2e/poles.csv',
    '/lidar/t1.copc.laz',
    scene.path('poles.csv'),
    '/__proto__',
    '/api/constructor',
    '/api/rows?report=../../runs/1',
    `/api/nodes?report=gaps&tile=${tile}`,
    `/api/points?report=gaps&tile=${tile}&node=0-0-0-0`,
  ]) {
    expect((await send(path)).status, path).toBe(404);
  }
});

test.each([
  ['a form', 415, /application\/json/, { 'content-type': 'text/plain' }, '{}'],
  ['broken JSON', 400, /not JSON/, JSON_TYPE, '{'],
  ['a missing field', 400, /formula:/, JSON_TYPE, '{"report":"gaps"}'],
  ['a huge body', 413, /up to 1 MB/, JSON_TYPE, ' '.repeat(1_000_001)],
])('%s is refused with the reason', async (_, status, reason, headers, body) => {
  const reply = await send('/api/evaluate', { method: 'POST', headers, body });
  expect([reply.status, JSON.parse(reply.body).error]).toEqual([
    status,
    expect.stringMatching(reason),
  ]);
});

test('the command says when its port is taken', async () => {
  const { code, stderr } = await wayleave(['view', scene.folder, '--port', port]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`Port ${port} is in use`)]);
});

test('the command listens on 127.0.0.1, and ends cleanly on a signal', async () => {
  const { url, stop } = await serve([scene.folder]);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await fetch(`${url}licences.txt`)).status).toBe(200);
  expect(await stop()).toBe(0);
});
