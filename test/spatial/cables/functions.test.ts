import { describe, expect, it } from 'vitest';
import { Trace } from '../../../lib/formula/evaluate/context.ts';
import { Session } from '../../../lib/formula/evaluate/session.ts';
import { registry } from '../../../lib/project/registry.ts';
import { catenariesOf } from '../../../lib/spatial/cables/catenaries-of.ts';
import { EAST } from '../../support/clouds.ts';
import { at, hillside } from '../../support/hillside.ts';

const evaluate = await hillside();

const amountOf = async (formula) => (await evaluate(formula)).value;

/** The stations of each catenary's ends. */
const endsOf = async (formula) =>
  [await evaluate(formula)]
    .flat()
    .map(({ catenary: { start, end } }) => [start, end].map(({ x }) => +(x - EAST).toFixed(6)));

describe('a cable', () => {
  it('knows its wire, its environment and its swing', async () => {
    expect(await evaluate('Environments[].Cables[].name')).toEqual([...'ABABAABB']);
    expect(await evaluate('Cables[0].environment')).toBe('mild');
    expect(await amountOf('Environments[2].Cables[1].swing')).toBeCloseTo(-Math.PI / 4, 9);
    expect(await evaluate('to_string(Environments[2].Cables[1])')).toBe(
      'Cable A (wind, blown left)',
    );
  });

  it("has about a parabola's sag, length and tension", async () => {
    expect(await amountOf('Cables[0].catenary.sag')).toBeCloseTo(2, 9);
    expect(await amountOf('Cables[0].length')).toBeCloseTo(100 + (8 * 2 ** 2) / (3 * 100), 3);
    expect((await amountOf('Cables[0].tension')) / ((9.80665 * 100 ** 2) / 16)).toBeCloseTo(1, 2);
    expect(await evaluate('between(Cables[0].tension, 6kN, 7kN)')).toBe(true);
  });

  it('equals itself and no other', async () => {
    expect(await evaluate('len(unique(Environments[].Cables))')).toBe(8);
    expect(await evaluate('Cables[0].catenary = Environments[0].Cables[0].catenary')).toBe(true);
  });
});

describe('swing_cables', () => {
  it('fills the arc of a blown cable evenly, and adds nothing to a still one', async () => {
    const blown = 'Environments[2].Cables[1]';
    const arc = ((await amountOf(`${blown}.sag`)) * Math.PI) / 4;
    const swings = await evaluate(`swing_cables([Cables[0], ${blown}], ${arc / 2.5}m)[].swing`);
    expect(swings.map(({ value }) => Math.round((value * 180) / Math.PI))).toEqual([
      0, -45, -15, -30,
    ]);
    await expect(evaluate('swing_cables(Cables, 0m)')).rejects.toThrow('"spacing" must be');
  });
});

describe('slice_catenaries', () => {
  it('gives the middle 80 per cent of each', async () => {
    expect(await endsOf('slice_catenaries(Cables, start_ratio: 0.1, end_ratio: 0.9)')).toEqual([
      [10, 90],
      [10, 90],
    ]);
  });

  it('cuts a part into equal slices', async () => {
    const formula = 'slice_catenaries(Cables[0], 0.2, 0.5, num_slices: 3)';
    expect(await endsOf(formula)).toEqual([
      [20, 30],
      [30, 40],
      [40, 50],
    ]);
    expect(await amountOf(`${formula}[2].end.z`)).toBeCloseTo(58, 9);
    expect(
      await amountOf('sum(slice_catenaries(Cables[0], num_slices: 100)[].length)'),
    ).toBeCloseTo(await amountOf('Cables[0].length'), 6);
  });

  it('carries the curve on outside 0 to 1', async () => {
    expect(await endsOf('slice_catenaries(Cables[0], -0.5, 1.5)')).toEqual([[-50, 150]]);
    expect(await amountOf('slice_catenaries(Cables[0], -0.5, 1.5)[0].sag')).toBeCloseTo(8, 1);
  });

  it('gives no slices of blown cables, and says so', async () => {
    const [variables, trace] = [
      new Map([['all', await evaluate('Environments[].Cables')]]),
      new Trace(),
    ];
    expect(
      await new Session({ registry }).evaluate('len(slice_catenaries(all))', { variables, trace }),
    ).toBe(4);
    expect([...trace.warnings]).toEqual([expect.stringContaining('wind blows out')]);
  });
});

describe('extend_catenary', () => {
  it.each([
    [130, [0, 130]],
    [-20, [-20, 100]],
    [40, [0, 100]],
  ])('reaches station %i from the nearer end, on the same curve', async (x, ends) => {
    const extended = `extend_catenary(Cables[0], ${at(x, 7)})`;
    expect(await endsOf(extended)).toEqual([ends]);
    const lowest = `geo_point(${at(50, 1, 58)})`;
    expect(await amountOf(`measure_distance(${extended}, ${lowest}).distance`)).toBeLessThan(0.001);
  });

  it('takes a list, blown cables too', async () => {
    expect(await endsOf(`extend_catenary(Environments[2].Cables, ${at(110, 0)})`)).toEqual(
      Array(4).fill([0, 110]),
    );
  });
});

it.each([
  ['slice_catenaries(Cables, num_slices: 0)', '"num_slices" must be 1 to 100'],
  ['slice_catenaries(Cables, num_slices: 101)', '"num_slices" must be 1 to 100'],
  ['slice_catenaries(Cables, 0.6, 0.4)', '"start_ratio" (0.6) must be less than "end_ratio" (0.4)'],
  ['slice_catenaries(Cables, 0, 1e9)', '"end_ratio" lies too far'],
  ['slice_catenaries([])', '"catenaries" holds no cables'],
  ['extend_catenary(Cables[0], vec2(origin()))', '"location" lies too far'],
])('refuses %s', (formula, message) => expect(evaluate(formula)).rejects.toThrow(message));

it('takes a span for its cables, but not a pole', async () => {
  expect(await catenariesOf(await evaluate('[self, null, Cables[0]]'), 'cables')).toHaveLength(3);
  await expect(catenariesOf(await evaluate('pole1'), 'cables')).rejects.toThrow('"cables" must be');
  await expect(catenariesOf(null, 'cables')).rejects.toThrow('"cables" holds no cables');
});
