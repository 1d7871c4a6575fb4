import { describe, expect, it } from 'vitest';
import { EAST, NORTH } from '../../support/clouds.ts';
import { crown, distanceTo, ground, grove } from '../../support/grove.ts';

const YEARS = 731 / 365.25;

/** Each tree's place, and its radius in the two surveys. */
const TREES = {
  grown: [20, 5, 1.5, 2.3],
  intoTheWire: [100, -2.5, 2, 3],
  cut: [40, -4, 1.5, 0],
  planted: [80, 4, 0, 1.5],
  shared: [60, 4, 1.2, 1.8],
  cutAtPole: [120, -4, 1.5, 0],
  notFlownAgain: [124, 50, 1.5, 0],
  justPastTheEdge: [116, 31.2, 0.6, 0],
  notFlownBefore: [64, -50, 0, 1.5],
};
const crownIn = (survey, [x, y, ...radii]) => crown(x, y, 8, radii[survey], survey);
const surveyed = (survey, isFlown) => [
  ...ground(isFlown),
  ...Object.values(TREES).flatMap((tree) => crownIn(survey, tree)),
];

const near = (more = '') => `get_points("near", Cables, 6m, "veg"${more})`;
const scene = await grove({
  tiles: { old: surveyed(0, (_x, y) => y > -30), new: surveyed(1, (_x, y) => y <= 30) },
  project: {
    lidar: {
      2022: { files: 'lidar/old*', date: '2022-06-01' },
      2024: { files: 'lidar/new*', date: '2024-06-01', supersedes: 2022 },
    },
    fields: {
      Spans: {
        now: `cluster_points(${near()}, 1.5m)`,
        both: `cluster_points(combine_points([${near()}, ${near(', dataset: "2022"')}]), 1.5m)`,
      },
      Sites: { growth: 'measure_growth(self, "2022")' },
    },
    reports: {
      now: { source: 'Spans[].now', columns: { x: 'location.x', y: 'location.y', date: 'date' } },
      changes: {
        source: 'Spans[].both',
        columns: {
          x: 'location.x',
          y: 'location.y',
          change: 'site_change(self, "2022", "2024")',
          rate: { formula: 'growth.rate', unit: 'm/yr' },
          taller: 'growth.height',
        },
      },
    },
  },
});

function byTree(report) {
  const rows = scene.rows(report);
  const nameOf = (row) =>
    Object.entries(TREES).find(
      ([, [x, y]]) => Math.hypot(row.x - EAST - x, row.y - NORTH - y) < 2,
    )[0];
  const named = Object.fromEntries(rows.map((row) => [nameOf(row), row]));
  expect(Object.keys(named)).toHaveLength(rows.length);
  return named;
}

const column = (rows, name) =>
  Object.fromEntries(Object.entries(rows).map(([tree, row]) => [tree, row[name]]));

describe.each([20, 500])('two surveys, in cells of %i m', (cellSize) => {
  it('tell what is new and what was cleared, only where both saw it', async () => {
    await scene.run({ cellSize, full: true });
    expect(column(byTree('changes'), 'change')).toEqual({
      grown: 'remains',
      shared: 'remains',
      intoTheWire: 'remains',
      cut: 'cleared',
      cutAtPole: 'cleared',
      planted: 'new',
      notFlownAgain: 'not surveyed',
      justPastTheEdge: 'not surveyed',
      notFlownBefore: 'not surveyed',
    });
  });

  it('give growth only where both saw the tree', () => {
    const { grown, shared, intoTheWire, ...others } = byTree('changes');
    expect(grown.rate / (0.8 / YEARS)).toBeCloseTo(1, 1);
    expect(shared.rate / (0.6 / YEARS)).toBeCloseTo(1, 1);
    expect(intoTheWire.rate / (1 / YEARS)).toBeCloseTo(1, 1);
    expect(+grown.taller).toBeCloseTo(0.8, 1);
    expect(new Set(Object.values(column(others, 'rate')))).toEqual(new Set(['']));
  });

  it('stop reporting a tree that was cut, but not one that was not flown again', () => {
    const [old, recent] = ['2022', '2024'].map((year) => expect.stringContaining(`${year}-06-01`));
    expect(column(byTree('now'), 'date')).toEqual({
      grown: recent,
      shared: recent,
      intoTheWire: recent,
      planted: recent,
      notFlownBefore: recent,
      notFlownAgain: old,
      justPastTheEdge: old,
    });
  });
});

const evaluate = (formula, on = scene) => on.evaluate(`let(site: now[0], ${formula})`, 'Spans:S1');

describe('breach_date', () => {
  const clearance = Math.min(...crownIn(1, TREES.grown).map((point) => distanceTo('S1', point)));
  const daysUntil = async (formula) =>
    ((await evaluate(formula)).milliseconds - Date.parse('2024-06-01')) / 86_400_000;

  it('counts from the survey at a given rate, or a measured one', async () => {
    expect(await daysUntil('breach_date(site, 1m, 0.25m/yr)')).toBe(
      Math.floor((clearance - 1) * 4 * 365.25),
    );
    const measured = await daysUntil('breach_date(site, 1m, site.growth.rate)');
    expect(measured / (((clearance - 1) / 0.8) * 731)).toBeCloseTo(1, 1);
  });

  it('is the day of the survey for a site in breach, and null for one that never will be', async () => {
    expect(await daysUntil('breach_date(site, 5m, -1m/yr)')).toBe(0);
    expect(await evaluate('[breach_date(site, 1m, 0), breach_date(site, 1m, 0.001mm/yr)]')).toEqual(
      [null, null],
    );
  });
});

describe('bad input', async () => {
  it.each([
    ['breach_date(site, 1m, null)', 'rate'],
    ['breach_date(site, 1m, 1m)', 'rate'],
    ['measure_growth(site, "2023")', 'Unknown LiDAR dataset "2023"'],
    ['measure_growth(site, "2024")', 'No dataset supersedes "2024"'],
    ['measure_growth(site, "2024", "2022")', 'Dataset "2022" is not later than "2024"'],
    ['site_change(site, "2022", "2022")', 'not later'],
    ['site_change(site, "2022")', 'did not search all of dataset "2022"'],
  ])('%s is refused', (formula, message) => expect(evaluate(formula)).rejects.toThrow(message));

  const undated = await grove({
    tiles: { old: crown(20, 3, 8, 1), new: crown(20, 3, 8, 1.5) },
    project: {
      lidar: { a: { files: 'lidar/old*' }, b: { files: 'lidar/new*', supersedes: 'a' } },
      fields: { Spans: { now: `cluster_points(${near()}, 1.5m)` } },
    },
  });

  it('a survey with no date gives no growth and no breach date', async () => {
    await expect(evaluate('measure_growth(site, "a")', undated)).rejects.toThrow(
      '"a" has no `date`',
    );
    await expect(evaluate('breach_date(site, 1m, 1m/yr)', undated)).rejects.toThrow(
      '"b" has no `date`',
    );
  });
});
