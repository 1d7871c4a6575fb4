import { expect, it } from 'vitest';
import { at, hillside } from '../../support/hillside.ts';

const evaluate = await hillside();
const nearestTo = (place) => evaluate(`"" & nearest_cable(Environments[].Cables, ${place})`);

it('nearest_cable names the wire and the weather that govern', async () => {
  expect(await nearestTo(at(50, 1, 50))).toBe('Cable A (hot)');
  expect(await nearestTo(at(50, -8, 59))).toBe('Cable B (wind, blown right)');
  // Every environment holds a wire's end in the same place, and then the first is given.
  expect(await nearestTo(at(-5, -1, 64))).toBe('Cable B (mild)');
});

it('refuses no cables and a position with no height', async () => {
  expect(await evaluate('nearest_cable(Cables, null)')).toBeNull();
  await expect(evaluate(`nearest_cable([], ${at(0, 0, 0)})`)).rejects.toThrow('holds no cables');
  await expect(nearestTo(at(0, 0))).rejects.toThrow('"point" is 2D');
});
