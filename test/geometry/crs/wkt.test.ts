import { expect, it } from 'vitest';
import { resolveCrs } from '../../../lib/geometry/crs/resolve.ts';

it.each([
  ['"US survey foot",1.0', 1200 / 3937],
  ['"Foot_US",1', 1200 / 3937],
  ['"foot",1', 0.3048],
  ['"metre",1', 1],
])('takes heights in UNIT[%s] by the name', async (unit, metres) => {
  const { wkt } = await resolveCrs(2903);
  const heights = `VERTCS["NAVD 88",VERT_DATUM["NAVD 88",2005],UNIT[${unit}]]`;
  const crs = await resolveCrs(`${wkt.slice(0, -1)},${heights}]`);
  expect(crs.metresPerVerticalUnit).toBe(metres);
});
