import { expect, test } from 'vitest';
import { runToEnd, stackWith } from '../cloud/harness/outcomes.ts';
import { useCloud } from '../cloud/harness/use-cloud.ts';
import { serve } from '../support/viewer.ts';
import { woods } from '../support/woods.ts';
import { pointsIn } from './viewed.ts';

const cloud = useCloud();

test("with --stack it serves an emulated stack's run, as the operator may", async () => {
  const columns = { near: 'get_points("near", Cables, 4.5m, "veg")' };
  const scene = await woods({ count: 1, reports: { spans: { source: 'Spans', columns } } });
  const stack = await stackWith(cloud, scene.folder);
  await runToEnd(stack);
  const env = { ...stack.env, AWS_ACCESS_KEY_ID: 'operator' };
  const { url, stop } = await serve(['--stack', stack.address.name], { env });
  const ask = (path) => fetch(`${url}api/${path}&report=spans`);
  const get = async (path) => (await ask(path)).json();
  try {
    const { selections } = await get('drawing?row=S1&column=near');
    expect(pointsIn(selections[0].points).map(([, , z]) => z)).toEqual([9, 10, 11]);
    const [tile] = await get('tiles?minX=0&minY=0&maxX=1e6&maxY=1e6');
    const points = await ask(`points?tile=${tile.id}&node=0-0-0-0`);
    expect([tile.isReadable, pointsIn(await points.arrayBuffer()).length]).toEqual([true, 2511]);
    const { version } = await get('visibility?');
    const entries = [{ label: 'near', hidden: true }];
    const saved = await fetch(`${url}api/visibility`, {
      method: 'PUT',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ version, entries }),
    });
    expect(await saved.json()).toMatchObject({ entries });
  } finally {
    await stop();
  }
});
