import { describe, expect, it } from 'vitest';
import { Catenary } from '../../../lib/geometry/cables/catenary.ts';
import { needsGround, wiresOfSpan } from '../../../lib/network/weather/wires.ts';
import { siteOf, weatherOf } from '../../support/span-sites.ts';

const flat = {
  sag: 1,
  at_span: 80,
  conductor: 'drake',
  wires: { A: { offset: -1, drop: 0.5 }, N: { offset: 0.2, height: 8, sag_ratio: 0.03 } },
};
const upright = { wires: { N: { offset: 0, drop: 3 }, A: { offset: 0, drop: -0.25 } } };
const single = { sag_ratio: 0.01, wires: { A: { offset: 0, drop: 0 } } };
const weather = weatherOf({ constructions: { flat, upright, single } });

const hung = (options) => wiresOfSpan(siteOf(options), weather);
const sags = (options) => hung(options).map((wire) => +new Catenary(wire.catenary).sag.toFixed(2));
const built = (options = {}) => ({
  wires: [],
  ...options,
  span: { construction: 'flat', ...options.span },
});

describe('rows of the wires table', () => {
  it('give the same curve by sag, tension or catenary constant', () => {
    const tension = 625 * 1.628 * 9.80665;
    const wires = [{ sag: 2 }, { catenary_constant: 625 }, { tension, conductor: 'drake' }];
    expect(sags({ wires })).toEqual([2, 2, 2]);
  });

  it("take heights above each pole's ground, and what they lack from their span", () => {
    const wires = [{ z1: undefined, z2: undefined, height1: 9, height2: 10 }];
    const options = { wires, pole2: { ground_z: 70 }, span: { sag: 1.5, conductor: 'drake' } };
    expect(hung(options)).toMatchObject([{ conductor: 'drake', catenary: { z1: 59, z2: 80 } }]);
    expect(sags(options)).toEqual([1.5]);
  });

  it('win over a construction', () => {
    expect(sags({ span: { construction: 'flat' } })).toEqual([2]);
  });

  it("need the terrain only when a height rests on a ground that isn't given", () => {
    const pole2 = { ground_z: undefined };
    expect(needsGround(siteOf({ pole2 }))).toBe(false);
    expect(needsGround(siteOf({ pole2, wires: [{ z2: undefined, height2: 9 }] }))).toBe(true);
    expect(needsGround(siteOf(built({ pole2 })))).toBe(true);
    expect(needsGround(siteOf(built()))).toBe(false);
  });
});

describe('a construction', () => {
  it('places its wires from the top or from the ground', () => {
    expect(hung(built({ pole2: { height: 15 } }))).toMatchObject([
      { name: 'A', conductor: 'drake', catenary: { offset1: -1, z1: 61.5, z2: 64.5 } },
      { name: 'N', catenary: { offset2: 0.2, z1: 58, z2: 58 } },
    ]);
  });

  it('is found in any case, as is its conductor, unless two names differ only in that', () => {
    const span = { construction: 'FLAT', conductor: 'DRAKE', tension: 9000 };
    expect(sags(built({ span }))).toEqual(sags(built({ span: { tension: 9000 } })));
    const twoCases = weatherOf({ constructions: { flat, Flat: single } });
    const named = (construction) =>
      wiresOfSpan(siteOf(built({ span: { construction } })), twoCases);
    expect([named('flat').length, named('Flat').length]).toEqual([2, 1]);
    expect(() => named('FLAT')).toThrow('no construction "FLAT"');
  });

  it('suits spans of any length', () => {
    expect([8, 80, 160].map((length) => sags(built({ length })))).toEqual([
      [0.01, 0.24],
      [1, 2.4],
      [4, 4.8],
    ]);
  });

  it("yields to its span's own sag, but not to the project's default", () => {
    expect(sags(built({ length: 80, span: { sag: 2 } }))).toEqual([2, 2.4]);
    expect(sags(built({ length: 80, span: { sag: 2, defaulted: ['sag'] } }))).toEqual([1, 2.4]);
  });

  it("is joined to another pole's by the names of their wires", () => {
    expect(hung(built({ pole2: { construction: 'upright' } }))).toMatchObject([
      { name: 'A', catenary: { offset1: -1, offset2: 0, z2: 62.25 } },
      { name: 'N', catenary: { offset1: 0.2, z2: 59 } },
    ]);
  });
});

it.each([
  [
    { wires: [], span: { source: { file: 'spans.csv', row: 7 } } },
    'Span "S1" (spans.csv:7): It has no wires',
  ],
  [{ wires: [{}] }, 'Span "S1": wire "A": It has no shape'],
  [{ wires: [{ tension: 5000 }] }, 'Give it a conductor'],
  [{ wires: [{ tension: 5, conductor: 'drake' }] }, 'Check its sag or tension, and their units'],
  [built({ span: { construction: 'flta' } }), 'no construction "flta". Did you mean "flat"?'],
  [built({ span: { construction: 'upright' } }), 'wire "N": It has no shape'],
  [built({ pole2: { construction: 'single' } }), 'Wire "N" has no place on pole "P2"'],
  [built({ pole1: { construction: 'single' } }), 'Wire "N" has no place on pole "P1"'],
  [built({ pole1: { ground_z: undefined } }), 'Pole "P1" has no ground_z'],
  [built({ pole2: { height: undefined } }), 'Pole "P2" has no height'],
  [built({ pole2: { height: 0.3 } }), 'Pole "P2" is 0.3 m tall'],
])('refuses to guess at wires (%#)', (options, message) => {
  expect(() => hung(options)).toThrow(message);
});
