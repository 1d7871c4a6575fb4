import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { callAt, complete, completionAt } from '../../lib/viewer/page/formula/completion.ts';
import { gapToPlan } from '../../lib/viewer/page/map/plans.ts';
import { chooseNodes } from '../../lib/viewer/page/scene/choose-nodes.ts';
import { Claims } from '../../lib/viewer/page/scene/claims.ts';
import { fragmentOf, viewOf } from '../../lib/viewer/page/state/address.ts';
import { filterRows, sortRows } from '../../lib/viewer/page/table/arrange-rows.ts';
import { packPoints, unpackPoints } from '../../lib/viewer/point-packet.ts';

const SEEDED = { seed: 9, numRuns: 100 };

test('any view comes back from its address', () => {
  const word = fc.oneof(fc.string({ minLength: 1, unit: 'grapheme' }), fc.constant('a&b=%2F#/,+'));
  const views = fc.record({
    ...{ report: word, row: word, filter: word, formula: word },
    show: fc.option(fc.array(word), { nil: undefined }),
    hide: fc.array(word),
    camera: fc.array(
      fc.integer({ min: -1e8, max: 1e8 }).map((cm) => cm / 100),
      { minLength: 6, maxLength: 6 },
    ),
  });
  const throughBrowser = (view) => new URL(fragmentOf(view), 'http://127.0.0.1').hash;
  fc.assert(
    fc.property(views, (view) => void expect(viewOf(throughBrowser(view))).toEqual(view)),
    SEEDED,
  );
  expect(viewOf('#camera=1,2,3,4,5,x&colour=odd&page=%')).toEqual({ hide: [] });
});

describe('the table', () => {
  const columns = [{ name: 'gap', isNumeric: true, unit: 'm' }, { name: 'next step' }];
  const rows = [
    { id: 'S1', cells: [10, 'watch'], coverage: 1 },
    { id: 'S2', cells: [2, 'Cut back'], coverage: 1 },
    { id: 'S3', cells: [null, null], coverage: 0 },
    { id: 'S4', cells: [null, 'none'], coverage: 1 },
    { id: 'S10', cells: [null, null], error: 'gap: A tile is corrupt.' },
  ];
  const idsOf = (some) => some.map(({ id }) => id).join(' ');

  test.each([
    ['cut', 'S2'],
    ['corrupt', 'S10'],
    ['is:error', 'S10'],
    ['is:unsurveyed', 'S3'],
    ['id = s1', 'S1'],
    // A value that is unknown may match. One that is empty with full LiDAR does not.
    ['gap < 4', 'S2 S3 S10'],
    ['GAP>=10 watch', 'S1'],
    ['gap != 2', 'S1 S3 S4 S10'],
    ['"next step" = "cut back"', 'S2 S3 S10'],
  ])('the filter %s keeps %s', (filter, ids) => {
    expect(idsOf(filterRows(rows, columns, filter).rows)).toBe(ids);
  });

  test.each([
    ['gaps < 4', 'There is no column named gaps.'],
    ['gap < 4ft', 'Compare gap with a plain number, in m.'],
    ['gap <', 'Finish the comparison, such as: gap < 4'],
  ])('the filter %s is a mistake, and hides nothing', (filter, mistake) => {
    expect(filterRows(rows, columns, filter)).toEqual({ rows, mistake });
  });

  test.each([
    [{ sort: 'gap' }, 'S2 S1 S3 S4 S10'],
    [{ sort: 'gap', isDescending: true }, 'S1 S2 S3 S4 S10'],
    [{ sort: 'id', isDescending: true }, 'S10 S4 S3 S2 S1'],
    [{ sort: '_coverage' }, 'S10 S3 S1 S2 S4'],
  ])('%o gives %s', (order, ids) => expect(idsOf(sortRows(rows, columns, order))).toBe(ids));
});

