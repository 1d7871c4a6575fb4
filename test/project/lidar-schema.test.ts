import { expect, test } from 'vitest';
import { codesOf } from '../../lib/lidar/point-types.ts';
import { lidarSchema } from '../../lib/project/lidar-schema.ts';

const files = 'a.laz';
const faultsOf = (lidar) =>
  lidarSchema
    .safeParse(lidar)
    .error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);

test('single values, years and EPSG numbers are read as they are meant', () => {
  const { 2024: newer } = lidarSchema.parse({
    2020: { files },
    2024: { files, date: '2024-06-30', crs: 2263, supersedes: 2020, absent: 'VEG' },
  });
  expect(newer).toEqual({
    files: [files],
    date: '2024-06-30',
    crs: 'EPSG:2263',
    classes: {},
    combines: [],
    supersedes: ['2020'],
    absent: ['veg'],
  });
});

test('a type replaces its codes, a code adds to them, and either leaves its default type', () => {
  const { classes } = lidarSchema.parse({
    a: { files, classes: { pole_p: 15, ground: [8], 1: 'veg' } },
  }).a;
  const codes = ['pole_p', 'tower', 'ground', 'veg', 'unclassified'].map((type) =>
    codesOf(type, classes),
  );
  expect(codes).toEqual([[15], [], [8], [1, 3, 4, 5], [0]]);
});

test.each([
  [{ a: { files, classes: { vegetation: 5 } } }, /a.classes.vegetation: .*Did you mean "veg"/],
  [{ a: { files, classes: { veg: 256 } } }, /a.classes.veg: .*0 to 255/],
  [{ a: { files, classes: { veg: 20, fence: 20 } } }, /Class 20 is already veg/],
  [{ a: { files, absent: ['trees'] } }, /a.absent: Unknown point type "trees"/],
  [{ a: { files, date: '30/06/2024' } }, /a.date: Expected a date/],
  [{ a: {} }, /a: Give the dataset its `files`/],
  [{ older: { files }, b: { files, supersedes: 'oldre' } }, /b.supersedes: .*Did you mean "older"/],
  [{ a: { files, supersedes: 'b' }, b: { files, supersedes: 'a' } }, /would hide itself/],
  [{ a: { combines: 'b' }, b: { combines: 'a' } }, /leads back/],
  [
    { a: { files }, b: { combines: 'a', classes: { veg: 1 } } },
    /on the datasets that hold the files/,
  ],
])('%j is refused', (lidar, message) => {
  expect(faultsOf(lidar)[0]).toMatch(message);
});
