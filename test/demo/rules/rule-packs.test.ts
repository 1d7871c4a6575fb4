import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { rulePack } from '../../../lib/demo/rules/rule-packs.ts';
import { CABLES, distanceTo, ground, grove, leaf } from '../../support/grove.ts';

const FOOT = 0.3048;

/** So far to the right of a span's wire, and above it, at a share of its length. */
function beside(span, share, right, up, classification = 5) {
  const [s, , z] = CABLES[span].local(CABLES[span].at(share));
  const [x, y] = CABLES[span].world(s, right, 0);
  return { x, y, z: z + up, classification };
}

/** Runs a pack on the grove, in which the wind swings each wire by 45°, unless `windy` is false. */
async function reportsOf(
  name,
  points,
  { params, windy = true, isFlown, columns, date, unwired } = {},
) {
  const { rules, files } = rulePack(name, params);
  const wind = { sag: '1.5m', wind_pressure: `${9.80665 / 0.02}Pa` };
  const scene = await grove({
    points: [...ground(isFlown), ...points],
    columns,
    unwired,
    files,
    project: {
      network: { defaults: { conductor: 'light' } },
      lidar: { survey: { files: 'lidar/*.laz', date, absent: ['veg', 'building'] } },
      conductors: { light: { mass: '1kg/m', diameter: '20mm' } },
      environments: { still: { reference: true }, ...(windy && { wind }) },
      ...parse(rules),
    },
  });
  await scene.run();
  return (report) => Object.fromEntries(scene.rows(report).map((row) => [row.id, row]));
}

const shown = (rows, ...names) =>
  Object.values(rows).map((row) => names.map((name) => row[name]).join(' '));

describe('generic', () => {
  it('gives each rule its priority, margin and weather', async () => {
    const [grow, blown, over] = [
      beside('S1', 0.5, 0, -1.2),
      beside('S2', 0.5, 1.8, 1.0),
      beside('S3', 0.5, 0.4, 6),
    ];
    const params = { grow_in: '1.5m', watch: '0.2m' };
    const points = [grow, blown, over, beside('S4', 0.5, -9, 8)];
    const report = await reportsOf('generic', points, { params });
    expect(shown(report('clearance'), 'priority', 'rule', 'weather', '_error')).toEqual([
      'urgent grow-in still ',
      'high blow-in wind ',
      // The tall point over S3 breaks two rules of one rank, and the greater breach is shown.
      'medium fall-in still ',
      'medium fall-in wind ',
    ]);
    const { S1, S2, S3 } = report('clearance');
    expect(+S1.margin).toBeCloseTo(-0.3, 1);
    expect(+S2.margin).toBeCloseTo(Math.hypot(1.8 - 1.06, 1 - 0.44) - 1, 1);
    expect(S3.overhang).toBe('1');
    expect(shown(report('sites'), 'span', 'station', 'side', 'rank', 'margin')).toEqual(
      Object.values(report('clearance')).map(({ id, rank, margin }) =>
        expect.stringMatching(
          `^${id} 30 ${id === 'S4' ? 'left' : id === 'S1' ? '\\w+' : 'right'} ${rank} ${margin}$`,
        ),
      ),
    );
  });

  it('finds low wires, near buildings and growing trees, and dates the breach', async () => {
    const growing = beside('S2', 0.5, 0, -2.6);
    const points = [beside('S1', 0.5, 0, -2, 6), growing, leaf(120, 30, 3.2, 2)];
    const report = await reportsOf('generic', points, {
      windy: false,
      date: '2024-06-01',
      params: { search: '1m' },
    });
    expect(shown(report('clearance'), 'priority', 'rule', 'margin')).toEqual([
      'urgent building -1',
      'low grow-in 0.6',
      'urgent ground -0.2',
      'clear ground 2.99',
    ]);
    const days = Math.floor(((distanceTo('S2', growing) - 2) / 0.3) * 365.25);
    const [site] = Object.values(report('sites'));
    expect(
      Math.abs((Date.parse(site.breach_date) - Date.parse('2024-06-01')) / 86_400_000 - days),
    ).toBeLessThan(2);
  });

  it('never calls a span clear that lacks LiDAR, nor hides a breach on one', async () => {
    // S1 and S2 each have a gap, S3 is bare on one side, and S4 is whole.
    const isFlown = (x, y) => !(x > 20 && x < 28) && !(x > 90 && x < 98) && x < 124 + 99 * (y < 20);
    const report = await reportsOf('generic', [beside('S2', 0.2, 0, -1)], { isFlown });
    expect(shown(report('clearance'), 'priority', 'survey', 'margin')).toEqual([
      'not surveyed not surveyed ',
      'urgent not surveyed -1',
      'not surveyed not surveyed ',
      'clear surveyed 2.99',
    ]);
  });
});

