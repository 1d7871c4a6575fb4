import { describe, expect, it } from 'vitest';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { decodeValue, encodeValue } from '../../lib/formula/values/encoding.ts';
import { fromJson, toJson, toResult } from '../../lib/formula/values/json.ts';
import { toText } from '../../lib/formula/values/text.ts';
import { Timestamp } from '../../lib/formula/values/timestamp.ts';
import { Post } from './line-model.ts';

const valueOf = (formula) => new Session().evaluate(formula, { self: new Post(1) });

describe('stored values', () => {
  it('come back from JSON as they were', () => {
    const all = valueOf(`[null, NaN, "a", 0.1ft, 50°F, 2kg/m, unit("degF"), origin(), vec2(1, 2),
      {is: "host", __proto__: [self]}, map(11kV, 1)]`);
    const value = [...all, new Timestamp(5)];
    const stored = JSON.stringify(encodeValue(value, (post) => post.number));
    const back = decodeValue(JSON.parse(stored), (number) => new Post(number));
    expect(back).toEqual(value);
    expect(back.map((item) => item?.constructor)).toEqual(value.map((item) => item?.constructor));
    expect(toText(back[10].pairs())).toBe('[[11kV, 1]]');
  });

  it('cannot be functions, or host values without a hook', () => {
    expect(() => encodeValue(valueOf('x => x'))).toThrow('Cannot store a function.');
    expect(() => encodeValue(valueOf('[self]'))).toThrow('Cannot store a Post.');
  });
});

describe('results', () => {
  it.each([
    ['10ft', { value: 3.048, unit: 'm' }],
    ['22kV', { value: 22000, unit: 'V' }],
    ['atan(1)', { value: 45, unit: 'deg' }],
    ['vec2(1ft, 0)', { value: [0.3048, 0], unit: 'm' }],
    ['[NaN, 212°F]', { value: [null, { value: 100, unit: '°C' }] }],
  ])('give %s in standard units', (formula, expected) => {
    expect(toResult(valueOf(formula))).toEqual(expected);
  });

  it('keep plain JSON as it is', () => {
    const text = '{"b":[1,null,{"__proto__":true}],"A":"x"}';
    expect(JSON.stringify(toJson(fromJson(JSON.parse(text))))).toBe(text);
  });
});