test('where selections overlap, each point goes to the one of least order', () => {
  const packetOf = (numbers) => {
    const column = (of) => Float64Array.from(numbers, of);
    const [x, y, z] = [
      (n) => 680_000.0005 + 1.1 * (n % 4),
      (n) => 9e6 + 262.144 * (n >> 2),
      (n) => -n / 8,
    ];
    return unpackPoints(packPoints([{ x: column(x), y: column(y), z: column(z), kind: 0 }]).buffer);
  };
  const cloud = [...Array(20).keys()];
  const selection = fc.record({
    points: fc.shuffledSubarray(cloud),
    style: fc.record({
      color: fc.constantFrom('#ffffff', undefined),
      hidden: fc.boolean(),
      order: fc.nat(3),
    }),
  });
  const property = fc.property(fc.array(selection, { maxLength: 5 }), (selections) => {
    const claimants = selections.map((one) => ({ ...one, packet: packetOf(one.points) }));
    const claims = new Claims(claimants);
    const ownerOf = (point) =>
      claimants
        .filter(({ points }) => points.includes(point))
        .reduce(
          (best, one) => (!best || one.style.order < best.style.order ? one : best),
          undefined,
        );
    expect(claims.takenFrom(packetOf(cloud))).toEqual(
      cloud.filter((point) => ownerOf(point)?.style.hidden || ownerOf(point)?.style.color),
    );
    for (const one of claimants) {
      const isDrawn = (point) => ownerOf(point) === one && !one.style.hidden && !!one.style.color;
      expect([...claims.drawn.get(one)]).toEqual(one.points.map(isDrawn).map(Number));
    }
  });
  fc.assert(property, SEEDED);
});

describe('the level of detail', () => {
  const node = (minX, side) => ({
    name: `${minX}+${side}`,
    points: 100,
    side,
    box: { minX, maxX: minX + side, minY: 0, maxY: side, minZ: 0, maxZ: side },
    children: side > 128 ? [node(minX, side / 2), node(minX + side / 2, side / 2)] : [],
  });
  const chosen = (x, budget, sees = () => true) =>
    chooseNodes([node(0, 512)], { eye: { x, y: 0, z: 0 }, pixelsPerMetre: 800, sees }, budget)
      .nodes.map(({ name }) => name)
      .sort();

  test('spends its budget near the eye', () => {
    expect(chosen(0, 300)).toEqual(['0+128', '0+256', '0+512']);
    expect(chosen(512, 300)).toEqual(['0+512', '256+256', '384+128']);
  });

  test('leaves out what is too far to tell, or out of sight', () => {
    expect(chosen(-1e5, 1e6)).toEqual(['0+512']);
    expect(chosen(0, 1e6, ({ maxX }) => maxX > 400)).toEqual(['0+512', '256+256', '384+128']);
  });
});

test('a place is measured to a point, a line or an area on the map', () => {
  const corner = [0, 0, 10, 0, 10, 10];
  expect(gapToPlan({ paths: [[3, 4]] }, { x: 0, y: 0 })).toBe(5);
  expect(gapToPlan({ paths: [corner] }, { x: 7, y: 2 })).toBe(2);
  expect(gapToPlan({ paths: [corner], isArea: true }, { x: 7, y: 2 })).toBe(0);
  expect(gapToPlan({ paths: [corner], isArea: true }, { x: 0, y: 2 })).toBeCloseTo(Math.SQRT2);
});

describe('completion', () => {
  const fn = (name) => ({ name, signature: `${name}()` });
  const words = { functions: [fn('strlen'), fn('len'), fn('max')], members: [{ name: 'sag' }] };
  const at = (text) => completionAt(text, text.length, words, [{ name: 'length' }]);

  test.each([
    ['1 + LEN', ['len', 'length', 'strlen']],
    ['pole1.', ['sag']],
    ['max("a)", Cables[].s', ['sag']],
    ['max("le', undefined],
    ['4m', undefined],
    ['1.', undefined],
  ])('of %s offers %j', (text, names) => {
    expect(at(text)?.choices.map(({ name }) => name)).toEqual(names);
  });

  test('replaces the whole word, and opens a call', () => {
    const completion = completionAt('mxx + 1', 1, words, []);
    expect(complete('mxx + 1', completion, fn('max'))).toEqual({ text: 'max( + 1', caret: 4 });
  });

  test('knows which call the caret is in', () => {
    const text = 'max(len(")"), (1 + ';
    expect(callAt(text, text.length, words).name).toBe('max');
  });
});
