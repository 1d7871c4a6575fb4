import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { crown, ground, grove } from '../support/grove.ts';

const page = readFileSync(join(import.meta.dirname, '../../docs/work-sites.md'), 'utf8');
const [sites, changes] = [...page.matchAll(/^```yaml\n(.*?)^```/gms)].map(([, text]) =>
  parse(text),
);

it("the work sites page's examples run as written", async () => {
  const flown = ground((x, y) => x < 80 && Math.abs(y) < 20);
  const scene = await grove({
    tiles: { a: [...flown, ...crown(20, 3, 8, 1)], b: [...flown, ...crown(40, -3, 8, 1)] },
    project: {
      lidar: {
        2022: { files: 'lidar/a*', date: '2022-06-01' },
        2024: { files: 'lidar/b*', date: '2024-06-01', supersedes: 2022 },
      },
      ...sites,
    },
  });
  await scene.run();
  expect(scene.rows('sites')).toMatchObject([
    { span: 'S1', side: 'right', wire: 'A', due: expect.stringMatching(/^2024-/), _error: '' },
  ]);
  scene.configure(changes);
  await scene.run();
  expect(scene.rows('changes').map(({ change }) => change)).toEqual(['cleared', 'new']);
});
