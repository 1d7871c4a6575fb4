import { expect, test } from 'vitest';
import { toEventBridgeCron } from '../../lib/stack/schedules.ts';

test.each([
  ['* * * * *', ['* * * * ? *']],
  [' 0  6 * * 0 ', ['0 6 ? * 1 *']],
  ['0 6 * * 7', ['0 6 ? * 1 *']],
  ['0 18 * * MON-FRI', ['0 18 ? * 2-6 *']],
  ['0 0 * * 5-7', ['0 0 ? * 1,6-7 *']],
  ['*/20 9-17 * jan,jul *', ['0,20,40 9-17 * 1,7 ? *']],
  ['0 0 * * */2', ['0 0 ? * 1,3,5,7 *']],
  ['30 4 1,15 * 5', ['30 4 1,15 * ? *', '30 4 ? * 6 *']],
])('the cron line "%s" is %j to EventBridge', async (cron, expected) => {
  expect(await toEventBridgeCron(cron)).toEqual(expected.map((line) => `cron(${line})`));
});

test('the most ragged line stays within 256 characters', async () => {
  const pairs = (from, to) =>
    Array.from({ length: to - from + 1 }, (_, at) => from + at).filter((value) => value % 3 !== 0);
  const cron = [pairs(0, 59), pairs(0, 23), pairs(1, 31), pairs(1, 12), '*'].join(' ');
  expect((await toEventBridgeCron(cron))[0].length).toBeLessThanOrEqual(256);
});

test.each(['61 * * * *', '0 0 31 2 *', '0 0 L * *', '0 0 * * 1#2', 'H * * * *', '*/0 * * * *'])(
  'the cron line "%s" is refused',
  (cron) => expect(toEventBridgeCron(cron)).rejects.toMatchObject({ name: 'WayleaveError' }),
);