describe('california-prc', () => {
  const voltages = (...kilovolts) =>
    Object.fromEntries(
      kilovolts.map((each, at) => [`S${at + 1}`, { voltage: each && `${each}kV` }]),
    );
  const under = (...feet) => feet.map((each, at) => beside(`S${at + 1}`, 0.5, 0, -each * FOOT));

  it("keeps the statute's clearance from the foot of each band", async () => {
    const columns = voltages(2.4, 72, 110, 109.9);
    const report = await reportsOf('california-prc', under(3.9, 5.9, 9.9, 6.1), { columns });
    expect(shown(report('clearance'), 'priority', 'required', 'margin', '_error')).toEqual([
      'urgent 4 -0.1 ',
      'urgent 6 -0.1 ',
      'urgent 10 -0.1 ',
      'clear 6 0.1 ',
    ]);
    expect(shown(report('sites'), 'span', 'finding', 'margin', '_error')).toEqual(
      ['S1', 'S2', 'S3'].map((span) => `${span} encroaching -0.1 `),
    );
  });

  it('tells low voltage, no voltage and no LiDAR from clear', async () => {
    const options = { columns: voltages(0.24, undefined, 12, 12), isFlown: (_x, y) => y < 30 };
    const points = [...under(1, 20), beside('S4', 0.5, 7, 5)];
    const report = await reportsOf('california-prc', points, options);
    expect(shown(report('clearance'), 'priority')).toEqual([
      'not covered',
      '',
      'not surveyed',
      'inspect',
    ]);
    expect(report('clearance').S2._error).toContain('from_voltage');
    expect(shown(report('sites'), 'finding')).toEqual(['', 'could fall in']);
  });

  it('finds foliage up to 8 ft in the cylinder round a pole', async () => {
    const foliage = (x, y, feet, height) => leaf(x + feet * FOOT, y, height * FOOT);
    const points = [
      foliage(0, 0, 10.9, 7.9),
      foliage(60, 0, 11.1, 1),
      foliage(120, 0, 2, 8.1),
      foliage(60, -60, -10.9, 0.1),
    ];
    const options = { columns: voltages(12, 12, 12, 12), isFlown: (_x, y) => y < 58 };
    const report = await reportsOf('california-prc', points, options);
    expect(shown(report('firebreaks'), 'id', 'finding', 'vegetation', '_error')).toEqual([
      'P1 firebreak 1 ',
      'P2 clear 0 ',
      'P3 clear 0 ',
      'P4 not surveyed 0 ',
      'P5 firebreak 1 ',
    ]);
  });
});

it.each(
  ['generic', 'california-prc'].flatMap((name) => [
    [name, 'fit'],
    [name, undefined],
  ]),
)('%s calls no span clear whose wires are guessed, with wires: %s', async (name, wires) => {
  const { rules, files } = rulePack(name);
  const scene = await grove({
    points: ground(),
    wires: undefined,
    files,
    project: {
      network: { wires, defaults: { construction: 'one', voltage: '12kV' } },
      constructions: { one: { sag_ratio: 0.02, wires: { A: { offset: '0m', drop: '1m' } } } },
      ...parse(rules),
    },
  });
  await scene.run({ reports: ['clearance'] });
  expect(shown(scene.rows('clearance'), 'priority', 'margin', 'wire_source')).toEqual(
    Array(4).fill('wires in doubt  construction'),
  );
});

