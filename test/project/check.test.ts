import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findEdition, getEdition } from '../../lib/pipeline/published.ts';
import { wayleave } from '../support/cli.ts';
import { woods } from '../support/woods.ts';

const HEAD = `crs: EPSG:28992
network: { poles: poles.csv, spans: spans.csv, wires: wires.csv }
lidar: { survey: { files: lidar/*.laz } }
`;

async function projectOf(text) {
  const scene = await woods({ count: 2 });
  if (text) scene.write('wayleave.yaml', text);
  return { scene, command: (...args) => wayleave(args, { cwd: scene.folder }) };
}

test('a sound project passes', async () => {
  expect(await (await projectOf()).command('check')).toMatchObject({ code: 0, stderr: '' });
});

test('the dataloads that a project lists are checked with it', async () => {
  const { scene, command } = await projectOf(`${HEAD}dataloads: [import.yaml]\n`);
  scene.write('import.yaml', 'steps:\n  - insert: Pools\n    from: poles.csv\n');
  expect(await command('check')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/import\.yaml:2.*Pools/),
  });
});

describe.each(['check', 'run'])('%s', (name) => {
  test('gives every mistake at once, with its place, a caret and a suggestion', async () => {
    const { command } = await projectOf(`${HEAD}fields:
  Spans:
    u_gap: measure_distance(Cables, get_points("a", Cables, 5m, "veg"))
    u_a: u_b + 1
    u_b: u_a + 1
reports:
  clearance:
    source: Spans
    colums: {}
    columns:
      syntax: 1 + * 2
      function: lenght(Cables)
      field: pole1.heigth
      unit: 5 * unit("mtere")
      type: get_points("a", Cables, 5m, "vegg")
      count: sqrt(1, 2)
      name: 'substring(id, 1, lenth: 2)'
      dimension: u_gap.distance < 4
      order: get_points("a", 5m, Cables)
      written: { formula: length, unit: kV }
`);
    const { code, stdout, stderr } = await command(name);
    const text = stdout + stderr;
    expect(code).toBe(2);
    for (const pattern of [
      /wayleave\.yaml:[78]\b.*u_a.*u_b/,
      /:12:.*colums.*columns/,
      /:14:19:/,
      /:15:17:.*lenght/,
      /:16:.*heigth.*height/,
      /:17:.*mtere.*met(re|er)/,
      /:18:.*vegg.*veg/,
      /:19:.*sqrt/,
      /:20:.*lenth.*length/,
      /:21:.*length.*number/,
      /:22:.*get_points/,
      /:23:.*kV/,
    ]) {
      expect(text).toMatch(pattern);
    }
    const lines = text.split('\n');
    const at = lines.findIndex((line) => line.includes('field: pole1.heigth'));
    expect(lines[at + 1].indexOf('^')).toBe(lines[at].indexOf('heigth'));
  });

  test.each([
    ['a missing pole', 'spans.csv', 'S2,A2', 'S2,A9', /spans\.csv:3.*A9/],
    ['a duplicate id', 'poles.csv', 'B2,', 'A1,', /poles\.csv:5.*A1/],
    ['a span of no length', 'poles.csv', '150175', '150125', /spans\.csv:3.*(length|same place)/],
    ['swapped axes', 'poles.csv', 'id,x,y', 'id,y,x', /poles\.csv:2.*nowhere near.*swapped/],
    ['a geographic CRS', 'wayleave.yaml', 'EPSG:28992', 'EPSG:4326', /yaml:1.*projected/],
    ['a pattern that matches nothing', 'wayleave.yaml', '*.laz', '*.lax', /No file matches/],
    ['broken YAML', 'wayleave.yaml', 'lidar:', 'lidar: [', /wayleave\.yaml:\d/],
  ])(
    'names the place and cause of %s, and keeps the results',
    async (_, file, from, to, message) => {
      const { scene, command } = await projectOf();
      await scene.run();
      const [before, text] = [scene.csv('gaps'), readFileSync(scene.path(file), 'utf8')];
      scene.write(file, text.replace(from, to));
      const { code, stdout, stderr } = await command(name);
      expect(stdout + stderr).toMatch(message);
      expect(stderr).not.toMatch(/^\s+at /m);
      expect([code, scene.csv('gaps')]).toEqual([2, before]);

      scene.write(file, text);
      await scene.run({ full: true });
      expect(scene.csv('gaps')).toBe(before);
    },
  );
});

const plain = (text) => text.replaceAll('\u00a0', ' ');

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR alone', (text) => text.replaceAll('\n', '\r')],
  ['no-break spaces', (text) => text.replace(/(?<=^ *|: *) /gm, '\u00a0').replace(/\{.*/g, plain)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
])('a project file saved with %s gives the same rows', async (form, save) => {
  const text = `${HEAD}reports:\n  r:\n    source: Spans\n    columns:\n      é: |\n        20°C +\n        0\n`;
  const { scene } = await projectOf(save(text));
  const { warnings } = await scene.run();
  expect(warnings).toHaveLength(form === 'Windows-1252' ? 1 : 0);
  expect(scene.rows('r')[0]).toMatchObject({ id: 'S1', é: '20' });
});

test('a column keeps its type when every value is empty', async () => {
  const columns = { gap: 'if(false, length, null)', flag: 'if(false, true, null)' };
  const scene = await woods({ count: 1, reports: { r: { source: 'Spans', columns } } });
  await scene.run();
  const { table, blobs } = await scene.store();
  expect((await getEdition(blobs, await findEdition(table, 'r'))).columns).toMatchObject([
    { name: 'gap', type: 'number' },
    { name: 'flag', type: 'boolean' },
  ]);
});
