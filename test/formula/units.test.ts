import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inUnit, parseQuantity, quantity } from '../../lib/formula/units/quantity.ts';
import { UNITS_BY_NAME, UNITS_BY_SYMBOL } from '../../lib/formula/units/unit-table.ts';
import { parseUnit, standardUnit } from '../../lib/formula/units/unit.ts';
import { equal } from '../../lib/formula/values/compare.ts';
import { failure, m, run } from './line-model.ts';

describe('units', () => {
  // Factors as NIST Special Publication 811 rounds them, to seven digits.
  it.each([
    ['1 ftUS', 'm', 0.3048006],
    ['1 mile', 'km', 1.609344],
    ['1 lbf', 'N', 4.448222],
    ['1 psi', 'Pa', 6894.757],
    ['1 psf', 'Pa', 47.88026],
    ['1 lb/ft', 'kg/m', 1.488164],
    ['1 lb/ft³', 'kg/m^3', 16.01846],
    ['1 lbf/ft', 'N/m', 14.5939],
    ['1 lbf*ft', 'Nm', 1.355818],
    ['1 kcmil', 'mm2', 0.5067075],
    ['1 knot', 'm/s', 0.5144444],
    ['1 degree', 'rad', 0.01745329],
    ['212 °F', 'K', 373.15],
    ['300K', 'degC', 26.85],
    ['1 /degF', '1/K', 1.8],
  ])('converts %s to %s', (text, unit, expected) => {
    expect(inUnit(parseQuantity(text), unit) / expected).toBeCloseTo(1, 6);
  });

  it('round-trips between any two units of a dimension', () => {
    const units = [...new Set(UNITS_BY_SYMBOL.values())];
    const isChange = (unit) => unit.symbol.startsWith('delta');
    const pairs = units.flatMap((a) =>
      units
        .filter((b) => a.dimension === b.dimension && isChange(a) === isChange(b))
        .map((b) => [a, b]),
    );
    const amounts = fc.integer({ min: -1e9, max: 1e9 }).map((n) => n / 1000);
    const property = fc.property(amounts, (amount) =>
      pairs.every(([from, to]) => {
        const there = quantity(inUnit(quantity(amount, from), to), to);
        const isSame = equal(there, quantity(amount, from));
        return isSame && Math.abs(inUnit(there, from) - amount) < 1e-12 * (1000 + Math.abs(amount));
      }),
    );
    fc.assert(property, { seed: 3 });
  });

  it('reads back every name and every unit that it prints', () => {
    for (const unit of UNITS_BY_NAME.values()) {
      expect([parseUnit(unit.symbol), parseUnit(unit.plural)]).toEqual([unit, unit]);
      expect(standardUnit(unit.dimension).dimension).toBe(unit.dimension);
    }
  });

  it.each(['', 'm', '1,5m', '1.2.3m', '1e999m', '5 m/', '5 furlongs'])(
    'refuses %j as a quantity',
    (text) => {
      expect(() => parseQuantity(text)).toThrow(/not a number with a unit|Unknown unit/);
    },
  );
});

describe('quantities', () => {
  const celsius = (value) => ({ value, unit: '°C' });

  it.each([
    ['1m + 10ft', m(4.048)],
    ['2kN / 4m2', { value: 500, unit: 'Pa' }],
    ['1kg * 1m / 1A', { value: 1, unit: 'm*kg/A' }],
    [
      '[3ft = 1yd, 3ft < 1yd, 3ft >= 36in, 1ft = 1ftUS, 1ft / 1in = 12]',
      [true, false, true, false, true],
    ],
    ['[4m > 0, -5°C < 0, 0 + 1m, 0 - 1m]', [true, true, m(1), m(-1)]],
    ['[-40°F = -40°C, 32°F = 0°C, 10°C = 283.15K]', [true, true, true]],
    ['80°C - 50°F', { value: 70, unit: 'K' }],
    ['[10°C + 5K, 10°C + 9deltaF, 50 * unit("degF")]', [celsius(15), celsius(15), celsius(10)]],
    ['300K - 16.85°C', { value: 10, unit: 'K' }],
    ['(top_z - previous.top_z) + top_z', m(103)],
    ['1m % 10cm = 0', true],
    ['30ft * 2 & " " & 1ft + 1m & " " & 50°F + 9deltaF', '60ft 1.3048m 59°F'],
    [
      '[round(30.4ft) = 30ft, floor(3ft) = 3ft, round(50.4°F) = 50°F, abs(20°F) = 20°F]',
      [true, true, true, true],
    ],
    ['round(10.4°C - 0°C, unit: "degF") = 19deltaF', true],
    ['round(10°C, unit: "K")', celsius(9.85)],
    ['avg(origin(), origin() + vec3(2m, 4m, 6m)) - origin()', { value: [1, 2, 3], unit: 'm' }],
    ['vec3(-1m, 0.5, 0)', { value: [-1, 0.5, 0], unit: 'm' }],
    [
      '[normalize(vec2(0m, 0m)), cross(vec2(1, 0), vec2(0, 1)), vec3(1m, 2m, null)]',
      [[0, 0], 1, null],
    ],
  ])('gives %s', async (formula, expected) => {
    expect(await run(formula)).toEqual(expected);
  });

  it.each([
    ['1m + 1kV', 'Cannot add a length and a voltage'],
    ['height < 4', 'Cannot compare a length with a plain number'],
    ['height = 20', 'Cannot compare a length with a plain number'],
    ['top_z + top_z', 'Cannot add a coordinate and a coordinate'],
    ['1m - top_z', 'Cannot subtract a coordinate from a length'],
    ['10°C + 5°C', 'deltaC'],
    ['80°C - 10°C > 50°C', 'a temperature difference with a temperature'],
    ['2 * 10°C', 'Cannot multiply'],
    ['vec3(vec2(origin()), 5m) + origin()', 'Both are absolute'],
    ['vec2(1m, 1m) + origin()', 'Cannot add a 2D vector in m and a 3D position'],
    ['vec2(1m, 1kV)', 'a length and a voltage'],
    ['sqrt(2m)', 'whole numbers'],
    ['sum(1m, 2)', 'sum: Cannot add a length and a plain number'],
    ['max(1m, 1kg)', 'Cannot compare'],
    ['sin(1m)', 'sin: angle must be'],
    ['1m / 0m', 'Division by zero'],
    ['1e300 * 1e300', 'too large'],
  ])('refuses %s', async (formula, message) => {
    expect((await failure(formula)).message).toContain(message);
  });
});
