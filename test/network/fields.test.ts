import { expect, it } from 'vitest';
import { celsius, metres, Quantity, quantity } from '../../lib/formula/units/quantity.ts';
import { TEMPERATURE } from '../../lib/formula/units/dimension.ts';
import { defaultsUsed, withDefaults } from '../../lib/network/defaults.ts';
import { storedValue, withValue } from '../../lib/network/fields.ts';
import { toFormulaValue, toStoredValue } from '../../lib/network/values.ts';
import { defaultsIssues, networkSchema, tablesSchema } from '../../lib/project/network-schema.ts';
import { settingsOf } from '../support/network-files.ts';

const SPAN = { id: 'S', pole1: 'A', pole2: 'B', sag: 1, fields: { Owner: 'us' } };

it('reads values by name in any case, and none from a prototype', () => {
  const names = ['SAG', 'owner', 'constructor', 'fields'];
  expect(names.map((name) => storedValue('Spans', SPAN, name))).toEqual([
    { value: 1, unit: 'm' },
    'us',
    undefined,
    undefined,
  ]);
});

it('sets a value on a copy, in SI units, in place of its rivals', () => {
  const edited = withValue('Spans', withValue('Spans', SPAN, 'OWNER', 'them'), 'Tension', {
    value: 5,
    unit: 'kN',
  });
  expect(edited).toEqual({
    id: 'S',
    pole1: 'A',
    pole2: 'B',
    tension: 5000,
    fields: { Owner: 'them' },
  });
  expect(SPAN).toMatchObject({ sag: 1, fields: { Owner: 'us' } });
});

it.each([
  ['sag', { value: 1, unit: 'kV' }, 'sag must be a length, not 1 kV'],
  ['pole1', true, 'pole1 must be text'],
  ['length', 5, 'cannot be set'],
  ['__proto__', 'x', 'cannot name a field'],
])('refuses to set %s to %j', (name, value, cause) => {
  expect(() => withValue('Spans', SPAN, name, value)).toThrow(cause);
});

it('stores formula values so that they come back the same', () => {
  expect(toStoredValue(quantity(30, 'ft'))).toEqual({ value: 30, unit: 'ft' });
  for (const value of [
    metres(2.5),
    celsius(-5),
    quantity(50, 'degF'),
    new Quantity(3, TEMPERATURE),
  ]) {
    const { dimension, absolute } = value;
    expect(toFormulaValue(toStoredValue(value))).toMatchObject({
      value: value.value,
      dimension,
      absolute,
    });
  }
  expect(() => toStoredValue([1])).toThrow('A field cannot hold');
  expect(() => toStoredValue(NaN)).toThrow('cannot hold NaN');
});

it('says that a span rests on a default only where its rows leave room for it', () => {
  const defaults = { height: 10, construction: 'flat', sag: 1 };
  const pole = withDefaults('Poles', { id: 'A', fields: {} }, defaults);
  const span = withDefaults('Spans', { id: 'S', fields: {} }, defaults);
  const used = (wires) => defaultsUsed({ span, pole1: pole, pole2: pole, wires });
  expect([used([]), used([{}]), used([{ tension: 9000 }])]).toEqual([
    ['height', 'construction', 'sag'],
    ['sag'],
    [],
  ]);
});

it('checks the settings of the network and of tables', () => {
  expect(networkSchema.parse({ poles: 'gis\\p.shp', wires: 'fit', snap: '10ft' })).toEqual({
    poles: { file: 'gis/p.shp' },
    wires: 'fit',
    snap: 3.048,
    defaults: {},
  });
  const bad = [
    { defaults: { sag: '1m', tension: '5kN' } },
    { defaults: { height: 11 } },
    { poles: { file: 'p', shet: 1 } },
  ];
  expect(bad.filter((network) => networkSchema.safeParse(network).success)).toEqual([]);
  expect(
    [{ poles: 'p' }, { a: 'p', A: 'q' }].filter((tables) => tablesSchema.safeParse(tables).success),
  ).toEqual([]);
  expect(defaultsIssues(settingsOf({ defaults: { construction: 'falt' } }))).toEqual([
    {
      path: ['network', 'defaults', 'construction'],
      message: expect.stringContaining('Did you mean "flat"'),
    },
  ]);
});
