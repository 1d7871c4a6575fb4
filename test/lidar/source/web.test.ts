import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { TransientError, WayleaveError } from '../../../lib/errors.ts';
import { regionOfBox } from '../../../lib/lidar/cloud/box-region.ts';
import { copcFromPoints } from '../../../lib/lidar/ingest/write-points.ts';
import { getterOf, sourceAt } from '../../../lib/lidar/source/getter.ts';
import { TileChangedError } from '../../../lib/lidar/source/tile-source.ts';
import { boxAt, catalogOf, woodland } from '../../support/clouds.ts';

const points = woodland(2000);
const tile = copcFromPoints(points, { nodePoints: 200 });
/** Each takes the place of one good answer. */
let faults, etag, paths;
beforeEach(() => ([faults, etag, paths] = [[], '"one"', []]));

const server = createServer((request, response) => {
  paths.push(request.url);
  const [start, last] = request.headers.range.match(/\d+/g).map(Number);
  const body = tile.subarray(start, last + 1);
  const headers = { etag, 'content-range': `bytes ${start}-${last}/${tile.length}` };
  if (faults.length > 0) faults.shift()(response, headers, body);
  else response.writeHead(206, headers).end(body);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => server.close().closeAllConnections());

const url = `http://127.0.0.1:${server.address().port}/forêt +1.laz?token=secret`;
const status = (code, headers) => (response) => response.writeHead(code, headers).end();
const dropped = (response, headers, body) => {
  response.writeHead(206, { ...headers, 'content-length': body.length });
  response.write(body.subarray(0, 5), () => response.destroy());
};
const short = (response, headers, body) => response.writeHead(206, headers).end(body.subarray(1));

async function readWith(...injected) {
  const traffic = { bytes: 0, requests: 0 };
  const get = getterOf(await sourceAt(url), traffic);
  faults = injected;
  return { bytes: Buffer.from(await get(100, 200)), traffic };
}

test('a tile is selected from over HTTP, whatever its name holds', async () => {
  const { open, tiles } = await catalogOf({ a: { files: url } });
  const selection = await open().select(regionOfBox(boxAt(0, 0, 100, 100)));
  expect(await selection.count()).toBe(points.filter(({ withheld }) => !withheld).length);
  expect(new Set(paths)).toEqual(new Set(['/for%C3%AAt%20+1.laz?token=secret']));
  expect(tiles[0].name).not.toContain('secret');
});

test('a 503, a dropped connection and a short body are tried again, and counted', async () => {
  const { bytes, traffic } = await readWith(status(503), dropped, short);
  expect(bytes).toEqual(tile.subarray(100, 200));
  expect(traffic).toEqual({ requests: 4, bytes: 199 });
});

test('a fault that lasts is transient, and never a short read', async () => {
  await expect(readWith(short, short, short, short)).rejects.toThrow(TransientError);
});

test.each([
  ['a refusal', status(403), /answered 403/],
  ['the whole file', (response) => response.end(tile), /does not serve byte ranges/],
  [
    'other bytes',
    (response, _, body) =>
      response.writeHead(206, { etag, 'content-range': `bytes 0-99/${tile.length}` }).end(body),
    /sent bytes from 0/,
  ],
  ['a redirect out of HTTP', status(302, { location: 'ftp://127.0.0.1/a.laz' }), /not encrypted/],
])('%s is an error that names the tile, but not its token', async (_, fault, cause) => {
  const error = await readWith(fault).catch((error) => error);
  expect(error).toBeInstanceOf(WayleaveError);
  expect(error.message).toMatch(cause);
  expect(error.message).toContain('forêt +1.laz: ');
});

test('a redirect is followed, but not for ever', async () => {
  const redirect = status(307, { location: '/moved.laz' });
  expect((await readWith(redirect)).bytes).toEqual(tile.subarray(100, 200));
  expect(paths.at(-1)).toBe('/moved.laz');
  await expect(readWith(...Array(6).fill(redirect))).rejects.toThrow('redirects more than');
});

test('a tile that is replaced or removed is noticed at once', async () => {
  const get = getterOf(await sourceAt(url));
  faults = [status(404)];
  await expect(get(0, 10)).rejects.toThrow(TileChangedError);
  etag = '"two"';
  await expect(get(0, 10)).rejects.toThrow(TileChangedError);
  expect(paths).toHaveLength(3);
});

test('a range past the end is refused without a request', async () => {
  const get = getterOf(await sourceAt(url));
  await expect(get(10, tile.length + 1)).rejects.toThrow('cut short');
  expect(paths).toHaveLength(1);
});
