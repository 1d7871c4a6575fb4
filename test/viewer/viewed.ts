import { afterAll } from 'vitest';
import { loadProject } from '../../lib/project/project.ts';
import { unpackPoints } from '../../lib/viewer/point-packet.ts';
import { startViewer } from '../../lib/viewer/viewer.ts';

const viewers = [];
afterAll(() => Promise.all(viewers.map((viewer) => viewer.close())));

/** A scene's viewer, in this process. */
export async function viewerOf(scene, port = 0) {
  const viewed = { project: await loadProject(scene.folder), store: await scene.store() };
  const viewer = await startViewer({ ...viewed, runCommand: 'wayleave run' }, port);
  viewers.push(viewer);
  const ask = (route, query) => fetch(`${viewer.url}api/${route}?${new URLSearchParams(query)}`);
  const headers = { 'content-type': 'application/json' };
  return {
    url: viewer.url,
    ask,
    get: async (route, query) => (await ask(route, query)).json(),
    send: async (method, route, body) =>
      (
        await fetch(`${viewer.url}api/${route}`, { method, headers, body: JSON.stringify(body) })
      ).json(),
  };
}

/** A point packet, as bytes or base64, as a list of [x, y, z, kind]. */
export function pointsIn(packet) {
  const bytes = typeof packet === 'string' ? Buffer.from(packet, 'base64') : packet;
  const { origin, millimetres, kinds } = unpackPoints(new Uint8Array(bytes).buffer);
  return Array.from(kinds, (kind, at) => [
    ...[0, 1, 2].map((axis) => (origin[axis] * 1000 + millimetres[3 * at + axis]) / 1000),
    kind,
  ]);
}
