import { existsSync, readFileSync, truncateSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { wayleave } from '../../support/cli.ts';
import { readCsv } from '../../support/csv.ts';
import { sceneOf } from '../../support/scene.ts';

const [X, Y] = [155_000, 463_000];

/** Wires that hang from 12 m, between poles 80 m apart, over level ground. */
function survey({ spans = 2, offsets = [-1, 1], sag = 1.5, unit = 1 } = {}) {
  const points = [];
  const add = (s, t, z, classification) =>
    points.push({ x: X + s / unit, y: Y - t / unit, z: z / unit, classification });
  for (let s = 0; s < 80 * spans; s += 0.5) {
    const share = (s % 80) / 80;
    for (const t of offsets) add(s, t, 12 - 4 * sag * share * (1 - share), 14);
    for (const t of [-8, -2, 0, 2]) add(s, t, 0, 2);
  }
  return points;
}

const polesAt = (stations, more = {}) =>
  stations.map((s, at) => ({ id: `P${at}`, x: X + s, y: Y, ...more }));
const spansOf = (ids) => ids.map((id, at) => ({ id, pole1: `P${at}`, pole2: `P${at + 1}` }));

const columns = {
  source: 'wire_source',
  problem: 'fit_problem',
  count: 'len(Cables)',
  sag: 'Cables[0].sag',
};
const reports = { wires: { source: 'Spans', columns } };
const constructions = {
  three: {
    sag_ratio: 0.01,
    wires: Object.fromEntries(
      [-1, 0, 1].map((t) => [`N${t + 1}`, { offset: `${t}m`, drop: '0m' }]),
    ),
  },
};

const line = ({ network, ...more } = {}) =>
  sceneOf({
    poles: polesAt([0, 80, 160, 240], { ground_z: 0, height: 12 }),
    spans: spansOf(['S1', 'S2', 'S3']),
    points: survey().filter(({ x }) => x < X + 157),
    project: {
      constructions,
      reports,
      network: { wires: 'fit', defaults: { construction: 'three' }, ...network },
    },
    ...more,
  });

const summary = (scene) =>
  scene.rows('wires').map(({ source, count, sag }) => [source, +count, +(+sag).toFixed(2)]);

describe('network.wires: fit', () => {
  it("does not mind the poles' levels, on which fitted wires do not rest", async () => {
    const scene = await line({ poles: polesAt([0, 80, 160, 240], { ground_z: 4, height: 12 }) });
    await scene.run();
    expect(scene.rows('wires')[0]).toMatchObject({ source: 'fitted', _error: '' });
  });

  it('fits what was surveyed, and says where it fell back on the construction', async () => {
    const scene = await line();
    await scene.run();
    expect(summary(scene)).toEqual([
      ['fitted', 2, 1.5],
      ['fitted', 2, 1.5],
      ['construction', 3, 0.8],
    ]);
    expect(
      scene.rows('wires').map(({ problem, _coverage }) => [problem, Math.round(_coverage)]),
    ).toEqual([
      ['', 1],
      ['', 1],
      ['not surveyed', 0],
    ]);
  });

  it('needs nothing of a pole but its place, and names the reason when it has no fallback', async () => {
    const scene = await line({ poles: polesAt([0, 80, 160, 240]), network: { defaults: {} } });
    await scene.run();
    const [first, , last] = scene.rows('wires');
    expect(first).toMatchObject({ count: '2', _error: '' });
    expect(last._error).toMatch(/"S3".*could not be fitted \(not surveyed\).*no wires/);
  });

  it('gives the same rows for any cells and tiles', async () => {
    const points = survey().filter(({ x }) => x < X + 157);
    const tiles = {
      west: points.filter(({ x }) => x < X + 50),
      east: points.filter(({ x }) => x >= X + 50).reverse(),
    };
    const [whole, cut] = [await line(), await line({ points: undefined, tiles })];
    await whole.run();
    await cut.run({ cellSize: 20 });
    expect(cut.csv('wires')).toBe(whole.csv('wires'));
  });

  it('is done again when a tile changes, and undone when it is switched off', async () => {
    const scene = await line();
    await scene.run();
    await scene.writeTile('tile', survey({ sag: 2 }));
    await scene.run();
    expect(summary(scene)[0]).toEqual(['fitted', 2, 2]);
    scene.configure({ network: { ...scene.settings.network, wires: undefined } });
    await scene.run();
    expect(summary(scene)[0]).toEqual(['construction', 3, 0.8]);
  });

  it('replaces the rows of a wires table that the project no longer names', async () => {
    const wires = [{ span: 'S1', offset: 0, z1: 12, z2: 12, sag: 0.5 }];
    const scene = await line({ wires, network: { wires: 'wires.csv' } });
    await scene.run();
    expect(summary(scene)[0]).toEqual(['table', 1, 0.5]);
    scene.configure({ network: { ...scene.settings.network, wires: 'fit' } });
    await scene.run();
    expect(summary(scene)[0]).toEqual(['fitted', 2, 1.5]);
  });

  it('leaves the wires of a parallel span to that span', async () => {
    const beside = polesAt([0, 80]).map((pole) => ({ ...pole, id: `B${pole.id}`, y: Y - 6 }));
    const scene = await line({
      poles: [...polesAt([0, 80]), ...beside],
      spans: [...spansOf(['A']), { id: 'B', pole1: 'BP0', pole2: 'BP1' }],
      points: survey({ spans: 1, offsets: [-1, 1, 5, 6, 7] }),
    });
    await scene.run();
    expect(scene.rows('wires').map(({ count, problem }) => [count, problem])).toEqual([
      ['2', ''],
      ['3', ''],
    ]);
  });
});

describe('wayleave fit', () => {
  const fit = (scene, out = 'fitted.csv', ...flags) =>
    wayleave(['fit', '--out', out, ...flags], { cwd: scene.folder });
  const useTable = async (scene) => {
    scene.configure({ network: { ...scene.settings.network, wires: 'fitted.csv' } });
    await scene.run();
  };

  it('writes a table that gives the rows of a fit in the run, doubts and odd ids included', async () => {
    const spans = spansOf(['-12', '=A,"b"', 'S3']).map((span, at) => ({
      ...span,
      construction: at === 1 ? 'three' : '',
    }));
    const scene = await line({ spans });
    await scene.run();
    const results = () =>
      scene
        .rows('wires')
        .slice(0, 2)
        .map(({ id, count, sag, problem }) => ({ id, count, sag, problem }));
    const inRun = results();
    expect(inRun[1].problem).toMatch(/"three" has 3, and the LiDAR shows 2/);

    const { code, stdout } = await fit(scene, 'fitted.csv', '--json');
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      spans: 3,
      fitted: 2,
      wires: 4,
      problems: [{ wires: 2 }, { span: 'S3', problem: 'not surveyed' }],
    });
    expect(readFileSync(scene.path('fitted.csv'), 'utf8')).toMatch(
      /^span,name,offset1,z1,offset2,z2,sag,points,rms,seen,fit_problem\n'-12,W1,-1,12,-1,12,1.5,/,
    );
    await useTable(scene);
    expect(results()).toEqual(inRun);
    expect(summary(scene)[0][0]).toBe('table');
  });

  it('writes lengths that a project in feet reads rightly', async () => {
    const unit = 1200 / 3937;
    const scene = await sceneOf({
      poles: polesAt([0, 80 / unit]),
      spans: spansOf(['S1']),
      points: survey({ spans: 1, unit }),
      project: { crs: 'EPSG:2227', reports },
    });
    await fit(scene);
    await useTable(scene);
    expect(summary(scene)).toEqual([['table', 2, 1.5]]);
    expect(await scene.evaluate('abs(Wires[0].z1 - 12m) < 2cm', 'Spans:S1')).toBe(true);
  });

  it('writes over its own table, and no other file', async () => {
    const scene = await line();
    expect([(await fit(scene)).code, (await fit(scene)).code]).toEqual([0, 0]);
    for (const out of ['poles.csv', 'lidar']) {
      expect(await fit(scene, out)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(`${out} is there already`),
      });
    }
    expect(readCsv(readFileSync(scene.path('poles.csv'), 'utf8'))).toHaveLength(4);
  });

  it('fails, and writes nothing, when no point is classed as wire or a tile is damaged', async () => {
    const unclassed = await line({
      points: survey().map((point) => ({ ...point, classification: 1 })),
    });
    expect(await fit(unclassed)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('no "cond" points'),
    });
    const points = survey();
    const tiles = {
      west: points.filter(({ x }) => x < X + 130),
      east: points.filter(({ x }) => x >= X + 130),
    };
    const damaged = await line({ points: undefined, tiles });
    truncateSync(damaged.path('lidar/east.copc.laz'), 1500);
    expect(await fit(damaged)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/S2: .*east.copc.laz/),
    });
    expect([unclassed, damaged].some((scene) => existsSync(scene.path('fitted.csv')))).toBe(false);
  });
});
