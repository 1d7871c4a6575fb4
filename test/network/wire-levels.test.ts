import { expect, it } from 'vitest';
import { readFiles } from '../support/network-files.ts';

const p = 'id,x,y,ground_z,height\nP1,0,0,300,12\nP2,80,0,302,12\n';
const s = 'id,pole1,pole2\nS1,P1,P2\n';
const read = (columns, values) =>
  readFiles(
    { p, s, w: `span,name,offset,${columns},sag\nS1,A,0,${values},1\n` },
    { poles: 'p', spans: 's', wires: 'w' },
  );

it('takes a wire anywhere between the foot and a little over the top', async () => {
  expect(await read('z1,z2', '300,315')).toMatchObject({ problems: [], warnings: [] });
});

it('refuses heights above the ground that are given as z', async () => {
  expect((await read('z1,z2', '11,313')).problems).toEqual([
    expect.stringMatching(
      /^w:2: Wire "S1\/A": z1 is 289 m under the ground_z of pole "P1".*height1/,
    ),
  ]);
});

it.each([
  ['z1,z2', '311,1027', /z2 is 713 m over the top of pole "P2"/],
  ['height1,height2', '36,36', /height1 is 24 m over the top of pole "P1"/],
])('warns of %s in feet', async (columns, values, message) => {
  expect((await read(columns, values)).warnings).toEqual([expect.stringMatching(message)]);
});
