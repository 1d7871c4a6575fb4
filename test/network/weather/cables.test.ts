import { describe, expect, it } from 'vitest';
import { cablesOfSpan } from '../../../lib/network/weather/cables.ts';
import { environmentsOf } from '../../../lib/network/weather/environments.ts';
import { loadOn } from '../../../lib/network/weather/loads.ts';
import { summariseSection } from '../../../lib/network/weather/sections.ts';
import { forSpans, PlainCable, plus } from '../../support/plain-cables.ts';
import { DRAKE, siteOf, weatherOf } from '../../support/span-sites.ts';

const [FOOT, INCH, POUND, GRAVITY] = [0.3048, 0.0254, 0.45359237, 9.80665];
const POUND_FORCE = POUND * GRAVITY;
const fahrenheit = (degrees) => ((degrees - 32) * 5) / 9;

const withDrake = (options = {}) =>
  siteOf({ ...options, span: { conductor: 'drake', ...options.span } });
const from10To = (other) =>
  weatherOf({ environments: { mild: { temperature: 10, reference: true }, other } });

describe('the published figures for Drake', () => {
  const drake = {
    diameter: 1.108 * INCH,
    mass: (1.094 * POUND) / FOOT,
    area: 1,
    modulus: 7_336_640 * POUND_FORCE,
    expansion: 1.04554e-5 * 1.8,
  };
  function at(degrees) {
    const site = withDrake({ length: 700 * FOOT, wires: [{ tension: 5429 * POUND_FORCE }] });
    const environments = {
      strung: { temperature: fahrenheit(60), reference: true },
      other: { temperature: fahrenheit(degrees) },
    };
    const [cable] = cablesOfSpan(site, weatherOf({ conductors: { drake }, environments }), 'other');
    return { tension: cable.tension / POUND_FORCE, sag: cable.catenary.sag / FOOT };
  }

  it('hold for its load in ice and wind', () => {
    const load = loadOn(drake, { ice: 0.5 * INCH, wind_pressure: (8 * POUND_FORCE) / FOOT ** 2 });
    expect((load.sideways * FOOT) / POUND_FORCE).toBeCloseTo(1.405, 3);
    expect((load.down * FOOT) / POUND_FORCE).toBeCloseTo(2.099, 3);
  });

  it.each([
    [0, 7301, 9.19],
    [90, 4809, 13.96],
    [120, 4330, 15.52],
  ])('hold within 0.12 per cent of tension and 7 mm of sag at %i °F', (degrees, tension, sag) => {
    expect(Math.abs(at(degrees).tension / tension - 1)).toBeLessThan(0.0012);
    expect(Math.abs(at(degrees).sag - sag) * FOOT).toBeLessThan(0.007);
  });

  it('show the linear model sagging more than the table when it is very hot', () => {
    expect(at(167).sag / 16.97).toBeCloseTo(1.05, 2);
    expect(at(212).sag / 18.04).toBeCloseTo(1.1, 2);
  });
});

describe('a change of state', () => {
  /** Adds up short pieces of the textbook curve, and the tension in each. */
  function unstressedLength({ catenary, tension }) {
    const plain = new PlainCable(catenary.data);
    let [length, pull] = [0, 0];
    for (let i = 0; i < 1000; i++) {
      const step = Math.hypot(...plus(plain.at((i + 1) / 1000), plain.at(i / 1000), -1));
      length += step;
      pull += (step * tension * step * 1000) / plain.run;
    }
    return length / (1 + pull / length / (DRAKE.modulus * DRAKE.area));
  }

  it.each(['ordinary', 'short', 'long', 'steep'])(
    'keeps the metal of a wire on %s spans',
    (kind) => {
      forSpans(kind, 6, ([{ from, to, constant, swing: _, ...ends }], random) => {
        const site = withDrake({
          pole1: from,
          pole2: to,
          wires: [{ ...ends, catenary_constant: constant }],
        });
        const other = {
          temperature: random(-30, 120),
          wind_pressure: random(1, 900),
          ice: random(0, 0.02),
        };
        const [strung] = cablesOfSpan(site, from10To(other));
        const expected =
          unstressedLength(strung) * (1 + DRAKE.expansion * (other.temperature - 10));
        for (const cable of cablesOfSpan(site, from10To(other), 'other')) {
          expect(unstressedLength(cable) / expected).toBeCloseTo(1, 6);
        }
      });
    },
  );

  it('blows each wire to the right and then to the left, along its load', () => {
    const wind_pressure = (DRAKE.mass * GRAVITY) / DRAKE.diameter;
    const site = withDrake({ wires: [{ sag: 2 }, { name: 'B', sag: 3 }] });
    const cables = cablesOfSpan(site, from10To({ temperature: 10, wind_pressure }), 'other');
    const seen = cables.map(({ name, catenary }) => {
      const { y, z } = catenary.pointAt(0.5);
      return `${name} ${(y / (60 - z)).toFixed(3)}`;
    });
    expect(seen).toEqual(['A -1.000', 'A 1.000', 'B -1.000', 'B 1.000']);
  });

  it('changes nothing in the same weather, even when the reference has wind and ice', () => {
    const storm = { temperature: -5, wind_pressure: 300, ice: 0.01 };
    const weather = weatherOf({
      environments: { storm: { ...storm, reference: true }, again: storm },
    });
    for (const name of ['storm', 'again']) {
      const cables = cablesOfSpan(withDrake({ wires: [{ tension: 20_000 }] }), weather, name);
      expect(cables.map(({ tension }) => tension.toFixed(2))).toEqual(['20000.00', '20000.00']);
    }
  });
});