it.each(['generic', 'california-prc'])(
  '%s finds a leaf half way out on the swing',
  async (name) => {
    // Half of the wind's 45°, on a sag of 1.5 m: 0.59 m from the still wire and the blown one alike.
    const onTheArc = beside(
      'S1',
      0.5,
      1.5 * Math.sin(Math.PI / 8),
      1.5 - 1.5 * Math.cos(Math.PI / 8),
    );
    const params = name === 'generic' ? { grow_in: '0.1m', blow_in: '0.3m' } : undefined;
    const columns = { S1: { voltage: '12kV' } };
    const { S1 } = (await reportsOf(name, [onTheArc], { params, columns }))('clearance');
    expect(S1.weather).toBe('wind');
    expect(Number(S1.measurement)).toBeLessThan(0.25);
  },
);

describe.each(['generic', 'california-prc'])('%s, with points that have no class', (name) => {
  const columns = Object.fromEntries(Object.keys(CABLES).map((id) => [id, { voltage: '12kV' }]));
  const theLine = Object.keys(CABLES).flatMap((span) =>
    Array.from({ length: 121 }, (_, at) => beside(span, at / 120, 0.1, 0, 1)),
  );
  const thePole = Array.from({ length: 22 }, (_, at) => leaf(60.2, 0, at / 2, 1));

  it('calls no span clear that has one near its wires, other than the line itself', async () => {
    // Class 12 is the overlap between flight lines, and may be anything. Class 7 is noise.
    const near = [beside('S1', 0.5, 0, -1, 1), beside('S3', 0.5, 0, -1, 12)];
    const harmless = [beside('S2', 0.5, 0, -3.5, 1), beside('S4', 0.5, 0, -1, 7)];
    const points = [...theLine, ...thePole, ...near, ...harmless];
    const rows = (await reportsOf(name, points, { columns }))('clearance');
    expect(shown(rows, 'priority', 'unclassified', '_error')).toEqual([
      'unclassified 1 ',
      'clear 0 ',
      'unclassified 1 ',
      'clear 0 ',
    ]);
    expect([rows.S1.margin, rows.S3.margin]).toEqual(['', '']);
  });

  it('puts a known breach first, and is not upset by a neighbour without wires', async () => {
    const points = [beside('S1', 0.5, 0, -1, 1), beside('S1', 0.3, 0, -1)];
    const { S1, S2 } = (await reportsOf(name, points, { columns, unwired: ['S4'] }))('clearance');
    expect(shown({ S1, S2 }, 'priority', 'unclassified', '_error')).toEqual([
      'urgent 1 ',
      'clear 0 ',
    ]);
  });
});

describe('rulePack', () => {
  it('replaces a parameter, as text, and keeps its comment', () => {
    const { rules } = rulePack('generic', { earlier_survey: 'a: "b" # $&', growth: '1ft/yr' });
    expect(parse(rules).params).toMatchObject({ earlier_survey: 'a: "b" # $&', growth: '1ft/yr' });
    expect(rules).toContain('growth: 1ft/yr # assumed');
  });

  it('refuses names that it does not have', () => {
    expect(() => rulePack('california')).toThrow(/no rule pack "california".*california-prc/);
    expect(() => rulePack('generic', { priorities: 1 })).toThrow('no parameter "priorities"');
  });
});

it.each(['generic', 'california-prc'])(
  '%s makes missing wires an error only on the survey',
  async (name) => {
    const columns = Object.fromEntries(Object.keys(CABLES).map((id) => [id, { voltage: '12kV' }]));
    const options = { columns, unwired: ['S1', 'S3'], isFlown: (_x, y) => y < 30 };
    const { S1, S3 } = (await reportsOf(name, [], options))('clearance');
    expect(S1).toMatchObject({ priority: '', _error: expect.stringContaining('wires') });
    expect(S3).toMatchObject({ priority: 'not surveyed', margin: '', _error: '' });
  },
);
