import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { sceneOf } from '../support/scene.ts';
import { lacksChromium, launchChromium, openPage, serve, settled } from '../support/viewer.ts';
import { EAST, NORTH, square, treeOf } from '../support/woods.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

const pole = (id, along) => ({ id, x: EAST + along, y: NORTH, ground_z: 0, height: 14 });
const wire = (span) => ({ span, name: 'W', offset1: 0, z1: 13, offset2: 0, z2: 13, sag: 1 });

const awkwardScene = () =>
  sceneOf({
    poles: [pole(MARKUP, 25), pole('B', 75), pole('C', 175), pole('D', 275)],
    spans: [
      { id: MARKUP, pole1: MARKUP, pole2: 'B' },
      { id: 'half', pole1: 'B', pole2: 'C' },
      { id: 'broken', pole1: 'C', pole2: 'D' },
    ],
    wires: [MARKUP, 'half', 'broken'].map(wire),
    points: square(0, [treeOf(0)]),
    project: {
      name: MARKUP,
      reports: {
        spans: {
          source: 'Spans',
          columns: {
            from: 'pole1.id',
            near: 'get_points(pole1.id, Cables, 5m, "veg")',
            note: 'colored_text("crimson", hyperlink("https://example.com/" & length / 1m, pole1.id))',
            share: '1 / (if(id = "broken", "x", 2))',
          },
        },
      },
    },
  });

describe.skipIf(lacksChromium)('awkward cases, in a browser', () => {
  let scene, viewer, browser, page;
  beforeAll(async () => {
    scene = await awkwardScene();
    [viewer, browser] = [await serve([scene.folder]), await launchChromium()];
    page = await openPage(browser, viewer.url);
  });
  afterEach(() => expect(page.faults.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), viewer?.stop()]));

  const textOf = (selector) => page.locator(selector).first().textContent();

  test('with no run it says what to type, and shows the run when it comes', async () => {
    await page.getByText('No run yet').waitFor();
    expect(await textOf('.blank code')).toBe(`wayleave run ${scene.folder}`);
    await scene.run();
    await page.getByRole('grid').waitFor();
    expect(await page.getByRole('rowheader').count()).toBe(3);
  });

  test('markup in ids, labels and values stays text', async () => {
    await page.getByLabel('Formula', { exact: true }).fill('pole1.id');
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Layers' }).click();
    await settled(page);
    for (const place of [
      'h1',
      '[role=rowheader]',
      '.selection',
      '.tags',
      '.rules',
      '.scene .legend',
      '.plot .pole',
      'output',
    ]) {
      expect(await textOf(place), place).toContain(MARKUP);
    }
    const link = page.getByRole('link', { name: MARKUP });
    expect(await link.getAttribute('href')).toBe('https://example.com/50');
    const dot = page.locator('.coloured .swatch').first();
    expect(await dot.evaluate(({ style }) => style.backgroundColor)).toBe('rgb(220, 20, 60)');

    await page.getByRole('button', { name: 'Work sheet' }).click();
    expect(await textOf('.sheet table')).toContain(`Pole ${MARKUP}`);
    expect(await page.locator('img[src=x]').count()).toBe(0);
    await page.goBack();
  });

  test('the map picks a row, whose missing LiDAR is plain to see', async () => {
    // The middle of the network is in the second span.
    await page.getByRole('img', { name: /^Map/ }).click();
    await settled(page);
    expect(await textOf('[aria-selected=true]')).toMatch(/^half 2\d%/);
    expect(await textOf('.notice')).toMatch(/2\d% LiDAR/);
    expect(await textOf('.plot .gap')).toBe('No LiDAR');
    expect(await textOf('.approaches')).not.toContain('none');
  });

  test("a row's error shows in its cell and over the scene", async () => {
    await page.getByRole('button', { name: '1 error' }).click();
    await page.getByText('1 of 3 rows').waitFor();
    await page.getByRole('rowheader').click();
    expect(await textOf('.grid .failed')).toBe('error');
    expect(await textOf('.notice.error')).toContain('share: ');
  });

  test('of 100,000 rows only those in sight are in the page, sorted and filtered', async () => {
    const rows = Array.from({ length: 100_000 }, (_, at) => ({
      id: `R${at}`,
      cells: ['', null, null, (at * 7) % 100_000],
      plan: { paths: [[EAST + 1e4 + (at % 300) * 50, NORTH + Math.floor(at / 300) * 50]] },
    }));
    await page.route('**/api/rows?*', (route) => route.fulfill({ json: rows }));
    await page.goto('about:blank');
    await page.goto(`${viewer.url}#row=none&sort=share&order=descending`);
    expect(await textOf('[role=rowheader]')).toBe('R42857');
    await page.getByRole('grid').press('End');
    await page.getByRole('rowheader', { name: 'R0', exact: true }).waitFor();
    expect(await page.getByRole('row').count()).toBeLessThan(40);
    await page.getByLabel('Filter rows').fill('share < 5');
    expect(await page.getByText(/of 100,000 rows/).textContent()).toBe('5 of 100,000 rows');
    await page.unrouteAll();
  });

  test('without WebGL it says what to do, and the rest works', async () => {
    await page.close();
    const plain = await launchChromium(['--disable-3d-apis']);
    try {
      page = await openPage(plain, viewer.url);
      expect(await page.getByRole('alert').textContent()).toContain('graphics acceleration');
      expect(await textOf('.plot .closest')).toBe('3.162 m');
      expect(await page.getByRole('rowheader').count()).toBe(3);
    } finally {
      await plain.close();
    }
  });
});