describe('a strain section', () => {
  const hot = (length, section) => {
    const site = withDrake({ length, wires: [{ tension: 20_000 }] });
    return cablesOfSpan(site, from10To({ temperature: 80 }), 'other', section)[0].tension;
  };

  it('has the published ruling span', () => {
    expect(summariseSection([100, 150, 200]).rulingSpan).toBeCloseTo(165.83, 2);
  });

  it('gives all its spans the tension of its ruling span', () => {
    const section = summariseSection([100, 150, 200]);
    for (const length of [100, 150, 200]) {
      expect(hot(length, section)).toBeCloseTo(hot(section.rulingSpan), 4);
    }
    expect(hot(100)).toBeLessThan(hot(100, section) * 0.9);
  });

  it('of one span leaves that span as it is alone, slope and all', () => {
    const site = withDrake({ wires: [{ z2: 140, sag: 2 }] });
    const weather = from10To({ temperature: 80 });
    expect(cablesOfSpan(site, weather, 'other', summariseSection([100]))).toEqual(
      cablesOfSpan(site, weather, 'other'),
    );
  });
});

describe('a shape that is given outright', () => {
  const sags = (site, other) =>
    cablesOfSpan(site, from10To(other), 'other').map(({ catenary }) => +catenary.sag.toFixed(3));

  it("comes from a wire's column, its span's, its name or the environment, in that order", () => {
    const inFeet = { Sag_Other: { value: 10, unit: 'ft' } };
    const wires = ['A', 'B', 'C'].map((name) => ({
      name,
      sag: 2,
      fields: name === 'A' ? inFeet : {},
    }));
    const other = { sag: 4, wires: { A: { sag: 5 }, B: { sag: 6 } } };
    expect(sags(siteOf({ wires }), other)).toEqual([3.048, 6, 4]);
    const span = { fields: { sag_other: { value: 7, unit: 'm' } } };
    expect(sags(siteOf({ wires, span }), other)).toEqual([3.048, 7, 7]);
  });

  it('may be a tension, which still swings in the wind', () => {
    const cables = cablesOfSpan(
      withDrake(),
      from10To({ tension: 9000, wind_pressure: 400 }),
      'other',
    );
    expect(cables.map(({ tension }) => Math.round(tension))).toEqual([9000, 9000]);
    expect(Math.tan(cables[1].catenary.data.swing)).toBeCloseTo(
      (-400 * 0.02814) / (1.628 * GRAVITY),
    );
  });

  it('is found for an environment with a space in its name', () => {
    const site = siteOf({ wires: [{ sag: 2, fields: { sag_max_op: { value: 5, unit: 'm' } } }] });
    const weather = weatherOf({ environments: { mild: { reference: true }, 'Max op': {} } });
    expect(cablesOfSpan(site, weather, 'Max op')[0].catenary.sag).toBeCloseTo(5, 6);
  });

  it('needs a unit in a column', () => {
    const site = siteOf({ wires: [{ sag: 2, fields: { sag_other: 3 } }] });
    expect(() => sags(site, {})).toThrow('column "sag_other": Expected a number with its unit');
  });
});

describe('what is missing', () => {
  it('is not missed by reference cables, which need no conductor or environment', () => {
    const weather = weatherOf({ conductors: {} });
    const [cable] = cablesOfSpan(siteOf(), weather, environmentsOf(weather)[0].name);
    expect(cable).toMatchObject({ name: 'A', environment: 'reference', tension: null });
    expect(cable.catenary.sag).toBeCloseTo(2, 9);
  });

  it.each([
    [
      siteOf(),
      { temperature: 80 },
      /^Span "S1": wire "A" in "other": .* conductor, and it has none/,
    ],
    [withDrake({ span: { conductor: 'drak' } }), { temperature: 80 }, 'Did you mean "drake"?'],
    [
      withDrake({ span: { conductor: 'constructor' } }),
      { temperature: 80 },
      'no conductor "constructor"',
    ],
    [withDrake(), {}, 'The environment "other" has no temperature'],
    [withDrake({ wires: [{ sag: 0 }] }), { temperature: 80 }, 'would break its conductor'],
  ])('is an error that names the place and the cause (%#)', (site, other, message) => {
    expect(() => cablesOfSpan(site, from10To(other), 'other')).toThrow(message);
  });

  it("is named when it is a conductor's property or an environment", () => {
    const thin = (other) => ({ ...from10To(other), conductors: { drake: { mass: 1, area: 1 } } });
    expect(() => cablesOfSpan(withDrake(), thin({ temperature: 80 }), 'other')).toThrow(
      'modulus, expansion',
    );
    expect(() => cablesOfSpan(withDrake(), thin({ temperature: 0, ice: 0.01 }), 'other')).toThrow(
      '"diameter"',
    );
    expect(() => cablesOfSpan(withDrake(), thin({}), 'othr')).toThrow('Did you mean "other"?');
  });
});
